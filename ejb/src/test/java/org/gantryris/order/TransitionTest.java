package org.gantryris.order;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gantryris.order.Exams.NOW;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TransitionTest {
    private static final Path MANUAL = Path.of("../docs/lifecycle.md");

    /** The entity's methods that insist on their transition; the others do nothing where theirs is not open. */
    private static final Map<Transition, Consumer<ScheduledStep>> COMMANDS = Map.of(
            Transition.BOOK, step -> step.schedule(NOW, NOW),
            Transition.UNBOOK, step -> step.awaitBooking(NOW),
            Transition.ARRIVE, step -> step.arrive(NOW),
            Transition.MISS, step -> step.noShow(NOW),
            Transition.EXPIRE, step -> step.expire(NOW),
            Transition.PERFORM, step -> step.perform(Transition.PERFORM, StepState.COMPLETED, NOW, null, NOW),
            Transition.RECORD, step -> step.perform(Transition.RECORD, StepState.STARTED, NOW, null, NOW),
            Transition.CANCEL, step -> step.abandon(NOW),
            Transition.REINSTATE, step -> step.reinstate(NOW),
            Transition.REOPEN, step -> step.reopen(NOW, ZoneOffset.UTC));

    @ParameterizedTest
    @EnumSource
    void aStepFollowsTheTableAndARefusalChangesNothing(StepState state) {
        COMMANDS.forEach((transition, command) -> {
            ScheduledStep step = Exams.step(state);
            if (transition.leaves(state)) {
                command.accept(step);
                assertThat(transition.reaches(step.state()))
                        .as("%s from %s", transition, state)
                        .isTrue();
            } else {
                assertThatThrownBy(() -> command.accept(step))
                        .as("%s from %s", transition, state)
                        .hasMessageContaining("status is " + state);
                assertThat(step.takeChanges()).isEmpty();
            }
        });
    }

    @ParameterizedTest
    @CsvSource({
        "ORDERED, ON_HOLD, CANCELLED",
        "ON_HOLD, ON_HOLD, CANCELLED",
        "SCHEDULED, ON_HOLD, CANCELLED",
        "ARRIVED, ON_HOLD, CANCELLED",
        "EXPIRED, ON_HOLD, CANCELLED",
        "NO_SHOW, ON_HOLD, CANCELLED",
        "STARTED, STARTED, DISCONTINUED",
        "COMPLETED, COMPLETED, COMPLETED",
        "DISCONTINUED, DISCONTINUED, DISCONTINUED",
        "CANCELLED, CANCELLED, CANCELLED"
    })
    void thePlacerUndoesNothingThatWasDone(StepState state, StepState afterHold, StepState afterCancel) {
        ScheduledStep held = Exams.step(state);
        held.hold(NOW);
        assertThat(held.state()).isEqualTo(afterHold);
        ScheduledStep cancelled = Exams.step(state);
        cancelled.cancel(NOW);
        assertThat(cancelled.state()).isEqualTo(afterCancel);
    }

    @ParameterizedTest
    @CsvSource({
        "ON_HOLD, ON_HOLD",
        "CANCELLED, CANCELLED",
        "ORDERED, ORDERED",
        "SCHEDULED, SCHEDULED",
        "ARRIVED, ARRIVED",
        "EXPIRED, SCHEDULED"
    })
    void aWrongStartThatIsTakenBackLeavesNoTrace(StepState before, StepState after) {
        ScheduledStep step = Exams.step(before);
        Instant start = step.start();
        step.perform(Transition.RECORD, StepState.STARTED, NOW.plusSeconds(60), "CT1", NOW);
        step.reopen(NOW, ZoneOffset.UTC);
        assertThat(step.state()).isEqualTo(after);
        assertThat(step.start()).isEqualTo(start);
        assertThat(step.procedure().hasBegun()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"ON_HOLD, ORDERED", "EXPIRED, SCHEDULED"})
    void theReleasedStatusKeepsItsValues(StepState state, StepStatus status) {
        ScheduledStep step = Exams.step(state);
        assertThat(step.status()).isEqualTo(status);
        assertThat(step.procedure().status()).hasToString(status.name());
    }

    @ParameterizedTest
    @EnumSource
    void theManualHasTheTable(Transition transition) throws IOException {
        assertThat(Files.readString(MANUAL))
                .contains("| `%s` | %s | %s |"
                        .formatted(transition, states(transition::leaves), states(transition::reaches)));
    }

    @Test
    void everyArrowOfTheDiagramIsInTheTable() throws IOException {
        List<MatchResult> arrows = Pattern.compile("(\\w+) --> (\\w+): (\\w+)")
                .matcher(Files.readString(MANUAL))
                .results()
                .toList();
        assertThat(arrows).isNotEmpty().allSatisfy(arrow -> {
            Transition transition = Transition.valueOf(arrow.group(3).toUpperCase(Locale.ROOT));
            assertThat(transition.leaves(StepState.valueOf(arrow.group(1)))
                            && transition.reaches(StepState.valueOf(arrow.group(2))))
                    .as(arrow.group())
                    .isTrue();
        });
    }

    private static String states(Predicate<StepState> wanted) {
        return Stream.of(StepState.values())
                .filter(wanted)
                .map(state -> state.name().toLowerCase(Locale.ROOT).replace('_', ' '))
                .collect(Collectors.joining(", "));
    }
}
