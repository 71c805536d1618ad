package org.gantryris.web.commands;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gantryris.web.faces.Input;
import org.junit.jupiter.api.Test;

class EntryFormTest {
    private static EntryForm over(Map<String, ?> entry) {
        return new EntryForm("Edit", entry);
    }

    @Test
    void keysWithoutAFieldStay() {
        EntryForm form = over(Map.of("code", "HEAD", "steps", List.of(Map.of("modality", "CT", "minutes", "15"))));

        form.text("steps.0.minutes", "Minutes", 6).setValue("20");

        assertThat(form.read())
                .isEqualTo(Map.of("code", "HEAD", "steps", List.of(Map.of("modality", "CT", "minutes", "20"))));
    }

    @Test
    void anEmptyFieldOrAnUntickedBoxRemovesItsKey() {
        EntryForm form = over(Map.of("name", "CT 1", "tls", "true"));

        form.text("name", "Name", 6).setValue(" ");
        form.field("tls", "TLS", "checkbox", 6).setChecked(false);

        assertThat(form.read()).isEmpty();
    }

    @Test
    void aListIsTypedWithCommas() {
        EntryForm form = over(Map.of("send", List.of("mpps", "study-events")));
        Input send = form.list("send", "Send", 6);
        assertThat(send.getValue()).isEqualTo("mpps, study-events");

        send.setValue("mpps ,visit-events");

        assertThat(form.read()).isEqualTo(Map.of("send", List.of("mpps", "visit-events")));
    }

    @Test
    void theEleventhItemComesAfterTheSecond() {
        Map<String, Object> entry = Map.of(
                "steps",
                IntStream.range(0, 11).mapToObj(i -> Map.of("minutes", "" + i)).toList());

        assertThat(over(entry).read()).isEqualTo(entry);
    }

    @Test
    void aChoiceUnderstandsTheFilesOtherSpellings() {
        EntryForm form = over(Map.of("mpps", "No"));

        form.choice("mpps", "MPPS", 6, "true", "false");

        assertThat(form.read()).isEqualTo(Map.of("mpps", "false"));
    }

    @Test
    void aForgottenGroupIsGone() {
        EntryForm form = over(Map.of("name", "CT 1", "hours", Map.of("mon", "08:00-16:00")));

        form.forget("hours");

        assertThat(form.read()).containsOnlyKeys("name");
    }
}
