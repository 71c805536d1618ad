package org.gantryris.scenarios;

import static org.gantryris.dicom.services.dose.DoseReportWriter.container;
import static org.gantryris.dicom.services.dose.DoseReportWriter.number;
import static org.gantryris.dicom.services.dose.DoseReportWriter.uid;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gantryris.dicom.services.dose.DoseReportWriter;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.TransferSyntax;

/** Dose reports as a CT scanner makes them. */
public final class DoseReports {
    private DoseReports() {}

    /** An event is known by its DLP, so reports that list the same number repeat it. */
    public static DataSet of(Exam exam, int... dlps) {
        Stream<DataSet> events = IntStream.of(dlps)
                .mapToObj(dlp ->
                        container("113819", List.of(uid("113769", "1.2." + dlp), number("113838", dlp, "mGy.cm"))));
        return DoseReportWriter.report(
                        false,
                        Stream.concat(
                                        Stream.of(container(
                                                "113811",
                                                List.of(number(
                                                        "113813",
                                                        IntStream.of(dlps).sum(),
                                                        "mGy.cm")))),
                                        events)
                                .toList())
                .setString(Tag.STUDY_INSTANCE_UID, exam.studyUid())
                .setString(Tag.ACCESSION_NUMBER, exam.accession())
                .setString(Tag.PATIENT_ID, exam.patientId())
                .setString(Tag.PATIENT_NAME, exam.name())
                .setString(Tag.PATIENT_BIRTH_DATE, Exam.BORN);
    }

    public static Path write(DataSet report, Path folder) throws IOException {
        return Files.write(
                Files.createTempFile(folder, "dose", ".dcm"),
                DoseReportWriter.file(report, TransferSyntax.EXPLICIT_VR_LITTLE_ENDIAN)
                        .write());
    }
}
