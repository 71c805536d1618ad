package org.gantryris.scenarios.corrections;

import static org.assertj.core.api.Assertions.assertThat;

import org.gantryris.access.Role;
import org.gantryris.common.ValueChange;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.history.Event;
import org.gantryris.history.History;
import org.gantryris.order.StepViews;
import org.gantryris.outbox.Queues;
import org.gantryris.outbox.Recipient;
import org.gantryris.performed.PerformedLinks;
import org.gantryris.performed.PerformedView;
import org.junit.jupiter.api.Test;

class OrderMoveTest extends Mistakes {
    private final long exam =
            order(ANN + "\rPV1||I|Ward 3||||||||||||||||VANN", "A1").procedure().id();
    private final long bob = order(BOB, "B1").patient().id();

    @Test
    void aBookedOrderIsCancelledUnderOnePatientAndToldAnewUnderTheOther() {
        bookings.book(step("A1").id(), null, "CT1", NOW.plusSeconds(3600), null);
        deliver();

        by(Role.SCHEDULER, () -> moves.move(exam, bob, WHY));

        assertThat(onWorklist()).containsExactly("B1 BOB", "A1 BOB");
        assertThat(scannerReads("A1", Tag.ADMISSION_ID) + scannerReads("A1", Tag.CURRENT_PATIENT_LOCATION))
                .isEmpty();
        assertThat(entry("A1", Event.ORDER_MOVED).changes())
                .containsExactly(new ValueChange("patient", "Abel, Ann ANN (HOSP)", "Boyd, Bob BOB (HOSP)"));
        assertThat(entry("A1", Event.ORDERED).patient()).isEqualTo(patient("ANN"));
        assertThat(bean(History.class)
                        .ofPatient(patient("ANN"), null, ALL)
                        .get(0)
                        .event())
                .isEqualTo(Event.ORDER_MOVED_AWAY);
        assertThat(heard("HIS")).containsExactly("S15 ANN", "OMG OC CA ANN", "OMG SN SC BOB", "S12 BOB");
        assertThat(heard("STORE")).containsExactly("OMI CA CA ANN", "OMI NW SC BOB");
        assertThat(pacsHeard()).containsExactly("STUDY_UPDATED SCHEDULED BOB");
        assertRefused("same-patient", () -> moves.move(exam, bob, WHY));
    }

    @Test
    void aReportedExamTakesItsReportAlongAndItsImagesAreListedForCorrection() {
        PerformedView scan = complete(start("A1"));
        accepted(oru(ANN, "A1", "F", "Bleed."));
        deliver();

        moves.move(exam, bob, WHY);

        assertThat(served("ANN")).isEmpty();
        assertThat(served("BOB")).containsExactly("Bleed.");
        assertThat(performed(scan.uid()).imageCorrection()).contains("filed under Abel, Ann", "belong to Boyd, Bob");
        assertThat(heard("HIS")).containsExactly("ORU RE W ANN", "OMG OC CA ANN", "OMG SN CM BOB", "ORU RE F BOB");
        assertThat(heard("STORE"))
                .containsExactly("ORU RE W ANN", "OMI CA CA ANN", "OMI NW SC BOB", "OMI XO CM BOB", "ORU RE F BOB");
        assertThat(pacsHeard())
                .containsExactly("INTERPRETATION_UPDATED BOB", "INTERPRETATION_APPROVED BOB", "STUDY_UPDATED READ BOB");

        moves.move(exam, patient("ANN"), "It was hers after all");
        assertThat(performed(scan.uid()).imageCorrection()).isEmpty();
    }

    @Test
    void lateMessagesUnderTheFormerPatientChangeNothing() {
        moves.move(exam, bob, WHY);
        assertThat(send(orm("CA", ANN, "A1"))).contains("MSA|AE|", "another patient");
        assertThat(send(orm("XO", ANN, "A1"))).contains("MSA|AE|", "another patient");
        assertThat(send(oru(ANN, "A1", "F", "Normal."))).contains("MSA|AE|");
        assertThat(onWorklist()).containsExactly("A1 BOB", "B1 BOB");
    }

    @Test
    void theHospitalMayNumberTheMovedOrderAnew() {
        moves.move(exam, bob, WHY);
        accepted(message("ORM^O01", BOB, "ORC|NA|NEW1|A1"));
        assertThat(step("A1").procedure().placerNumber()).isEqualTo("NEW1");
    }

    @Test
    void ordersOfOneAccessionNumberMoveTogether() {
        accepted(orm("NW", ANN, "A1", 4, "MRKNEE").replace("PLA1", "SECOND"));
        moves.move(exam, bob, WHY);
        assertThat(bean(StepViews.class).ofPatient(bob, ALL)).hasSize(3);
    }

    @Test
    void theNewPatientsMessagesWaitBehindWhatIsParkedForTheFormer() {
        deliver();
        accepted(message("ADT^A08", ANN.replace("Abel", "Adams")));
        sql.update("update outbox set refusal = 'No'");
        moves.move(exam, bob, WHY);
        assertThat(bean(Queues.class).messages(new Recipient("HL7", "STORE"), ALL))
                .extracting(Queues.Message::state)
                .containsExactly(Queues.State.PARKED, Queues.State.HELD_BACK, Queues.State.HELD_BACK);
    }

    @Test
    void anAllergyThatCameWithTheOrderIsNamedForAPersonToCheck() {
        moves.move(order(ANN + "\rAL1|1||^Iodine", "A2").procedure().id(), bob, WHY);
        assertThat(exceptions())
                .singleElement()
                .satisfies(open -> assertThat(open.reason()).contains("allergies Iodine"));
    }

    @Test
    void oneExamOfAGroupLeavesItsImagesListedForCorrection() {
        PerformedView scan = complete(start("A1"));
        bean(PerformedLinks.class).link(scan.id(), order(ANN, "A2").id(), site());
        moves.move(exam("A2"), bob, WHY);
        assertThat(performed(scan.uid()).imageCorrection())
                .contains("Abel, Ann ANN (HOSP), accession number A1", "Boyd, Bob BOB (HOSP), accession number A2");
    }
}
