package org.gantryris.server.system.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZonedDateTime;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.Messages;
import org.gantryris.server.platform.FreePorts;
import org.gantryris.server.platform.Ports;
import org.gantryris.server.system.Hospital;

/** Debian's Orthanc with its DICOMweb plug-in, on loopback, to which DCMTK's storescu sends images that pydicom has made. */
final class Orthanc implements AutoCloseable {
    static final String LOGIN = "'user': 'ris', 'password': 'a secret'";

    private static final String IMAGE = """
import sys, pydicom
from pydicom.dataset import Dataset, FileMetaDataset
file, study, accession, patient, name, date, modality = sys.argv[1:]
data = Dataset()
data.file_meta = FileMetaDataset()
data.file_meta.TransferSyntaxUID = pydicom.uid.ExplicitVRLittleEndian
data.is_little_endian, data.is_implicit_VR = True, False
data.SOPClassUID = '1.2.840.10008.5.1.4.1.1.' + {'CT dose': '88.67', 'SR': '88.67'}.get(modality, '7')
data.SOPInstanceUID, data.SeriesInstanceUID = pydicom.uid.generate_uid(), pydicom.uid.generate_uid()
data.StudyInstanceUID, data.AccessionNumber, data.PatientID, data.PatientName = study, accession, patient, name
data.StudyDate, data.Modality = date, modality[:2]
data.save_as(file, write_like_original=False)
""";

    final String aeTitle = Hospital.unique("ORTHANC");
    private final int offset = FreePorts.offset();
    final int httpPort = Ports.WEB + offset;
    final int dicomPort = FreePorts.DICOM + offset;
    private final Path folder;
    private final int gantryPort;
    private OutsideProgram.Running program;

    Orthanc(Path folder, int gantryPort) {
        this.folder = folder;
        this.gantryPort = gantryPort;
    }

    /** A limit of 0 on the results of a query is none. */
    void start(int limit) throws IOException {
        program = OutsideProgram.named("Orthanc").start(Files.writeString(folder.resolve("orthanc.json"), """
{"StorageDirectory": "%s", "IndexDirectory": "%<s", "HttpPort": %d, "RemoteAccessAllowed": false,
 "AuthenticationEnabled": true, "RegisteredUsers": {"ris": "a secret"},
 "Plugins": ["/usr/share/orthanc/plugins/libOrthancDicomWeb.so"], "DicomWeb": {"Enable": true},
 "DicomAet": "%s", "DicomPort": %d, "LimitFindResults": %d,
 "DicomModalities": {"ris": ["GANTRY", "127.0.0.1", %d]}}""".formatted(
                        folder.resolve("store"), httpPort, aeTitle, dicomPort, limit, gantryPort)));
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(program.output()).contains("Orthanc has started"));
    }

    /** One series of one object, of today. */
    void store(Exam exam, String modality) {
        Path file = folder.resolve("image.dcm");
        String today = Messages.stamp(ZonedDateTime.now(Messages.ZONE)).substring(0, 8);
        OutsideProgram.python("pydicom")
                .run(
                        "-c",
                        IMAGE,
                        file,
                        exam.studyUid(),
                        exam.accession(),
                        exam.patientId(),
                        exam.name(),
                        today,
                        modality)
                .orFail();
        store(file);
    }

    void store(Path file) {
        OutsideProgram.named("storescu")
                .run("--required", "-aec", aeTitle, "127.0.0.1", dicomPort, file)
                .orFail();
    }

    @Override
    public void close() {
        if (program != null) {
            program.close();
        }
    }
}
