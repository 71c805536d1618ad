package org.gantryris.dicom.services.dose;

import jakarta.enterprise.context.ApplicationScoped;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.gantryris.common.Identifier;
import org.gantryris.common.Refusal;
import org.gantryris.dicom.services.values.DeviceValues;
import org.gantryris.dicom.services.values.DicomTimes;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSetCodec;
import org.gantryris.dicom.wire.data.DicomFile;
import org.gantryris.dicom.wire.data.MalformedDataSetException;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.gantryris.dose.Amounts;
import org.gantryris.dose.DoseEvent;
import org.gantryris.dose.DoseObject;
import org.gantryris.dose.DoseReader;
import org.gantryris.dose.DoseReading;
import org.gantryris.performed.Performance;
import org.gantryris.site.Site;

/** Reads what it needs of a dose report, and passes over the rest, however faulty. */
@ApplicationScoped
public class DoseReportReader implements DoseReader {
    private static final int LONGEST_IDENTIFIER = 128;

    /** One at a time, since the tree of a large one takes much memory. */
    @Override
    public synchronized DoseReading read(DoseObject object, Site site) {
        return read(object, site.zone());
    }

    static DoseReading read(DoseObject object, ZoneId zone) {
        DataSet data;
        try {
            data = DataSetCodec.decodeLeniently(
                    object.content().array(),
                    TransferSyntax.of(object.transferSyntaxUid()).orElseThrow(),
                    null,
                    DoseClasses.LIMITS);
        } catch (MalformedDataSetException e) {
            if (e.isBeyondLimits()) {
                throw refusal("dose-report-too-large", String.valueOf(e.getMessage()));
            }
            return DoseReading.unreadable("It is no sound data set: " + e.getMessage());
        }
        ContentItem root = new ContentItem(data);
        boolean isDose = root.is(Concepts.X_RAY_REPORT) || root.is(Concepts.RADIOPHARMACEUTICAL_REPORT);
        if (!isDose
                && (object.sopClassUid().equals(DoseClasses.ENHANCED_SR)
                        || !DoseClasses.ALL.contains(object.sopClassUid()))) {
            throw refusal("no-dose-report", "It is no radiation dose report, and Gantry stores no other");
        }
        DoseTree tree = new DoseTree(root, zone(data, zone));
        List<DoseEvent> events = tree.events();
        Amounts totals = tree.totals();
        String studyUid = identifier(data, Tag.STUDY_INSTANCE_UID);
        Instant written =
                tree.time(DeviceValues.text(data, Tag.CONTENT_DATE) + DeviceValues.text(data, Tag.CONTENT_TIME));
        Instant start = Stream.of(
                        events.stream()
                                .flatMap(event -> Stream.ofNullable(event.start()))
                                .min(Comparator.naturalOrder())
                                .orElse(null),
                        tree.time(root.text(Concepts.IRRADIATION_START)),
                        written,
                        tree.time(DeviceValues.text(data, Tag.STUDY_DATE) + DeviceValues.text(data, Tag.STUDY_TIME)))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        return new DoseReading(
                studyUid,
                performedUid(root),
                accessionNumber(data),
                patient(data),
                device(data),
                start,
                written,
                totals,
                tree.statedEvents(),
                events,
                unread(object, tree, studyUid, totals, events));
    }

    public static byte[] asFile(DoseObject object) {
        return new DicomFile(
                        object.sopClassUid(),
                        object.sopInstanceUid(),
                        TransferSyntax.of(object.transferSyntaxUid()).orElseThrow(),
                        object.content())
                .write();
    }

    private static String unread(
            DoseObject object, DoseTree tree, String studyUid, Amounts totals, List<DoseEvent> events) {
        if (studyUid.isEmpty()) {
            return "It has no Study Instance UID";
        }
        if (totals.isEmpty() && events.isEmpty()) {
            return tree.hasOddTotal()
                    ? "Its dose has a form or a unit that Gantry does not know"
                    : "It has no dose in a template that Gantry reads (SOP class " + object.sopClassUid() + ")";
        }
        return "";
    }

    private static ZoneId zone(DataSet data, ZoneId otherwise) {
        try {
            return DicomTimes.zoneOf(data, otherwise);
        } catch (DateTimeException e) {
            return otherwise;
        }
    }

    /** Empty if it is too long to be one. */
    private static String identifier(DataSet data, int tag) {
        return identifier(DeviceValues.text(data, tag));
    }

    private static String identifier(String text) {
        return text.length() > LONGEST_IDENTIFIER ? "" : text;
    }

    private static String performedUid(ContentItem root) {
        String scope = root.first(Concepts.SCOPE)
                .map(item -> item.text(Concepts.PERFORMED_STEP_UID))
                .orElse("");
        DataSet referenced = root.data().getItem(Tag.REFERENCED_PERFORMED_PROCEDURE_STEP_SEQUENCE);
        return scope.isEmpty() && referenced != null
                ? identifier(referenced, Tag.REFERENCED_SOP_INSTANCE_UID)
                : identifier(scope);
    }

    private static String accessionNumber(DataSet data) {
        DataSet request = data.getItem(Tag.REFERENCED_REQUEST_SEQUENCE);
        return identifier(
                data.hasValue(Tag.ACCESSION_NUMBER) || request == null ? data : request, Tag.ACCESSION_NUMBER);
    }

    /** Some devices write a birth date far in the future for one that they do not know. */
    private static Performance.NamedPatient patient(DataSet data) {
        Performance.NamedPatient named = DeviceValues.patient(data);
        LocalDate born = named.birthDate();
        String id = named.id().value();
        return new Performance.NamedPatient(
                new Identifier(
                        id.substring(0, Math.min(id.length(), LONGEST_IDENTIFIER)),
                        named.id().issuer()),
                named.name(),
                born != null && born.getYear() > 1850 && born.getYear() < 3000 ? born : null,
                named.sex());
    }

    private static String device(DataSet data) {
        return data.hasValue(Tag.STATION_NAME)
                ? DeviceValues.text(data, Tag.STATION_NAME)
                : (DeviceValues.text(data, Tag.MANUFACTURER) + " "
                                + DeviceValues.text(data, Tag.MANUFACTURER_MODEL_NAME))
                        .strip();
    }

    private static Refusal refusal(String code, String reason) {
        return new Refusal(Refusal.Reason.INVALID, "", code, "%s", reason);
    }
}
