package org.gantryris.server.benchmark;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.gantryris.common.Code;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSetCodec;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.gantryris.dicom.wire.data.Uid;

/** The steps as the files that wlmscpfs and Orthanc serve, with the values that Gantry holds for them. */
final class WorklistFiles {
    private static final int PREAMBLE = 128;

    private WorklistFiles() {}

    static void write(List<Step> steps, Path folder) throws IOException {
        Files.createDirectories(folder);
        Files.write(folder.resolve("lockfile"), new byte[0]);
        for (Step step : steps) {
            try (OutputStream file = Files.newOutputStream(folder.resolve(step.key() + ".wl"))) {
                file.write(header());
                file.write(DataSetCodec.encode(entry(step), TransferSyntax.EXPLICIT_VR_LITTLE_ENDIAN));
            }
        }
    }

    /** The least that PS3.10 readers need: the group's length, and the transfer syntax. */
    private static byte[] header() {
        byte[] syntax = (TransferSyntax.EXPLICIT_VR_LITTLE_ENDIAN.uid() + "\0").getBytes(US_ASCII);
        return ByteBuffer.allocate(PREAMBLE + 24 + syntax.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .position(PREAMBLE)
                .put("DICM\2\0\0\0UL\4\0".getBytes(US_ASCII))
                .putInt(8 + syntax.length)
                .put("\2\0\20\0UI".getBytes(US_ASCII))
                .putShort((short) syntax.length)
                .put(syntax)
                .array();
    }

    private static DataSet entry(Step step) {
        Person patient = step.patient();
        String start = DateTimeFormatter.ofPattern("uuuuMMddHHmmss")
                .format(step.start().atZone(Department.ZONE));
        return new DataSet()
                .setCharacterSet(SpecificCharacterSet.UNICODE)
                .setString(Tag.ACCESSION_NUMBER, step.accessionNumber())
                .setString(Tag.REFERRING_PHYSICIAN_NAME, "Quill^Ada")
                .setString(Tag.PATIENT_NAME, patient.name())
                .setString(Tag.PATIENT_ID, patient.patientId())
                .setString(Tag.ISSUER_OF_PATIENT_ID, "HOSP")
                .setString(Tag.PATIENT_BIRTH_DATE, DateTimeFormatter.BASIC_ISO_DATE.format(patient.birthDate()))
                .setString(Tag.PATIENT_SEX, patient.sex())
                .setString(Tag.PATIENT_WEIGHT, String.valueOf(50 + patient.key() % 47))
                .setString(Tag.MEDICAL_ALERTS, "Pain for six weeks")
                .setString(Tag.STUDY_INSTANCE_UID, step.studyUid())
                .setString(Tag.REQUESTED_PROCEDURE_DESCRIPTION, step.procedure().name())
                .setString(Tag.ADMISSION_ID, "V" + step.key())
                .setString(Tag.REQUESTED_PROCEDURE_ID, step.procedureId())
                .setString(Tag.REQUESTED_PROCEDURE_PRIORITY, step.priority().name())
                .addItem(
                        Tag.REFERENCED_STUDY_SEQUENCE,
                        new DataSet()
                                .setString(Tag.REFERENCED_SOP_CLASS_UID, Uid.DETACHED_STUDY_MANAGEMENT)
                                .setString(Tag.REFERENCED_SOP_INSTANCE_UID, step.studyUid()))
                .addItem(
                        Tag.REQUESTED_PROCEDURE_CODE_SEQUENCE,
                        new DataSet()
                                .setString(Tag.CODE_VALUE, step.procedure().code())
                                .setString(Tag.CODING_SCHEME_DESIGNATOR, Code.LOCAL_SCHEME)
                                .setString(Tag.CODE_MEANING, step.procedure().name()))
                .addItem(
                        Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE,
                        new DataSet()
                                .setString(Tag.MODALITY, step.procedure().modality())
                                .setString(Tag.SCHEDULED_STATION_AE_TITLE, step.station())
                                .setString(Tag.SCHEDULED_STATION_NAME, step.station())
                                .setString(Tag.SCHEDULED_PROCEDURE_STEP_START_DATE, start.substring(0, 8))
                                .setString(Tag.SCHEDULED_PROCEDURE_STEP_START_TIME, start.substring(8))
                                .setString(
                                        Tag.SCHEDULED_PROCEDURE_STEP_DESCRIPTION,
                                        step.procedure().name())
                                .setString(Tag.SCHEDULED_PROCEDURE_STEP_ID, step.stepId()));
    }
}
