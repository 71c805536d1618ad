package org.gantryris.hl7.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.hl7.Samples.SITE;
import static org.gantryris.hl7.Samples.error;
import static org.gantryris.hl7.Samples.local;
import static org.gantryris.hl7.Samples.message;
import static org.gantryris.hl7.Samples.segment;

import java.time.Duration;
import org.gantryris.order.OrderRequest;
import org.gantryris.order.StepRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AppointmentMappingTest {
    private static final String SCH = "SCH||APP1";

    private static OrderRequest request(String... segments) {
        return new AppointmentMapping(message("SIU^S12", segments), SITE).request();
    }

    private static StepRequest step(String... segments) {
        return request(segments).procedures().get(0).steps().get(0);
    }

    @ParameterizedTest
    @CsvSource({"SCH|PLACERS|OWN, OWN", "SCH|PLACERS, PLACERS"})
    void theIdIsTheSchedulersOrElseThePlacers(String sch, String id) {
        assertThat(request(sch).numbers().appointment().value()).isEqualTo(id);
    }

    @Test
    void anAppointmentNeedsAnId() {
        assertThat(error(() -> request("AIS|1||KNEE"))).startsWith("100 SCH");
        assertThat(error(() -> request("SCH|"))).startsWith("101 SCH-1");
    }

    @Test
    void eachServiceIsAProcedure() {
        assertThat(request(SCH, "AIS|1||KNEE", "AIS|2||HAND").procedures())
                .extracting(procedure -> procedure.codes().get(0).value())
                .containsExactly("KNEE", "HAND");
    }

    @Test
    void aResourceNamesTheStation() {
        assertThat(step(SCH, "AIS|1||KNEE", "AIG|1||MR 1").stations()).containsExactly("MR1");
    }

    @ParameterizedTest
    @CsvSource({"45, min, 45", "1.5, h, 90", "1200, s, 20", "30, '', 30", "1800, '', 30"})
    void aDurationWithoutAUnitIsMinutesUnlessItIsLarge(String amount, String unit, int minutes) {
        assertThat(step(SCH, segment("AIS", 3, "KNEE", 7, amount, 8, unit)).duration())
                .hasMinutes(minutes);
    }

    @Test
    void theTimingGivesStartAndEnd() {
        assertThat(step(segment("SCH", 2, "APP1", 11, "^^^204202010800^204202010820")))
                .extracting(StepRequest::start, StepRequest::duration)
                .containsExactly(local("2042-02-01T08:00"), Duration.ofMinutes(20));
    }

    @ParameterizedTest
    @CsvSource({"long, min, 102 AIS-7", "2, weeks, 103 AIS-8"})
    void aBadDurationIsRefusedAtItsField(String amount, String unit, String refusal) {
        assertThat(error(() -> request(SCH, segment("AIS", 3, "KNEE", 7, amount, 8, unit))))
                .startsWith(refusal);
    }
}
