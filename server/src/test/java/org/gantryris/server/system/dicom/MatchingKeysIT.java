package org.gantryris.server.system.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.server.system.Findscu.STEP;

import java.util.List;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Findscu;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.SharedServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SharedServer.class)
class MatchingKeysIT {
    private final GantryServer server;
    private final Exam exam = Exam.of("Bergström^Åsa^Linnea^JR^Dr");
    private final String today = Hospital.today();

    MatchingKeysIT(GantryServer server) {
        this.server = server;
    }

    /** Each key that SIENET or syngo.share matches on: all fit the order together, and each alone can exclude it. */
    @Test
    void everyKeyOfTheServersThatGantryReplacesIsMatched() {
        new FullOrder(exam, today, "SPECT").place(server);
        List<String[]> keys = """
                PatientName | bergstrom^a* | Berg
                PatientID | %1$s | %1$s?
                0010,1000 | X77 | x77
                PatientBirthDate | 19800101-19800229 | 19800301-
                PatientBirthTime | -0415 | -0414
                PatientSex | F | M
                PatientSize | 1.6* | 1.7-
                PatientWeight | 69-70 | 7*
                PatientAddress | *Mill Lane* | Mill*
                PatientState | Sed* | Awake
                PregnancyStatus | 3 | 1
                MedicalAlerts | Pace* | Pace
                Allergies | Latex | Late_
                ConfidentialityConstraintOnPatientDataDescription | VIP | V%%
                InstitutionName | Main* | Test*
                AdmissionID | V1 | V2
                AdmittingDate | 20200101-20200102 | 20200103-
                AdmittingTime | 1600-1530 | 1600-1529
                AdmittingDiagnosesDescription | Back* | Neck*
                CurrentPatientLocation | *W3* | *W4*
                AccessionNumber | %2$s | 0%2$s
                RequestingPhysician | REQUESTER^* | Referrer*
                ReferringPhysicianName | Referrer^Rita | Requester*
                OrderCallbackPhoneNumber | 555-0101 | 555-0100
                OrderEntererLocation | Desk ? | Desk
                PlacerOrderNumberImagingServiceRequest | %3$s | F%3$s
                FillerOrderNumberImagingServiceRequest | F%3$s | %3$s
                StudyInstanceUID | 1.2.3\\%4$s | 1.2.3
                RequestedProcedureID | RP? | RP2
                RequestedProcedureDescription | Bone* | Liver*
                ReasonForTheRequestedProcedure | *cancer | cancer
                RequestedProcedureCodeSequence[0].CodeValue | BO* | WB
                RequestedProcedureCodeSequence[0].CodeMeaning | Bone scan | Bone
                RequestedProcedurePriority | STAT | ROUTINE
                PatientTransportArrangements | W* | CART
                0032,000A | SCHEDULED | STARTED
                >ScheduledStationAETitle | SPECT | CT1
                >ScheduledProcedureStepStartDate | %5$s | 20010101
                >ScheduledProcedureStepStartTime | 1030 | 1031-
                >Modality | NM | CT
                >ScheduledPerformingPhysicianName | tech* | Clerk*
                >ScheduledProcedureStepDescription | Whole* | Half*
                >ScheduledProtocolCodeSequence[0].CodeValue | WB | BONE
                >ScheduledStationName | Camera* | Camera 2
                >ScheduledProcedureStepLocation | Basement | Roof
                >ScheduledProcedureStepID | S? | S2
                >ScheduledProcedureStepStatus | SCHEDULED | ARRIVED
                ScheduledPerformingPhysicianName | Tech^Toni | Clerk*
                >RequestedProcedureCodeSequence[0].CodeValue | BONE | WB
                """.formatted(exam.patientId(), exam.accession(), exam.placer(), exam.studyUid(), today)
                .lines()
                .map(line -> line.replace(">", STEP).split(" \\| "))
                .toList();
        assertThat(statuses(keys, null)).containsExactly("FF00", "0000");
        for (String[] key : keys) {
            assertThat(statuses(keys, key)).as(key[0]).containsExactly("0000");
        }
    }

    private List<String> statuses(List<String[]> keys, String[] unfitting) {
        return Findscu.run(
                        server,
                        "CT1",
                        keys.stream()
                                .map(key -> key[0] + "=" + key[key == unfitting ? 2 : 1])
                                .toArray(String[]::new))
                .statuses();
    }
}
