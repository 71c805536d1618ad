package org.gantryris.scenarios.corrections;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.gantryris.access.Role;
import org.gantryris.common.ValueChange;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.history.Event;
import org.gantryris.history.History;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.StepState;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.performed.PerformedView;
import org.gantryris.report.Drafts;
import org.gantryris.report.ReportViews;
import org.gantryris.schedule.Slots;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReopeningTest extends Mistakes {
    private static final Instant TEN = NOW.plus(Duration.ofHours(1));

    private final long step = order(ANN, "A1").id();

    @Test
    void aCompletionByAWrongClickIsTakenBackEverywhere() {
        actions.perform(step, null, StepStatus.COMPLETED, "");
        deliver();

        by(Role.TECHNOLOGIST, () -> reopenings.reopen(step, null, WHY));

        assertThat(onWorklist()).containsExactly("A1 ANN");
        assertThat(served("ANN")).isEmpty();
        assertThat(bean(ReportViews.class).toRead(null, ALL)).isEmpty();
        History.Entry entry = entry("A1", Event.REOPENED);
        assertThat(entry.actor() + ": " + entry.note()).isEqualTo("technologist: " + WHY);
        assertThat(entry.changes()).contains(new ValueChange("state", "COMPLETED", "SCHEDULED"));
        assertThat(heard("HIS")).containsExactly("OMG SC SC ANN");
        assertThat(heard("STORE")).containsExactly("OMI XO SC ANN");
        assertThat(pacsHeard()).containsExactly("STUDY_UPDATED SCHEDULED ANN");
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void anArrivalIsTakenBackByTheDeskButAStartIsNot() {
        actions.arrive(step, null);
        deliver();
        by(Role.SCHEDULER, () -> reopenings.reopen(step, null, WHY));
        assertThat(step("A1").state()).isEqualTo(StepState.SCHEDULED);
        assertThat(step("A1").arrivedAt()).isNull();
        assertThat(pacsHeard()).containsExactly("STUDY_UPDATED SCHEDULED ANN");
        assertThat(heard("HIS")).as("it never heard of the arrival").isEmpty();

        actions.perform(step, null, StepStatus.STARTED, "");
        assertRefused("not-permitted", () -> by(Role.SCHEDULER, () -> reopenings.reopen(step, null, WHY)));
    }

    @ParameterizedTest
    @CsvSource({"PT1H, ARRIVED", "P1D, SCHEDULED"})
    void thePatientIsStillHereOnlyOnTheDayOfArrival(Duration later, StepState expected) {
        actions.arrive(step, null);
        actions.perform(step, null, StepStatus.STARTED, "");
        clock.advance(later);
        reopenings.reopen(step, null, WHY);
        assertThat(step("A1").state()).isEqualTo(expected);
    }

    @Test
    void aSecondClickTakesNothingMoreBack() {
        actions.arrive(step, null);
        actions.perform(step, null, StepStatus.STARTED, "");
        long seen = step("A1").version();
        assertRefused("reason-missing", () -> reopenings.reopen(step, seen, " "));
        reopenings.reopen(step, seen, WHY);
        assertRefused("stale", () -> reopenings.reopen(step, seen, WHY));
        reopenings.reopen(step, null, WHY);
        assertRefused("transition-not-allowed", () -> reopenings.reopen(step, null, WHY));
    }

    @Test
    void aNoShowGetsItsSlotBack() {
        bookings.book(step, null, "CT1", TEN, null);
        actions.noShow(step, null);
        assertThat(bean(Slots.class).missed(null, ALL)).extracting(StepView::id).containsExactly(step);
        deliver();

        reopenings.reopen(step, null, WHY);

        assertThat(step("A1").reserved()).isTrue();
        assertThat(onWorklist()).containsExactly("A1 ANN");
        assertThat(heard("HIS")).containsExactly("OMG SC SC ANN", "S12 ANN");
        assertThat(heard("STORE")).containsExactly("OMI NW SC ANN");
        assertThat(pacsHeard()).containsExactly("STUDY_UPDATED SCHEDULED ANN");
    }

    @Test
    void aSlotThatWasGivenAwayStaysTheOtherPatients() {
        bookings.book(step, null, "CT1", TEN, null);
        actions.noShow(step, null);
        bookings.book(order(BOB, "B1").id(), null, "CT1", TEN, null);

        reopenings.reopen(step, null, WHY);

        assertThat(step("A1").reserved()).isFalse();
        assertThat(onWorklist()).containsExactly("A1 ANN", "B1 BOB");
        assertThat(entry("A1", Event.REOPENED).changes())
                .extracting(ValueChange::what)
                .contains("slot");
        assertThat(kinds()).containsExactly(ExceptionCase.Kind.LOST_SLOT);
        bookings.book(step, null, "CT2", TEN, null);
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void whatTheDeviceReportedIsUnlinkedAndItsLateEndCompletesNothing() {
        String uid = start("A1");
        reopenings.reopen(step, null, WHY);
        assertThat(complete(uid).stepIds()).isEmpty();
        assertThat(onWorklist()).containsExactly("A1 ANN");
        assertThat(kinds()).containsExactly(ExceptionCase.Kind.UNLINKED);
    }

    @Test
    void notWhileAReportStands() {
        complete(start("A1"));
        accepted(oru(ANN, "A1", "P", "Normal."));
        assertRefused("report-stands", () -> reopenings.reopen(step, null, WHY));
    }

    @Test
    void aDiscontinuedExamIsAnExceptionUntilItIsBookedAgain() {
        String first = start("A1");
        discontinue(first, "110501");
        assertThat(kinds()).containsExactly(ExceptionCase.Kind.DISCONTINUED_STEP);
        deliver();

        bookings.book(step, null, "CT2", TEN, null);

        assertThat(exceptions()).isEmpty();
        assertThat(onWorklist()).containsExactly("A1 ANN");
        assertThat(heard("HIS")).containsExactly("OMG SC SC ANN", "S12 ANN");
        assertThat(heard("STORE")).containsExactly("OMI XO SC ANN");
        assertThat(pacsHeard()).containsExactly("STUDY_SCHEDULED SCHEDULED ANN");
        assertThat(performed(first).stepIds())
                .as("its dose stays with the exam")
                .containsExactly(step);

        discontinue(start("A1"), "110514");
        assertThat(step("A1").state())
                .as("a wrong entry does not bring the first attempt back")
                .isEqualTo(StepState.SCHEDULED);
        complete(start("A1"));
        assertThat(step("A1").state()).isEqualTo(StepState.COMPLETED);
    }

    @Test
    void theLateEndOfAGivenUpAttemptLeavesTheNewBooking() {
        String uid = start("A1");
        actions.perform(step, null, StepStatus.DISCONTINUED, "The scanner hangs");
        bookings.book(step, null, "CT2", TEN, null);
        discontinue(uid, "110501");
        assertThat(step("A1").reserved()).isTrue();
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void aDiscontinuedExamIsCancelledWithoutDeletingItsStudy() {
        discontinue(start("A1"), "110501");
        deliver();
        bookings.cancel(exam("A1"), "The patient went home");
        assertThat(step("A1").procedure().status()).isEqualTo(ProcedureStatus.CANCELLED);
        assertThat(exceptions()).isEmpty();
        assertThat(heard("HIS")).containsExactly("OMG OC CA ANN");
        assertThat(pacsHeard()).containsExactly("STUDY_UPDATED CREATED ANN");
    }

    @Test
    void whatTheHospitalCancelledIsNoExceptionAndIsNotBookedAgain() {
        start("A1");
        accepted(orm("DC", ANN, "A1"));
        assertThat(exceptions()).isEmpty();
        assertRefused("order-cancelled", () -> bookings.book(step, null, "CT1", TEN, null));
        reopenings.reopen(step, null, WHY);
        assertThat(step("A1").state()).isEqualTo(StepState.CANCELLED);
    }

    @Test
    void aDismissedExceptionIsNotRaisedByTheNextChange() {
        discontinue(start("A1"), "110501");
        bean(ExceptionCases.class).dismiss(exceptions().get(0).id(), "Enough images");
        accepted(orm("XO", ANN, "A1", 13, "Headache"));
        assertThat(exceptions()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"CA, CANCELLED", "HD, ON_HOLD"})
    void whatThePlacerSaidOfAWronglyCompletedExamHoldsOnceThatIsTakenBack(String control, StepState state) {
        PerformedView scan = complete(start("A1"));
        accepted(orm(control, ANN, "A1"));
        reopenings.unlink(scan.id(), WHY);
        assertThat(step("A1").state()).isEqualTo(state);
    }

    @Test
    void aDraftAboutUnlinkedImagesSaysSo() {
        complete(start("A1"));
        bean(Drafts.class).save(exam("A1"), 0, "Tumour.");
        reopenings.reopen(step, null, WHY);
        assertThat(bean(ReportViews.class).draft(exam("A1")).orElseThrow().text())
                .startsWith("[Written before")
                .endsWith("Tumour.");
    }
}
