package org.gantryris.server.system.hl7;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.server.system.Hospital.message;
import static org.gantryris.server.system.Hospital.segment;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Findscu;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.SharedServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** From the message to what findscu gets. MappingTest has all the tables. */
@ExtendWith(SharedServer.class)
class MappingIT {
    private static final String STEP = "ScheduledProcedureStepSequence.";

    private final GantryServer server;
    private final Hospital hospital;
    private final Exam exam = Exam.of("Map^Mia");

    MappingIT(GantryServer server) {
        this.server = server;
        hospital = new Hospital(server);
    }

    /** Each line is a path of keywords, an equals sign, and the value of each answer, with a semicolon between. */
    private void assertWorklist(String table) {
        List<String> paths =
                table.lines().map(line -> line.substring(0, line.indexOf(" ="))).toList();
        List<DataSet> answers = Findscu.run(
                        server,
                        "FINDSCU",
                        Stream.concat(
                                        Stream.of("PatientID=" + exam.patientId()),
                                        paths.stream().map(path -> path.replace(".", "[0].")))
                                .toArray(String[]::new))
                .matches();
        assertThat(answers).isNotEmpty();
        assertThat(paths.stream()
                        .map(path -> (path + " = "
                                        + answers.stream()
                                                .map(answer -> value(answer, path))
                                                .collect(Collectors.joining("; ")))
                                .strip()))
                .containsExactlyElementsOf(table.lines().toList());
    }

    private static String value(DataSet level, String path) {
        String[] parts = path.split("\\.", 2);
        int tag = Dictionary.tag(parts[0]).orElseThrow();
        if (parts.length == 1) {
            return String.join(" & ", level.getStrings(tag));
        }
        DataSet item = level.getItem(tag);
        return item == null ? "" : value(item, parts[1]);
    }

    @Test
    void thePatientAndTheVisit() {
        hospital.accepted(message(
                "ORM^O01",
                segment(
                        "PID",
                        3,
                        "X1^^^CLINIC~" + exam.patientId() + "^^^HOSP&1.2.3&ISO",
                        5,
                        "Nick^Mimi^^^^^N~Map&van^Mia^Jo^III^Dr^^L",
                        6,
                        "Maiden^May",
                        7,
                        "197003120415",
                        8,
                        "A",
                        11,
                        "1 Mill Lane^^Leeds^YS^LS1^GB",
                        13,
                        "555-0100",
                        18,
                        "ACCOUNT"),
                "NTE|1||Hard of hearing",
                segment(
                        "PV1",
                        2,
                        "I",
                        3,
                        "W4^12^B",
                        8,
                        "77^Refer^Rita^M^Jr^Dr",
                        15,
                        "A2~B6",
                        16,
                        "Y",
                        19,
                        "V7^^^ADM",
                        44,
                        "204001020304"),
                "AL1|1||^Iodine",
                "AL1|2||LTX^Latex^L",
                "DG1|1||R51^Headache^I10",
                "DG1|2|||Dizzy",
                "ORC|NW|" + exam.placer(),
                "OBR|1|||CTHEAD"));
        assertWorklist("""
    IssuerOfPatientID = HOSP
    IssuerOfPatientIDQualifiersSequence.UniversalEntityID = 1.2.3
    IssuerOfPatientIDQualifiersSequence.UniversalEntityIDType = ISO
    OtherPatientIDsSequence.PatientID = X1
    OtherPatientIDsSequence.IssuerOfPatientID = CLINIC
    PatientName = Map^Mia^Jo^Dr^III
    PatientMotherBirthName = Maiden^May
    PatientBirthDate = 19700312
    PatientBirthTime = 041500
    PatientSex = O
    PatientAddress = 1 Mill Lane, Leeds, YS, LS1, GB
    PatientTelephoneNumbers = 555-0100
    PatientComments = Hard of hearing
    RouteOfAdmissions = I
    CurrentPatientLocation = W4, 12, B
    ReferringPhysicianName = Refer^Rita^M^Dr^Jr
    PregnancyStatus = 3
    SpecialNeeds = Wheelchair or stretcher
    ConfidentialityConstraintOnPatientDataDescription = VIP
    AdmissionID = V7
    IssuerOfAdmissionIDSequence.LocalNamespaceEntityID = ADM
    AdmittingDate = 20400102
    AdmittingTime = 030400
    Allergies = Iodine & Latex
    AdmittingDiagnosesDescription = Headache & Dizzy
    AdmittingDiagnosesCodeSequence.CodeValue = R51""");
    }

    @Test
    void eachIpcIsAStep() {
        String study = "IPC|" + exam.accession() + "^RAD^1.2.4^ISO|RP-2|" + exam.studyUid();
        hospital.accepted(message(
                "OMI^O23",
                exam.pid(),
                "ORC|NW|" + exam.placer(),
                "TQ1|||||||204003040910||S",
                "OBR|1|||PETCT^PET and CT",
                study + "|ONE|CT|LOW^Low dose^L|Scanner A|Room 1|CT1~CT2",
                study + "|TWO|PT|FDG^Whole body^L|Scanner B|Room 2|PET1"));
        assertWorklist("""
    AccessionNumber = %1$s; %1$s
    IssuerOfAccessionNumberSequence.LocalNamespaceEntityID = RAD; RAD
    IssuerOfAccessionNumberSequence.UniversalEntityID = 1.2.4; 1.2.4
    StudyInstanceUID = %2$s; %2$s
    RequestedProcedureID = RP-2; RP-2
    RequestedProcedurePriority = STAT; STAT
    %3$sScheduledProcedureStepID = ONE; TWO
    %3$sModality = CT; PT
    %3$sScheduledProtocolCodeSequence.CodeValue = LOW; FDG
    %3$sScheduledProcedureStepDescription = Low dose; Whole body
    %3$sScheduledStationName = Scanner A; Scanner B
    %3$sScheduledProcedureStepLocation = Room 1; Room 2
    %3$sScheduledStationAETitle = CT1 & CT2; PET1""".formatted(exam.accession(), exam.studyUid(), STEP));
    }
}
