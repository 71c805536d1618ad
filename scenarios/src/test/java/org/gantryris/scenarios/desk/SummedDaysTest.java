package org.gantryris.scenarios.desk;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import org.gantryris.common.Uids;
import org.gantryris.correction.Reopenings;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.figures.Figure;
import org.gantryris.figures.Figures;
import org.gantryris.figures.Summing;
import org.gantryris.order.StepActions;
import org.gantryris.performed.PerformedLinks;
import org.gantryris.report.Findings;
import org.gantryris.report.Reports;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.junit.jupiter.api.Test;

/** A figure is the same from the kept sums as from the steps, whatever comes late. */
class SummedDaysTest extends ExamScenario {
    private static final LocalDate DAY = LocalDate.of(2031, 3, 3);
    private static final String WHY = "A slip";

    private final Exam exam = Exam.of("Abel^Ann").placeOn(this);
    private final Exam other = Exam.of("Boyd^Bob").placeOn(this);
    private final String performedUid = Uids.next();

    /** Arrives at nine, begins ten minutes later, and ends at half past. */
    SummedDaysTest() {
        bean(StepActions.class).arrive(step(exam).id(), null);
        clock.advance(Duration.ofMinutes(10));
        begin(performedUid, begun(exam));
        clock.advance(Duration.ofMinutes(20));
    }

    private void complete() {
        amend(performedUid, ended("COMPLETED", 1).setString(Tag.IMAGE_AND_FLUOROSCOPY_AREA_DOSE_PRODUCT, "12.5"));
    }

    private void sum() {
        bean(Summing.class).catchUp(site());
    }

    private void fiveDaysPass() {
        clock.advance(Duration.ofDays(5));
        sum();
        assertThat(sql.number("select count(*) from step_sum")).isPositive();
    }

    private List<String> lines(Figure.Kind kind) {
        return bean(Figures.class)
                .of(kind, DAY.minusDays(1), DAY.plusDays(9))
                .csv()
                .lines()
                .skip(1)
                .toList();
    }

    /** Before the chore has caught up, and after. */
    private void assertLines(Figure.Kind kind, String... expected) {
        assertThat(lines(kind)).containsExactly(expected);
        sum();
        assertThat(sql.number("select count(*) from changed_time")).isZero();
        assertThat(lines(kind)).containsExactly(expected);
    }

    @Test
    void aPastDayIsReadFromItsSums() {
        complete();
        fiveDaysPass();
        assertLines(Figure.Kind.WAITING_TIME, "\"CT 1\",10,10,1");

        sql.update("update step_sum set completed = 70 * completed");

        assertThat(lines(Figure.Kind.VOLUME)).containsExactly("\"2031-03-03\",70,0,2");
    }

    @Test
    void aLateEndCounts() {
        fiveDaysPass();
        assertLines(Figure.Kind.DOSE);

        complete();

        assertThat(lines(Figure.Kind.VOLUME)).containsExactly("\"2031-03-03\",1,0,2");
        assertLines(Figure.Kind.DOSE, "\"Head CT\",12.5,,,1");
    }

    @Test
    void aLateReportCounts() {
        complete();
        fiveDaysPass();
        assertLines(Figure.Kind.TURNAROUND);

        sign(exam, Findings.Status.APPROVED, "Normal.");

        assertLines(Figure.Kind.TURNAROUND, "\"All\",120.0,120.0,1", "\"ROUTINE\",120.0,120.0,1");
    }

    @Test
    void aWithdrawnReportDoesNotCountAndItsSuccessorDoes() {
        complete();
        sign(exam, Findings.Status.APPROVED, "Another patient's.");
        fiveDaysPass();

        bean(Reports.class).withdraw(key(exam), WHY);
        assertLines(Figure.Kind.TURNAROUND);

        sign(exam, Findings.Status.APPROVED, "Normal.");
        assertLines(Figure.Kind.TURNAROUND, "\"All\",120.0,120.0,1", "\"ROUTINE\",120.0,120.0,1");
    }

    @Test
    void aCorrectionCountsAndSoDoesItsUndoing() {
        complete();
        fiveDaysPass();
        long performed = performed(exam).get(0).id();

        bean(Reopenings.class).unlink(performed, WHY);
        assertThat(lines(Figure.Kind.VOLUME)).containsExactly("\"2031-03-03\",0,0,2");
        assertLines(Figure.Kind.DOSE);

        bean(PerformedLinks.class).link(performed, step(other).id(), site());
        assertLines(Figure.Kind.DOSE, "\"Head CT\",12.5,,,1");
    }

    @Test
    void aStepThatMovesLeavesItsDay() {
        fiveDaysPass();

        take(other.order("XO", 27, "^^^203103101000"));

        assertLines(Figure.Kind.VOLUME, "\"2031-03-03\",0,0,1", "\"2031-03-10\",0,0,1");
    }

    @Test
    void theSumsOfAnotherTimeZoneAreNotUsed() {
        complete();
        fiveDaysPass();

        sql.update(
                "update site set definition = jsonb_set(definition, '{timeZone}', '\"Pacific/Honolulu\"'), version = nextval('site_version')");

        assertLines(Figure.Kind.VOLUME, "\"2031-03-02\",1,0,2");
    }
}
