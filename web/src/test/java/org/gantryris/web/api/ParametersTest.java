package org.gantryris.web.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import jakarta.ws.rs.QueryParam;
import java.lang.annotation.Annotation;
import java.time.Instant;
import java.time.LocalDate;
import org.gantryris.common.Refusal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParametersTest {
    private enum Side {
        LEFT,
        RIGHT
    }

    /** Stands for a route, whose parameter has the annotation. */
    private interface Route {
        void get(@QueryParam("key") String value);
    }

    private static Object convert(Class<?> type, String text) {
        Annotation[] annotations = Route.class.getDeclaredMethods()[0].getParameterAnnotations()[0];
        return new Parameters().getConverter(type, type, annotations).fromString(text);
    }

    @Test
    void readsEachTypeThatRoutesTake() {
        assertThat(convert(int.class, "7")).isEqualTo(7);
        assertThat(convert(Long.class, "7")).isEqualTo(7L);
        assertThat(convert(Side.class, "left")).isEqualTo(Side.LEFT);
        assertThat(convert(LocalDate.class, "2030-01-31")).isEqualTo(LocalDate.of(2030, 1, 31));
        assertThat(convert(Instant.class, null)).isNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"2030-01-31T09:30:00+01:00", "2030-01-31T09:30:00 01:00", "2030-01-31T08:30Z"})
    void aTimeHasAnOffsetWhosePlusMayArriveAsASpace(String text) {
        assertThat(convert(Instant.class, text)).isEqualTo(Instant.parse("2030-01-31T08:30:00Z"));
    }

    @ParameterizedTest
    @CsvSource({
        "int, 3000000000, a whole number",
        "long, seven, a whole number",
        "java.time.LocalDate, 2030-02-30, a date such as",
        "java.time.LocalDate, +10000-01-01, in the years 1 to 9999",
        "java.time.Instant, 2030-01-31T09:30, a time with its offset",
        "java.time.Instant, 1899-01-31T09:30Z, in the years 1900 to 9000"
    })
    void aBadValueIsRefusedByName(Class<?> type, String text, String wanted) {
        Refusal refusal = catchThrowableOfType(Refusal.class, () -> convert(type, text));

        assertThat(refusal).hasMessageStartingWith("key must be " + wanted).hasMessageContaining(text);
        assertThat(refusal.reason()).isEqualTo(Refusal.Reason.INVALID);
        assertThat(refusal.subject()).isEqualTo("key");
    }

    @Test
    void aBadChoiceListsTheGoodOnes() {
        assertThatThrownBy(() -> convert(Side.class, "up")).hasMessage("key must be one of LEFT, RIGHT, not \"up\"");
    }

    @Test
    void aMissingValueIsNamed() {
        assertThatThrownBy(() -> Parameters.required("start", null)).hasMessage("The request needs start");
        assertThatThrownBy(() -> Parameters.body(null)).hasMessage("The request needs a JSON body");
    }
}
