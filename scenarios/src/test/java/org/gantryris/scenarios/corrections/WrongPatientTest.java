package org.gantryris.scenarios.corrections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import org.gantryris.access.Role;
import org.gantryris.common.ValueChange;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.history.Event;
import org.gantryris.order.StepState;
import org.gantryris.order.StepView;
import org.gantryris.performed.PerformedLinks;
import org.gantryris.performed.PerformedView;
import org.gantryris.performed.PerformedViews;
import org.junit.jupiter.api.Test;

class WrongPatientTest extends Mistakes {
    private final StepView anns = order(ANN, "A1");
    private final StepView bobs = order(BOB, "B1");
    private final PerformedLinks links = bean(PerformedLinks.class);

    @Test
    void bobsScanUnderAnnsEntryEndsUpAsBobs() {
        PerformedView scan = complete(start("A1"));
        deliver();

        by(Role.TECHNOLOGIST, () -> reopenings.unlink(scan.id(), "Wrong patient"));

        assertThat(onWorklist()).containsExactly("A1 ANN", "B1 BOB");
        assertThat(bean(ExceptionCases.class)
                        .open(
                                new ExceptionCases.Filter(
                                        exam("A1"), anns.patient().id(), ExceptionCase.Severity.HIGH),
                                ALL))
                .extracting(ExceptionCase::kind, ExceptionCase::subjectId)
                .containsExactly(tuple(ExceptionCase.Kind.UNLINKED, scan.id()));
        assertThat(entry("A1", Event.REOPENED).changes())
                .contains(
                        new ValueChange("state", "COMPLETED", "SCHEDULED"),
                        new ValueChange("performed step " + scan.uid(), "linked", "unlinked"));

        links.link(scan.id(), bobs.id(), site());

        assertThat(onWorklist()).containsExactly("A1 ANN");
        assertThat(exceptions()).isEmpty();
        assertThat(bean(PerformedViews.class).list(PerformedViews.Filter.ofProcedure(exam("A1")), ALL))
                .isEmpty();
        PerformedView linked = bean(PerformedViews.class)
                .list(PerformedViews.Filter.ofProcedure(exam("B1")), ALL)
                .get(0);
        assertThat(linked.series()).isEqualTo(scan.series()).hasSize(1);
        assertThat(linked.dose().doseAreaProduct()).isEqualByComparingTo("12.5");
        assertThat(linked.imageCorrection())
                .contains("1 image in 1 series", "Abel, Ann", anns.procedure().studyUid(), "belong to Boyd, Bob", "B1");
        assertThat(heard("HIS")).containsExactly("OMG SC SC ANN", "OMG SC CM BOB");
        assertThat(heard("STORE")).containsExactly("OMI XO SC ANN", "OMI XO CM BOB");
        assertThat(pacsHeard()).containsExactly("STUDY_UPDATED SCHEDULED ANN", "STUDY_COMPLETED COMPLETED BOB");

        accepted(oru(BOB, "B1", "F", "Bleed."));
        assertThat(served("BOB")).containsExactly("Bleed.");
        assertThat(served("ANN")).isEmpty();
        links.confirmImagesCorrected(scan.id());
        assertThat(bean(PerformedViews.class).withImagesToCorrect(ALL)).isEmpty();
    }

    @Test
    void anUnlinkingByMistakeIsUndoneByLinkingBack() {
        PerformedView scan = complete(start("A1"));
        reopenings.unlink(scan.id(), WHY);
        assertRefused("not-linked", () -> reopenings.unlink(scan.id(), WHY));
        links.link(scan.id(), anns.id(), site());
        assertThat(step("A1").state()).isEqualTo(StepState.COMPLETED);
        assertThat(performed(scan.uid()).imageCorrection()).isEmpty();
    }

    @Test
    void theStepFallsBackToItsOtherPerformedSteps() {
        complete(start("A1"));
        String own = start("A1");
        reopenings.unlink(complete(start("A1")).id(), WHY);
        assertThat(step("A1").state()).isEqualTo(StepState.COMPLETED);

        reopenings.unlink(
                bean(PerformedViews.class)
                        .list(PerformedViews.Filter.ofProcedure(exam("A1")), ALL)
                        .get(1)
                        .id(),
                WHY);
        assertThat(step("A1").state()).isEqualTo(StepState.STARTED);
        assertThat(performed(own).stepIds()).containsExactly(anns.id());
    }

    @Test
    void aReportOnTheImagesIsWithdrawnFirstButWhatCameAfterItJustGoes() {
        PerformedView read = complete(start("A1"));
        accepted(oru(ANN, "A1", "F", "Normal."));
        PerformedView appended = complete(start("A1"));

        reopenings.unlink(appended.id(), WHY);
        assertRefused("report-stands", () -> reopenings.unlink(read.id(), WHY));

        assertThat(served("ANN")).containsExactly("Normal.");
        assertThat(step("A1").state()).isEqualTo(StepState.COMPLETED);
    }

    @Test
    void anOrderThatWasNeverBookedGoesBackToTheWaitingList() {
        order(ANN, "A2", 4, "MRKNEE");
        reopenings.unlink(complete(start("A2")).id(), WHY);
        assertThat(step("A2").state()).isEqualTo(StepState.ORDERED);
        assertThat(step("A2").start()).isNull();
    }
}
