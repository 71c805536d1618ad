package org.gantryris.web.faces;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.gantryris.common.Refusal;
import org.jspecify.annotations.Nullable;

/** What a dialog shows: warnings, fields, things to choose from, and what its main button does. */
public final class Form {
    private final String title;
    private final String subject;
    private final List<String> warnings = new ArrayList<>();
    private final List<Input> inputs = new ArrayList<>();
    private final List<Choice> choices = new ArrayList<>();
    private String text = "";
    private String refusal = "";
    private String submitLabel = "";
    private Runnable submit = () -> {};

    /** A button of its own. An aside stands beside the main button. */
    public record Choice(int number, String label, String note, boolean aside, Runnable action) {}

    /** The subject says whom or what the dialog is about. */
    public Form(String title, String subject) {
        this.title = title;
        this.subject = subject;
    }

    public Form warn(List<String> more) {
        warnings.addAll(more);
        return this;
    }

    public Form say(String sentence) {
        text = sentence;
        return this;
    }

    public Input ask(String name, String label, String type, @Nullable Object value) {
        Input input = new Input(name, label, type, Objects.toString(value, "")).width(type.equals("lines") ? 12 : 6);
        inputs.add(input);
        return input;
    }

    public Form offer(String label, String note, Runnable action) {
        choices.add(new Choice(choices.size(), label, note, false, action));
        return this;
    }

    public Form aside(String label, Runnable action) {
        choices.add(new Choice(choices.size(), label, "", true, action));
        return this;
    }

    public Form onSubmit(String label, Runnable action) {
        submitLabel = label;
        submit = action;
        return this;
    }

    public String value(String name) {
        return inputs.stream()
                .filter(input -> input.getName().equals(name))
                .findFirst()
                .map(input -> input.getType().equals("password")
                        ? input.getValue()
                        : input.getValue().replace("\r\n", "\n").strip())
                .orElse("");
    }

    public LocalDate date(String name) {
        return parseDate(name, value(name));
    }

    public Instant instant(String date, String time, ZoneId zone) {
        LocalDate day = date(date);
        if (!value(time).matches("([01]\\d|2[0-3]):[0-5]\\d")) {
            throw new Refusal(Refusal.Reason.INVALID, time, "invalid-time", "Give a time such as 09:30");
        }
        return day.atTime(LocalTime.parse(value(time))).atZone(zone).toInstant();
    }

    static LocalDate parseDate(String name, String text) {
        try {
            return LocalDate.parse(text.matches("\\d{4}-.*") ? text : "");
        } catch (DateTimeException e) {
            throw new Refusal(Refusal.Reason.INVALID, name, "invalid-date", "Give a date that exists");
        }
    }

    /** Marks the field that the subject names, or else the whole form. Of several such fields, one that the message quotes. */
    public Form refuse(String about, String message) {
        inputs.stream()
                .filter(input ->
                        input.getName().equals(about) || input.getName().endsWith("." + about))
                .min(Comparator.comparing(
                        input -> !(message.contains("\"" + input.getValue().strip() + "\"")
                                || (input.getValue().isBlank() && message.contains(" needs ")))))
                .ifPresentOrElse(input -> input.setError(message), () -> refusal = message);
        return this;
    }

    void clearErrors() {
        refusal = "";
        inputs.forEach(input -> input.setError(""));
    }

    Runnable submitAction() {
        return submit;
    }

    public String getTitle() {
        return title;
    }

    public String getSubject() {
        return subject;
    }

    public String getText() {
        return text;
    }

    public String getRefusal() {
        return refusal;
    }

    public String getSubmitLabel() {
        return submitLabel;
    }

    public List<String> getWarnings() {
        return warnings;
    }

    public List<Input> getInputs() {
        return inputs;
    }

    public List<Choice> getChoices() {
        return choices;
    }
}
