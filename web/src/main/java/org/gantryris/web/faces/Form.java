package org.gantryris.web.faces;

import java.math.BigDecimal;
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
import org.gantryris.common.Texts;
import org.jspecify.annotations.Nullable;

/** What a dialog shows: warnings, fields, things to choose from, and what its main button does. */
public final class Form {
    private final String title;
    private final String subject;
    private final List<String> warnings = new ArrayList<>();
    private final List<Input> inputs = new ArrayList<>();
    private final List<Choice> choices = new ArrayList<>();
    private final List<Group> groups = new ArrayList<>(List.of(new Group("", false, new ArrayList<>())));
    private @Nullable Grid grid;
    private @Nullable Comparison comparison;
    private String text = "";
    private String refusal = "";
    private String submitLabel = "";
    private Runnable submit = () -> {};

    /** A button of its own. */
    public record Choice(int number, String label, String note, Place place, Runnable action) {}

    public enum Place {
        LIST,
        /** Beside the main button. */
        ASIDE,
        ABOVE_GRID,
        GRID
    }

    /** Fields under a heading. A folded group opens when one of them is refused. */
    public record Group(String title, boolean folded, List<Input> inputs) {
        public boolean open() {
            return !folded
                    || inputs.stream().anyMatch(input -> !input.getError().isEmpty());
        }
    }

    /** Choices laid out in rows and columns. */
    public record Grid(List<String> headings, List<GridRow> rows) {}

    public record GridRow(String heading, List<Cell> cells) {}

    public record Cell(List<Choice> choices, List<String> notes) {}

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
        groups.get(groups.size() - 1).inputs().add(input);
        return input;
    }

    /** The fields that are asked from now on stand under this heading. */
    public Form group(String heading, boolean folded) {
        groups.add(new Group(heading, folded, new ArrayList<>()));
        return this;
    }

    public Choice choice(String label, String note, Place place, Runnable action) {
        Choice choice = new Choice(choices.size(), label, note, place, action);
        choices.add(choice);
        return choice;
    }

    public Form offer(String label, String note, Runnable action) {
        choice(label, note, Place.LIST, action);
        return this;
    }

    public Form aside(String label, Runnable action) {
        choice(label, "", Place.ASIDE, action);
        return this;
    }

    public Form show(Grid laidOut) {
        grid = laidOut;
        return this;
    }

    public Form show(Comparison sides) {
        comparison = sides;
        return this;
    }

    /** Takes over what the user had changed in an earlier copy of this form. */
    void keepChangesOf(Form earlier) {
        earlier.inputs.stream()
                .filter(Input::isChanged)
                .forEach(typed -> inputs.stream()
                        .filter(input -> input.getName().equals(typed.getName()))
                        .forEach(input -> input.setValue(typed.getValue())));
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
                .map(typed -> Texts.typed(name, typed))
                .orElse("");
    }

    public boolean isChecked(String name) {
        return value(name).equals("true");
    }

    /** Null if the field is empty. */
    public @Nullable BigDecimal decimal(String name) {
        if (!value(name).matches("(\\d{1,9}([.,]\\d{1,2})?)?")) {
            throw new Refusal(Refusal.Reason.INVALID, name, "invalid-number", "Give a number, such as 80 or 7.5");
        }
        return value(name).isEmpty() ? null : new BigDecimal(value(name).replace(',', '.'));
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

    public List<Choice> choicesIn(String place) {
        return choices.stream()
                .filter(choice -> choice.place().name().equals(place))
                .toList();
    }

    public List<Group> getGroups() {
        return groups.stream().filter(group -> !group.inputs().isEmpty()).toList();
    }

    public int indexOf(Input input) {
        return inputs.indexOf(input);
    }

    public @Nullable Grid getGrid() {
        return grid;
    }

    public @Nullable Comparison getComparison() {
        return comparison;
    }
}
