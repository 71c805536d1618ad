package org.gantryris.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.gantryris.common.Refusal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProblemTest {
    @ParameterizedTest
    @CsvSource({
        "INVALID, 400",
        "MISSING, 400",
        "FORBIDDEN, 403",
        "UNKNOWN, 404",
        "DUPLICATE, 409",
        "CONFLICT, 409",
        "DOUBTFUL_PATIENT, 409",
        "THROTTLED, 429"
    })
    void eachReasonHasItsStatus(Refusal.Reason reason, int status) {
        assertThat(Problem.of(new Refusal(reason, "", "some-code", "No")).status())
                .isEqualTo(status);
    }

    @Test
    void aRefusalGivesProgramsItsFieldCodeAndArguments() {
        Refusal refusal = new Refusal(Refusal.Reason.CONFLICT, "start", "taken", "%s is taken", "CT1");

        assertThat(Problem.of(refusal).members())
                .isEqualTo(Map.of(
                        "title",
                        "Conflict",
                        "status",
                        409,
                        "detail",
                        "CT1 is taken",
                        "field",
                        "start",
                        "code",
                        "taken",
                        "arguments",
                        List.of("CT1")));
    }

    @Test
    void emptyMembersAreLeftOut() {
        assertThat(new Problem(404, "No such page").members()).containsOnlyKeys("title", "status", "detail");
    }

    @Test
    void aFaultOfOursTellsNothingOfItsCause() {
        Problem problem = Problem.of(new IllegalStateException("Abel^Ann"));

        assertThat(problem.status()).isEqualTo(500);
        assertThat(problem.detail()).doesNotContain("Abel");
    }

    @Test
    void aDatabaseThatIsAwayIsWorthAnotherTry() {
        assertThat(Problem.of(new IllegalStateException(new SQLException("Gone", "08006")))
                        .status())
                .isEqualTo(503);
    }
}
