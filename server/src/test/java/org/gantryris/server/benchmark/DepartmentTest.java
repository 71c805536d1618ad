package org.gantryris.server.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class DepartmentTest {
    private static final LocalDate TODAY = LocalDate.of(2030, 3, 29);
    private final Department department = new Department(1, TODAY, 10_000, 30_000);

    @Test
    void theSeedDecidesTheSteps() {
        assertThat(new Department(1, TODAY, 10_000, 30_000).step(7)).isEqualTo(department.step(7));
        assertThat(new Department(2, TODAY, 10_000, 30_000).step(7)).isNotEqualTo(department.step(7));
    }

    @Test
    void eachOfTwentyStationsHas25StepsADayWithinItsHours() {
        List<Step> steps = department.stepsOn(TODAY);
        assertThat(steps.stream()
                        .collect(Collectors.groupingBy(Step::station, Collectors.counting()))
                        .values())
                .hasSize(20)
                .containsOnly(25L);
        assertThat(steps).allSatisfy(step -> {
            assertThat(step.start()).isAfterOrEqualTo(Instant.parse("2030-03-29T07:00:00Z"));
            assertThat(step.end()).isBeforeOrEqualTo(Instant.parse("2030-03-29T19:30:00Z"));
        });
    }

    @Test
    void noPatientHasTwoStepsAtOnce() {
        assertThat(department.currentSteps().stream()
                        .map(step -> step.patient().key() + " " + step.start())
                        .distinct()
                        .count())
                .isEqualTo(10_000);
    }

    @Test
    void theHistoryIsFinishedAndComesBeforeTheCurrentSteps() {
        Step first = department.step(0);
        assertThat(department.history().toList())
                .hasSize(20_000)
                .allMatch(step ->
                        !step.status().isWaiting() && step.end().isBefore(first.start()) && step.key() < first.key());
    }
}
