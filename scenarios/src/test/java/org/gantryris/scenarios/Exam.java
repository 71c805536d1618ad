package org.gantryris.scenarios;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;

/** One order of one patient, with identifiers that no other test has. */
public record Exam(String patientId, String name, String placer, String accession, String studyUid) {
    public static final String BORN = "19700312";

    public static Exam of(String name) {
        return of(Messages.unique("P"), name);
    }

    public static Exam of(String patientId, String name) {
        return new Exam(patientId, name, Messages.unique("PL"), Messages.unique("A"), Uids.next());
    }

    public Exam another() {
        return of(patientId, name);
    }

    public String pid() {
        return Messages.pid(patientId, name, BORN);
    }

    /** A head CT, unless the further fields of the OBR say otherwise. */
    public String order(String control, Object... obr) {
        Object[] fields = Stream.concat(
                        Stream.of(1, 1, 2, placer, 4, "CTHEAD^Head CT^L", 18, accession), Stream.of(obr))
                .toArray();
        return Messages.message(
                "ORM^O01",
                pid(),
                Messages.segment("ORC", 1, control, 2, placer),
                Messages.segment("OBR", fields),
                "ZDS|" + studyUid);
    }

    public Exam placeOn(Messages.Ris ris, Object... obr) {
        ris.take(order("NW", obr));
        return this;
    }

    /** An item of the Scheduled Step Attributes Sequence. */
    public DataSet reference() {
        return new DataSet().setString(Tag.STUDY_INSTANCE_UID, studyUid).setString(Tag.ACCESSION_NUMBER, accession);
    }

    /** An N-CREATE that names the given steps, or else this exam's. */
    public DataSet begun(DataSet... steps) {
        return begun(Instant.now(), steps);
    }

    public DataSet begun(Instant at, DataSet... steps) {
        String now = Messages.stamp(at.atZone(Messages.ZONE));
        return new DataSet()
                .setString(Tag.PATIENT_ID, patientId)
                .setString(Tag.PATIENT_NAME, name)
                .setSequence(
                        Tag.SCHEDULED_STEP_ATTRIBUTES_SEQUENCE,
                        steps.length == 0 ? List.of(reference()) : List.of(steps))
                .setString(Tag.PERFORMED_STATION_AE_TITLE, "CT1")
                .setString(Tag.PERFORMED_PROCEDURE_STEP_ID, "1")
                .setString(Tag.MODALITY, "CT")
                .setString(Tag.PERFORMED_PROCEDURE_STEP_START_DATE, now.substring(0, 8))
                .setString(Tag.PERFORMED_PROCEDURE_STEP_START_TIME, now.substring(8))
                .setString(Tag.PERFORMED_PROCEDURE_STEP_STATUS, "IN PROGRESS");
    }

    /** A final N-SET with one series. */
    public static DataSet ended(String status, int images) {
        return ended(Instant.now(), status, images);
    }

    public static DataSet ended(Instant at, String status, int images) {
        String now = Messages.stamp(at.atZone(Messages.ZONE));
        DataSet series = new DataSet()
                .setString(Tag.SERIES_INSTANCE_UID, Uids.next())
                .setString(Tag.PROTOCOL_NAME, "Routine")
                .setString(Tag.OPERATORS_NAME, "Tech^Toni")
                .setEmpty(Tag.REFERENCED_IMAGE_SEQUENCE);
        for (int i = 0; i < images; i++) {
            series.addItem(
                    Tag.REFERENCED_IMAGE_SEQUENCE,
                    new DataSet()
                            .setString(Tag.REFERENCED_SOP_CLASS_UID, "1.2.840.10008.5.1.4.1.1.2")
                            .setString(Tag.REFERENCED_SOP_INSTANCE_UID, Uids.next()));
        }
        return new DataSet()
                .setString(Tag.PERFORMED_PROCEDURE_STEP_STATUS, status)
                .setString(Tag.PERFORMED_PROCEDURE_STEP_END_DATE, now.substring(0, 8))
                .setString(Tag.PERFORMED_PROCEDURE_STEP_END_TIME, now.substring(8))
                .setSequence(Tag.PERFORMED_SERIES_SEQUENCE, List.of(series));
    }
}
