package org.gantryris.scenarios.hl7;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.scenarios.Messages.message;
import static org.gantryris.scenarios.Messages.segment;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The mapping tables of docs/hl7-interface.md, from the message to the worklist. */
class MappingTest extends ExamScenario {
    private final Exam exam = Exam.of("Map^Mia");

    /** Each line is a path of keywords, an equals sign, and the value of each answer, with a semicolon between. */
    private void assertWorklist(String table) {
        List<String> paths =
                table.lines().map(line -> line.substring(0, line.indexOf(" ="))).toList();
        List<DataSet> answers = device("FINDSCU")
                .worklist(Stream.concat(Stream.of("PatientID=" + exam.patientId()), paths.stream())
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
        accepted(message(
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
    void twoQuotesClearEachKindOfValue() {
        accepted(message(
                "ORM^O01",
                segment("PID", 3, exam.patientId(), 5, exam.name(), 7, Exam.BORN, 11, "Mill Lane", 18, "V8"),
                segment("PV1", 3, "W4", 8, "^Refer", 44, "20400102"),
                "AL1|1||^Iodine",
                "DG1|1||R51^Headache^I10",
                "ORC|NW|" + exam.placer(),
                "OBR|1|||CTHEAD",
                "OBX|1|NM|^Body Weight||70|kg"));
        accepted(message(
                        "ADT^A08",
                        segment("PID", 3, exam.patientId(), 7, "''", 11, "''", 18, "V8"),
                        segment("PV1", 3, "''", 8, "''", 44, "''"),
                        "AL1|1||''",
                        "DG1|1||''",
                        "OBX|1|NM|^Body Weight||''")
                .replace('\'', '"'));
        assertWorklist("""
    PatientName = Map^Mia
    AdmissionID = V8
    PatientBirthDate =
    PatientAddress =
    CurrentPatientLocation =
    ReferringPhysicianName =
    AdmittingDate =
    Allergies =
    AdmittingDiagnosesDescription =
    PatientWeight =""");
    }

    @ParameterizedTest
    @CsvSource({"ORM^O01, ^^^204003040910^^A, ZZZ", "OMG^O19, '', TQ1|||||||204003040910||A"})
    void anOrderWithoutIpc(String type, String timing, String tq1) {
        accepted(message(
                type,
                exam.pid(),
                segment(
                        "ORC",
                        1,
                        "NW",
                        2,
                        exam.placer() + "^CPOE",
                        3,
                        "F" + exam.placer() + "^RAD",
                        7,
                        timing,
                        17,
                        "N1^North Wing^L",
                        18,
                        "CT2"),
                "NTE|1||Ring the ward",
                tq1,
                segment(
                        "OBR",
                        4,
                        "S1^Service^L^PR1^Thin slices^L",
                        12,
                        "Sedated",
                        13,
                        "Fall \\T\\ cut",
                        16,
                        "5^Asker^Al",
                        18,
                        exam.accession(),
                        19,
                        "RP-1",
                        20,
                        "SPS-1",
                        24,
                        "CT",
                        30,
                        "CART",
                        31,
                        "S09^Head injury^I10",
                        34,
                        "9&Tech&Toni&&&Mx",
                        44,
                        "P44^Skull CT^L"),
                "NTE|1||No contrast",
                "ZDS|" + exam.studyUid() + "^HIS^Application^DICOM"));
        assertWorklist("""
    AccessionNumber = %1$s
    StudyInstanceUID = %2$s
    PlacerOrderNumberImagingServiceRequest = %3$s
    OrderPlacerIdentifierSequence.LocalNamespaceEntityID = CPOE
    FillerOrderNumberImagingServiceRequest = F%3$s
    OrderFillerIdentifierSequence.LocalNamespaceEntityID = RAD
    InstitutionName = North Wing
    InstitutionCodeSequence.CodeValue = N1
    ImagingServiceRequestComments = Ring the ward
    RequestedProcedureID = RP-1
    RequestedProcedurePriority = HIGH
    RequestedProcedureDescription = Skull CT
    RequestedProcedureCodeSequence.CodeValue = P44
    RequestedProcedureComments = No contrast
    PatientState = Sedated
    MedicalAlerts = Fall & cut
    RequestingPhysician = Asker^Al
    PatientTransportArrangements = CART
    ReasonForTheRequestedProcedure = Head injury
    ReasonForRequestedProcedureCodeSequence.CodeValue = S09
    %4$sScheduledProcedureStepID = SPS-1
    %4$sModality = CT
    %4$sScheduledStationAETitle = CT2
    %4$sScheduledProcedureStepStartDate = 20400304
    %4$sScheduledProcedureStepStartTime = 091000
    %4$sScheduledProcedureStepDescription = Thin slices
    %4$sScheduledProtocolCodeSequence.CodeValue = PR1
    %4$sScheduledPerformingPhysicianName = Tech^Toni^^Mx""".formatted(exam.accession(), exam.studyUid(), exam.placer(), STEP));
    }

    @Test
    void eachIpcIsAStep() {
        String study = "IPC|" + exam.accession() + "^RAD^1.2.4^ISO|RP-2|" + exam.studyUid();
        accepted(message(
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

    @ParameterizedTest
    @CsvSource({
        "^Body Weight, 70.5, kg, PatientWeight = 70.5",
        "29463-7, 154, [lb_av], PatientWeight = 69.853",
        "^Weight, 154, Pounds, PatientWeight = 69.853",
        "^Body Weight, 3200, ^g, PatientWeight = 3.2",
        "^Body Height, 172, cm, PatientSize = 1.72",
        "8302-2, 70, inches, PatientSize = 1.778"
    })
    void weightAndHeightAreConverted(String what, String amount, String unit, String expected) {
        accepted(exam.order("NW") + segment("OBX", 3, what, 5, amount, 6, unit));
        assertWorklist(expected);
    }

    @Test
    void aWeightInAnUnknownUnitIsLeftOutWithAWarning() {
        assertThat(accepted(exam.order("NW") + "OBX|1|NM|^Body Weight||11|stone"))
                .contains("OBX-6: the unit \"stone\" is not known");
        assertWorklist("PatientWeight =");
    }
}
