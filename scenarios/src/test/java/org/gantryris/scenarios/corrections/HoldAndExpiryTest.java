package org.gantryris.scenarios.corrections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import org.gantryris.common.ValueChange;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.history.Event;
import org.gantryris.order.StepExpiry;
import org.gantryris.order.StepState;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.schedule.Slots;
import org.gantryris.schedule.Warnings;
import org.junit.jupiter.api.Test;

class HoldAndExpiryTest extends Mistakes {
    private final long step = order(ANN, "A1").id();

    @Test
    void aHoldIsAStateOfItsOwnAndOnlyAReleaseLiftsIt() {
        accepted(orm("HD", ANN, "A1"));
        assertThat(accepted(orm("XO", ANN, "A1", 36, "203103051000"))).contains("stays on hold");
        accepted(orm("NW", ANN, "A1"));
        accepted(message(
                "SIU^S12", "SCH|AP1" + "|".repeat(25) + "PLA1", ANN, "AIS|1||CTHEAD|203103061000", "AIG|1||CT1"));
        assertThat(step("A1"))
                .extracting(StepView::state, StepView::status)
                .containsExactly(StepState.ON_HOLD, StepStatus.ORDERED);
        assertThat(onWorklist()).isEmpty();
        assertThat(bean(Slots.class).waiting(null, ALL)).hasSize(1);
        assertThat(bean(Slots.class).fitting("CT1", NOW, 5)).isEmpty();

        accepted(orm("RL", ANN, "A1"));

        assertThat(onWorklist()).containsExactly("A1 ANN");
        assertThat(step("A1").start()).isEqualTo("2031-03-06T09:00:00Z");
    }

    @Test
    void aWrongEntryOnAScannerDoesNotLiftAHold() {
        accepted(orm("HD", ANN, "A1"));
        String uid = start("A1");
        assertThat(kinds()).containsExactly(ExceptionCase.Kind.PERFORMED_ON_HOLD);
        discontinue(uid, "110514");
        assertThat(step("A1").state()).isEqualTo(StepState.ON_HOLD);
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void aHoldThatComesDuringAWrongStartHoldsAfterIt() {
        String uid = start("A1");
        accepted(orm("HD", ANN, "A1"));
        discontinue(uid, "110514");
        assertThat(step("A1").state()).isEqualTo(StepState.ON_HOLD);
    }

    @Test
    void theDeskIsWarnedAndMayBookAHeldOrder() {
        accepted(orm("HD", ANN, "A1"));
        assertThat(bean(Warnings.class).of(step).value()).anyMatch(warning -> warning.contains("on hold"));
        bookings.book(step, null, "CT1", NOW.plusSeconds(3600), null);
        assertThat(entry("A1", Event.BOOKED).changes()).contains(new ValueChange("state", "ON_HOLD", "SCHEDULED"));
    }

    @Test
    void anExpiredStepIsNoLongerOpenUntilSomethingChangesIt() {
        clock.advance(site().settings().stepExpiry().plusMinutes(1));
        assertThat(onWorklist()).as("even before the sweep").isEmpty();
        deliver();
        bean(StepExpiry.class).sweep(site());

        assertThat(step("A1"))
                .extracting(StepView::state, StepView::status)
                .containsExactly(StepState.EXPIRED, StepStatus.SCHEDULED);
        assertThat(sql.number("select count(*) from scheduled_step where status = 'SCHEDULED'"))
                .isZero();
        assertThat(exceptions())
                .extracting(ExceptionCase::kind, ExceptionCase::severity)
                .containsExactly(tuple(ExceptionCase.Kind.EXPIRED_STEP, ExceptionCase.Severity.LOW));
        assertThat(sql.number("select count(*) from outbox")).isZero();

        accepted(orm("XO", ANN, "A1", 13, "Still wanted"));
        assertThat(onWorklist()).containsExactly("A1 ANN");
        assertThat(exceptions()).isEmpty();
    }
}
