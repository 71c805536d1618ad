package org.gantryris.dicom.services.dose;

import java.nio.ByteBuffer;
import java.util.List;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSetCodec;
import org.gantryris.dicom.wire.data.DicomFile;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.TransferSyntax;

/** Builds a small dose report, as a device would send it. */
public final class DoseReportWriter {
    private DoseReportWriter() {}

    /** The caller adds the patient and the study. */
    public static DataSet report(boolean radiopharmaceutical, List<DataSet> content) {
        return container(radiopharmaceutical ? Concepts.RADIOPHARMACEUTICAL_REPORT : Concepts.X_RAY_REPORT, content)
                .remove(Tag.RELATIONSHIP_TYPE)
                .setString(Tag.SOP_CLASS_UID, radiopharmaceutical ? DoseClasses.RADIOPHARMACEUTICAL : DoseClasses.X_RAY)
                .setString(Tag.SOP_INSTANCE_UID, Uids.next())
                .setString(Tag.SERIES_INSTANCE_UID, Uids.next())
                .setString(Tag.MODALITY, "SR");
    }

    public static DicomFile file(DataSet report, TransferSyntax syntax) {
        return new DicomFile(
                report.getString(Tag.SOP_CLASS_UID, ""),
                report.getString(Tag.SOP_INSTANCE_UID, ""),
                syntax,
                ByteBuffer.wrap(DataSetCodec.encode(report, syntax)));
    }

    public static DataSet container(String concept, List<DataSet> content) {
        return item("CONTAINER", concept).setSequence(Tag.CONTENT_SEQUENCE, content);
    }

    public static DataSet number(String concept, Object value, String unit) {
        return item("NUM", concept)
                .addItem(
                        Tag.MEASURED_VALUE_SEQUENCE,
                        new DataSet()
                                .setString(Tag.NUMERIC_VALUE, value.toString())
                                .addItem(
                                        Tag.MEASUREMENT_UNITS_CODE_SEQUENCE,
                                        code(unit, unit).setString(Tag.CODING_SCHEME_DESIGNATOR, "UCUM")));
    }

    public static DataSet uid(String concept, String uid) {
        return item("UIDREF", concept).setString(Tag.UID, uid);
    }

    public static DataSet text(String concept, String text) {
        return item("TEXT", concept).setString(Tag.TEXT_VALUE, text);
    }

    public static DataSet coded(String concept, String value, String meaning) {
        return item("CODE", concept).addItem(Tag.CONCEPT_CODE_SEQUENCE, code(value, meaning));
    }

    private static DataSet item(String type, String concept) {
        return new DataSet()
                .setString(Tag.RELATIONSHIP_TYPE, "CONTAINS")
                .setString(Tag.VALUE_TYPE, type)
                .addItem(Tag.CONCEPT_NAME_CODE_SEQUENCE, code(concept, concept));
    }

    /** DICOM's own codes have six digits. */
    private static DataSet code(String value, String meaning) {
        String first = value.split(" ", 2)[0];
        return new DataSet()
                .setString(Tag.CODE_VALUE, first)
                .setString(Tag.CODE_MEANING, meaning)
                .setString(
                        Tag.CODING_SCHEME_DESIGNATOR,
                        first.matches("\\d{6}") ? "DCM" : first.matches("\\d+") ? "SCT" : "SRT");
    }
}
