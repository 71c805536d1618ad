package org.gantryris.web.faces;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.common.Refusal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormTest {
    private static final ZoneId ZONE = ZoneId.of("Europe/Berlin");

    private final Form form = new Form("Book", "");

    private Instant start(String day, String time) {
        form.ask("day", "Day", "date", day);
        form.ask("time", "Time", "time", time);
        return form.instant("day", "time", ZONE);
    }

    @Test
    void typedTextIsTidiedButAPasswordIsNot() {
        form.ask("note", "Note", "lines", " one\r\ntwo ");
        form.ask("secret", "Password", "password", " with spaces ");

        assertThat(Stream.of("note", "secret", "absent").map(form::value))
                .containsExactly("one\ntwo", " with spaces ", "");
    }

    @Test
    void aDayAndATimeAreTheSites() {
        assertThat(start("2030-07-01", "09:30")).isEqualTo("2030-07-01T07:30:00Z");
    }

    @ParameterizedTest
    @CsvSource({
        "2030-02-30, 09:30, day",
        "+10000-01-01, 09:30, day",
        "'', 09:30, day",
        "2030-07-01, 24:00, time",
        "2030-07-01, 9.30, time"
    })
    void aBadDayOrTimeIsRefusedAtItsField(String day, String time, String field) {
        assertThat(catchThrowableOfType(Refusal.class, () -> start(day, time)).subject())
                .isEqualTo(field);
    }

    @Test
    void aRefusalMarksItsFieldOrElseTheFormUntilItIsCleared() {
        Input name = form.ask("name", "Name", "text", "");

        form.refuse("name", "Give a name").refuse("version", "Too late");
        assertThat(List.of(name.getError(), form.getRefusal())).containsExactly("Give a name", "Too late");

        form.clearErrors();
        assertThat(List.of(name.getError(), form.getRefusal())).containsOnly("");
    }

    @ParameterizedTest
    @CsvSource({"long, \"long\" is not a number", "'', A step needs minutes"})
    void ofSeveralFieldsTheOneThatTheMessageIsAboutIsMarked(String typed, String message) {
        form.ask("steps.0.minutes", "Minutes", "text", "15");
        form.ask("steps.1.minutes", "Minutes", "text", typed);

        form.refuse("minutes", message);

        assertThat(form.getInputs()).extracting(Input::getError).containsExactly("", message);
    }
}
