package org.gantryris.scenarios.desk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.Map;
import org.gantryris.common.Change;
import org.gantryris.common.Refusal;
import org.gantryris.correction.CodeChanges;
import org.gantryris.correction.Reopenings;
import org.gantryris.order.StepActions;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.gantryris.schedule.Bookings;
import org.gantryris.schedule.PatientCalls;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.SetUp;
import org.gantryris.site.file.CatalogueCsv;
import org.gantryris.site.file.Section;
import org.junit.jupiter.api.Test;

/** What a hurried desk does by halves, or twice. */
class SlipsTest extends ExamScenario {
    private final Exam exam = Exam.of("Abel^Ann").placeOn(this);

    @Test
    void anImportKeepsWhatItsSheetHasNoColumnFor() {
        setUp(
                Section.PROCEDURES,
                "{'code': 'CTC', 'contrast': 'Iohexol', 'preparation': 'Fast', 'steps': [{'modality': 'CT', 'minutes': 15, 'protocols': [{'code': 'P1'}]}]}");
        bean(SetUp.class)
                .importCatalogue(
                        new CatalogueCsv("code;name;modality;minutes;preparation\nCTC;Chest;CT;25;\n".getBytes(UTF_8)));
        CatalogueProcedure imported = site().procedure("CTC").orElseThrow();
        assertThat(List.of(imported.name(), imported.contrast(), imported.preparation()))
                .containsExactly("Chest", "Iohexol", "");
        assertThat(imported.steps().get(0).duration()).hasMinutes(25);
        assertThat(imported.steps().get(0).protocols()).hasSize(1);
    }

    @Test
    void anArrivalForSeveralExamsIsUndoneWholeOrNotAtAll() {
        Exam second = exam.another().placeOn(this);
        List<StepView> before = List.of(step(exam), step(second));
        before.forEach(step -> bean(StepActions.class).arrive(step.id(), null));
        Map<Long, StepView> after =
                bean(StepViews.class).byId(before.stream().map(StepView::id).toList());
        perform(second, StepStatus.STARTED);
        refused(Refusal.Reason.CONFLICT, () -> bean(Reopenings.class).undoAll(before, after, "Undone"));
        assertThat(status(exam)).isEqualTo("ARRIVED");
    }

    @Test
    void aPatientWhoWasReachedIsRungAgainAfterAnotherMove() {
        PatientCalls calls = bean(PatientCalls.class);
        book("2031-03-04T10:00");
        calls.add(step(exam));
        book("2031-03-04T11:00");
        calls.record(calls.list(ALL).get(0).id(), true, "");
        book("2031-03-05T09:00");
        assertThat(calls.list(ALL))
                .extracting(PatientCalls.Call::reached, PatientCalls.Call::formerStart)
                .containsExactly(tuple(false, local("2031-03-04T11:00")));
    }

    @Test
    void aChangeThatWouldCostTheSlotCanBeAskedAboutFirst() {
        setUp(Section.PROCEDURES, "{'code': 'LONG', 'steps': [{'modality': 'CT', 'minutes': 90}]}");
        book("2031-03-04T10:00");
        bean(Bookings.class)
                .book(step(Exam.of("Boyd^Bob").placeOn(this)).id(), null, "CT1", local("2031-03-04T11:00"), null);
        refused(
                Refusal.Reason.CONFLICT,
                () -> bean(CodeChanges.class).changeInSlot(key(exam), "LONG", Change.keep(), "Wrong exam"));
        assertThat(step(exam).reserved()).isTrue();
        assertThat(step(exam).procedure().code().value()).isEqualTo("CTHEAD");
    }

    private void book(String time) {
        bean(Bookings.class).book(step(exam).id(), null, "CT1", local(time), null);
    }
}
