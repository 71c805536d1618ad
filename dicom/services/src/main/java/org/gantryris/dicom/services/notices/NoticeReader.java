package org.gantryris.dicom.services.notices;

import static org.gantryris.dicom.services.values.DeviceValues.text;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gantryris.archive.Notice;
import org.gantryris.dicom.services.values.DeviceValues;
import org.gantryris.dicom.services.values.SopClasses;
import org.gantryris.dicom.services.values.StoredForm;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Vr;
import org.gantryris.dicom.wire.net.DimseException;
import org.gantryris.dicom.wire.net.Status;
import org.gantryris.site.Modalities;
import org.jspecify.annotations.Nullable;

/** Reads a notice of any kind: they differ only in what they leave out, and in the name of the list of instances. */
final class NoticeReader {
    /** Lets leading zeros pass, which old devices write. */
    private static final Pattern UID = Pattern.compile("[0-9.]{1,64}");

    private static final int MAX_LOCATIONS = 16;
    private final DataSet notice;
    private final String caller;

    NoticeReader(DataSet notice, String caller) {
        this.notice = notice;
        this.caller = caller;
    }

    Notice read(String uid, Notice.Kind kind) throws DimseException {
        String studyUid = studyUid();
        List<String> locations = locations(notice, List.of(caller));
        List<Notice.Instance> instances = instances(locations);
        return new Notice(
                uid,
                kind,
                studyUid,
                performedUids(),
                text(notice, Tag.ACCESSION_NUMBER),
                text(notice, Tag.REQUESTED_PROCEDURE_ID),
                DeviceValues.patient(notice),
                text(notice, Tag.MODALITY),
                instances,
                instances.isEmpty() && kind == Notice.Kind.STUDY_COMPONENT ? locations : List.of(),
                instances.isEmpty() ? statedCount() : null,
                Set.of("CREATED", "INCOMPLETE").contains(text(notice, Tag.STUDY_COMPONENT_STATUS_ID)),
                ByteBuffer.wrap(StoredForm.write(notice)));
    }

    private String studyUid() throws DimseException {
        if (notice.hasValue(Tag.STUDY_INSTANCE_UID)) {
            return uid(notice, Tag.STUDY_INSTANCE_UID);
        }
        DataSet study = notice.getItem(Tag.REFERENCED_STUDY_SEQUENCE);
        if (study == null || !study.hasValue(Tag.REFERENCED_SOP_INSTANCE_UID)) {
            throw new DimseException(Status.MISSING_ATTRIBUTE, "StudyInstanceUID is missing")
                    .withAttributeIdentifiers(List.of(Tag.STUDY_INSTANCE_UID));
        }
        return uid(study, Tag.REFERENCED_SOP_INSTANCE_UID);
    }

    private List<String> performedUids() {
        return notice.getSequence(Tag.REFERENCED_PERFORMED_PROCEDURE_STEP_SEQUENCE).stream()
                .map(item -> text(item, Tag.REFERENCED_SOP_INSTANCE_UID))
                .filter(UID.asMatchPredicate())
                .toList();
    }

    private List<Notice.Instance> instances(List<String> ofStudy) throws DimseException {
        List<Notice.Instance> instances = new ArrayList<>();
        for (DataSet series : notice.getSequence(Tag.REFERENCED_SERIES_SEQUENCE)) {
            List<String> ofSeries = locations(series, ofStudy);
            for (DataSet item : Stream.of(Tag.REFERENCED_SOP_SEQUENCE, Tag.REFERENCED_IMAGE_SEQUENCE)
                    .flatMap(tag -> series.getSequence(tag).stream())
                    .filter(each -> each.hasValue(Tag.REFERENCED_SOP_INSTANCE_UID))
                    .toList()) {
                for (String location : locations(item, ofSeries)) {
                    instances.add(new Notice.Instance(
                            uid(series, Tag.SERIES_INSTANCE_UID),
                            uid(item, Tag.REFERENCED_SOP_INSTANCE_UID),
                            location,
                            availability(item),
                            SopClasses.isDocument(text(item, Tag.REFERENCED_SOP_CLASS_UID))
                                    || Modalities.isOfDocuments(
                                            series.getString(Tag.MODALITY, text(notice, Tag.MODALITY)))));
                }
            }
        }
        return instances;
    }

    private static List<String> locations(DataSet item, List<String> otherwise) throws DimseException {
        List<String> titles = item.getStrings(Tag.RETRIEVE_AE_TITLE).stream()
                .map(Vr.AE::makeValid)
                .filter(title -> !title.isEmpty())
                .distinct()
                .toList();
        if (titles.size() > MAX_LOCATIONS) {
            throw invalid(Tag.RETRIEVE_AE_TITLE, "has more than " + MAX_LOCATIONS + " values");
        }
        return titles.isEmpty() ? otherwise : titles;
    }

    private static Notice.Availability availability(DataSet item) throws DimseException {
        String term = item.getString(Tag.INSTANCE_AVAILABILITY, "ONLINE");
        return Stream.of(Notice.Availability.values())
                .filter(each -> each.name().equals(term))
                .findFirst()
                .orElseThrow(() -> invalid(Tag.INSTANCE_AVAILABILITY, "is not a defined term"));
    }

    private @Nullable Integer statedCount() {
        int count = notice.getInt(Tag.NUMBER_OF_STUDY_RELATED_INSTANCES, notice.getInt(Tag.ACQUISITIONS_IN_STUDY, -1));
        return count < 0 ? null : count;
    }

    private static String uid(DataSet item, int tag) throws DimseException {
        String uid = text(item, tag);
        if (!UID.matcher(uid).matches()) {
            throw invalid(tag, "is not a valid UID");
        }
        return uid;
    }

    private static DimseException invalid(int tag, String what) {
        return new DimseException(Status.INVALID_ATTRIBUTE_VALUE, Dictionary.keyword(tag) + " " + what);
    }
}
