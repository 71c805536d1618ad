package org.gantryris.dicom.services.events;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.gantryris.dicom.wire.data.Uid;
import org.junit.jupiter.api.Test;

class NoticeTest {
    @Test
    void patientEventsHaveTheStandardsNumbers() {
        assertThat(eventsOf(Uid.DETACHED_PATIENT_MANAGEMENT))
                .containsExactly("1 PATIENT_CREATED", "2 PATIENT_DELETED", "3 PATIENT_UPDATED");
    }

    @Test
    void visitEventsHaveTheStandardsNumbers() {
        assertThat(eventsOf(Uid.DETACHED_VISIT_MANAGEMENT))
                .containsExactly(
                        "1 VISIT_CREATED",
                        "2 VISIT_SCHEDULED",
                        "3 PATIENT_ADMITTED",
                        "4 PATIENT_TRANSFERRED",
                        "5 PATIENT_DISCHARGED",
                        "6 VISIT_DELETED",
                        "7 VISIT_UPDATED");
    }

    @Test
    void studyEventsHaveTheStandardsNumbers() {
        assertThat(eventsOf(Uid.DETACHED_STUDY_MANAGEMENT))
                .containsExactly(
                        "1 STUDY_CREATED",
                        "2 STUDY_SCHEDULED",
                        "3 PATIENT_ARRIVED",
                        "4 STUDY_STARTED",
                        "5 STUDY_COMPLETED",
                        "6 STUDY_VERIFIED",
                        "7 STUDY_READ",
                        "8 STUDY_DELETED",
                        "9 STUDY_UPDATED");
    }

    @Test
    void interpretationEventsHaveTheStandardsNumbers() {
        assertThat(eventsOf(Uid.DETACHED_INTERPRETATION_MANAGEMENT))
                .containsExactly(
                        "1 INTERPRETATION_CREATED",
                        "2 INTERPRETATION_RECORDED",
                        "3 INTERPRETATION_TRANSCRIBED",
                        "4 INTERPRETATION_APPROVED",
                        "5 INTERPRETATION_DELETED",
                        "6 INTERPRETATION_UPDATED");
    }

    private static Stream<String> eventsOf(String sopClass) {
        return Stream.of(Notice.values())
                .filter(notice -> notice.sopClasses().get(0).equals(sopClass))
                .map(notice -> notice.eventType + " " + notice);
    }
}
