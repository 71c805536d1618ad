package org.gantryris.dicom.services.prefetch;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.gantryris.dicom.services.DicomCalls;
import org.gantryris.dicom.services.values.AnswerEncoding;
import org.gantryris.dicom.services.values.StoredForm;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.net.Association;
import org.gantryris.dicom.wire.net.Response;
import org.gantryris.dicom.wire.net.Status;
import org.gantryris.outbox.Courier;
import org.gantryris.site.DicomPeer;

/** Finds a patient's studies in an archive, and has it move the newest. */
final class PrefetchLine implements Courier.Line {
    static final List<String> SOP_CLASSES =
            List.of(Uid.STUDY_ROOT_QUERY_RETRIEVE_FIND, Uid.STUDY_ROOT_QUERY_RETRIEVE_MOVE);
    private final Association association;
    private final DicomPeer archive;
    private final DicomPeer.Prefetch wanted;

    PrefetchLine(Association association, DicomPeer archive, DicomPeer.Prefetch wanted) {
        this.association = association;
        this.archive = archive;
        this.wanted = wanted;
    }

    @Override
    public void deliver(byte[] content) throws IOException, Courier.Refused {
        for (String sopClass : SOP_CLASSES) {
            if (association.contextFor(sopClass).isEmpty()) {
                throw new Courier.Refused(archive.aeTitle() + " does not accept SOP class " + sopClass);
            }
        }
        for (String study : earlierStudies(StoredForm.read(content))) {
            Response moved = association.move(
                    Uid.STUDY_ROOT_QUERY_RETRIEVE_MOVE,
                    studyLevel().setString(Tag.STUDY_INSTANCE_UID, study),
                    wanted.to());
            // A warning with no failed image says only that the destination had remarks.
            if (!moved.isSuccess()
                    && !(Status.isWarning(moved.status())
                            && moved.command().getInt(Tag.NUMBER_OF_FAILED_SUBOPERATIONS, 0) == 0)) {
                DicomCalls.fail(archive, "C-MOVE to " + wanted.to(), moved);
            }
        }
    }

    private List<String> earlierStudies(DataSet exam) throws IOException, Courier.Refused {
        DataSet keys = studyLevel()
                .setString(Tag.PATIENT_ID, exam.getString(Tag.PATIENT_ID))
                .setEmpty(Tag.ISSUER_OF_PATIENT_ID)
                .setEmpty(Tag.PATIENT_BIRTH_DATE)
                .setEmpty(Tag.STUDY_INSTANCE_UID)
                .setEmpty(Tag.STUDY_DATE)
                .setEmpty(Tag.STUDY_TIME);
        Map<String, String> timeOfStudy = new HashMap<>();
        Response end = association.find(
                Uid.STUDY_ROOT_QUERY_RETRIEVE_FIND,
                AnswerEncoding.encode(keys, AnswerEncoding.characterSetOf(archive), SpecificCharacterSet.ASCII),
                match -> {
                    if (isOfSamePatient(match, exam) && match.hasValue(Tag.STUDY_INSTANCE_UID)) {
                        timeOfStudy.put(
                                match.getString(Tag.STUDY_INSTANCE_UID, ""),
                                digits(match, Tag.STUDY_DATE) + " " + digits(match, Tag.STUDY_TIME));
                    }
                    return true;
                });
        if (!end.isSuccess()) {
            DicomCalls.fail(archive, "C-FIND", end);
        }
        timeOfStudy.remove(exam.getString(Tag.STUDY_INSTANCE_UID, ""));
        return timeOfStudy.entrySet().stream()
                .sorted(Map.Entry.<String, String>comparingByValue().reversed())
                .limit(wanted.studies())
                .map(Map.Entry::getKey)
                .toList();
    }
    /** An ID may hold a wildcard, and an archive may serve several hospitals, so its matching is not enough. */
    private static boolean isOfSamePatient(DataSet match, DataSet exam) {
        return Objects.equals(match.getString(Tag.PATIENT_ID), exam.getString(Tag.PATIENT_ID))
                && Stream.of(Tag.ISSUER_OF_PATIENT_ID, Tag.PATIENT_BIRTH_DATE)
                        .allMatch(tag -> !match.hasValue(tag)
                                || !exam.hasValue(tag)
                                || match.getString(tag, "").equals(exam.getString(tag)));
    }

    private static String digits(DataSet match, int tag) {
        return match.getString(tag, "").replaceAll("\\D", "");
    }

    private static DataSet studyLevel() {
        return new DataSet().setString(Tag.QUERY_RETRIEVE_LEVEL, "STUDY");
    }

    @Override
    public void close() {
        association.close();
    }
}
