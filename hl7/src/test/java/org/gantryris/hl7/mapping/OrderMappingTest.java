package org.gantryris.hl7.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.hl7.Samples.SITE;
import static org.gantryris.hl7.Samples.error;
import static org.gantryris.hl7.Samples.local;
import static org.gantryris.hl7.Samples.message;
import static org.gantryris.hl7.Samples.segment;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.gantryris.common.Change;
import org.gantryris.order.Priority;
import org.gantryris.order.ProcedureRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OrderMappingTest {
    private static List<OrderMapping> orders(String... segments) {
        return OrderMapping.of(message("OMI^O23", segments), SITE);
    }

    private static List<ProcedureRequest> procedures(String... segments) {
        return orders(segments).get(0).request().procedures();
    }

    /** Each order's placer number and the codes that it asks for. */
    private static List<String> outline(String... segments) {
        return orders(segments).stream()
                .map(OrderMapping::request)
                .map(order -> order.numbers().placer().value()
                        + order.procedures().stream()
                                .map(procedure -> " " + procedure.codes().get(0).value())
                                .collect(Collectors.joining()))
                .toList();
    }

    @Test
    void aRequestBelongsToTheOrderBeforeIt() {
        assertThat(outline("ORC|NW|1", "OBR|1|||HEAD", "OBR|2|||KNEE", "ORC|NW|2", "OBR|1|||HAND"))
                .containsExactly("1 HEAD KNEE", "2 HAND");
    }

    @Test
    void aRequestThatNamesItsOrderMayStandAnywhere() {
        assertThat(outline("ORC|NW|1", "ORC|NW|2", "OBR|1|2||HAND", "OBR|1|1||HEAD"))
                .containsExactly("1 HEAD", "2 HAND");
    }

    @Test
    void requestsWithTheirOwnNumbersUnderOneOrcAreSeparateOrders() {
        assertThat(outline("ORC|NW", "OBR|1|1||HEAD", "OBR|2|2||KNEE")).containsExactly("1 HEAD", "2 KNEE");
    }

    @Test
    void theIpcsOfOneStudyAreItsSteps() {
        assertThat(procedures("ORC|NW|1", "OBR|1|||PETCT", "IPC|A1||1.2.3|ONE|CT", "IPC|A1||1.2.3|TWO|PT"))
                .singleElement()
                .satisfies(procedure -> {
                    assertThat(procedure.accessionNumber()).isEqualTo("A1");
                    assertThat(procedure.studyUid()).isEqualTo("1.2.3");
                    assertThat(procedure.steps())
                            .extracting(step -> step.stepId() + " " + step.modality())
                            .containsExactly("ONE CT", "TWO PT");
                });
    }

    @ParameterizedTest
    @CsvSource({"RP1, S1, 1, is taken once", "RP1, '', 1, is taken once", "'', '', 2, counts as a further exam"})
    void aRepeatedRequestIsOneExamIfItsIdsSaySo(String procedureId, String stepId, int exams, String warning) {
        String request = segment("OBR", 1, 1, 4, "HEAD", 18, "A1", 19, procedureId, 20, stepId);
        String again = request.replace("OBR|1|", "OBR|2|");
        List<String> warnings = new ArrayList<>();

        List<OrderMapping> orders =
                OrderMapping.of(message("ORM^O01", "ORC|NW|1", request, "ORC|NW|1", again), SITE, warnings::add);

        assertThat(orders.get(0).request().procedures()).hasSize(exams);
        assertThat(warnings).containsExactly("OBR number 2 repeats an earlier one, and " + warning);
    }

    @Test
    void requestsThatDifferOnlyInTheirTimeOrStudyAreNoRepeat() {
        String request = segment("OBR", 4, "HEAD", 19, "RP1");

        assertThat(procedures("ORC|NW|1", request, "ZDS|1.2.3", request, "ZDS|1.2.4"))
                .hasSize(2);
        assertThat(procedures("ORC|NW|1|||||^^^204003040900", request, "ORC|NW|1|||||^^^204003041200", request))
                .hasSize(2);
    }

    @Test
    void aStepIdIsUsedOnceInAStudy() {
        assertThat(error(() -> orders("ORC|NW|1", "OBR|1|||PETCT", "IPC|A1||1.2.3|ONE", "IPC|A1||1.2.3|ONE")))
                .startsWith("205")
                .contains("used twice");
    }

    @ParameterizedTest
    @CsvSource({"S, STAT", "A, HIGH", "R, ROUTINE"})
    void theTimingGivesPriorityAndStart(String written, Priority priority) {
        ProcedureRequest procedure = procedures(
                        "ORC|NW|1", segment("TQ1", 7, "204003040910", 9, written), "OBR|1|||HEAD")
                .get(0);

        assertThat(procedure.priority()).isEqualTo(Change.to(priority));
        assertThat(procedure.steps().get(0).start()).isEqualTo(local("2040-03-04T09:10"));
    }

    @Test
    void anOrderNeedsAnOrcAndANumber() {
        assertThat(error(() -> orders("OBR|1|||HEAD"))).startsWith("100 ORC");
        assertThat(error(() -> procedures("ORC|NW", "OBR|1|||HEAD"))).startsWith("101 ORC-2");
    }

    @Test
    void aBadTimeDoesNotStopACancel() {
        OrderMapping order = orders("ORC|CA|1", segment("OBR", 4, "HEAD", 18, "A1", 36, "noon"))
                .get(0);

        assertThat(error(order::request)).startsWith("102 OBR-36");
        assertThat(order.reference().procedures().get(0).accessionNumber()).isEqualTo("A1");
    }
}
