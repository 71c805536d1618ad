package org.gantryris.web.faces;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One field of a {@link Form}. It keeps what was typed, whether that is valid or not. */
public final class Input {
    private final String name;
    private final String label;
    private final String type;
    private final List<jakarta.faces.model.SelectItem> options = new ArrayList<>();
    private final List<String> suggestions = new ArrayList<>();
    private final String initial;
    private String value;
    private String hint = "";
    private String error = "";
    private int width = 6;

    /** The type is that of an HTML input, or lines, choice, radio, or choices, whose value has a line for each. */
    Input(String name, String label, String type, String value) {
        this.name = name;
        this.label = label;
        this.type = type;
        this.value = value;
        initial = value;
    }

    public Input option(String key, String text) {
        options.add(new jakarta.faces.model.SelectItem(key, text));
        return this;
    }

    public Input hint(String text) {
        hint = text;
        return this;
    }

    /** In twelfths of the dialog. */
    public Input width(int twelfths) {
        width = twelfths;
        return this;
    }

    public String getName() {
        return name;
    }

    public String getLabel() {
        return label;
    }

    public String getType() {
        return type;
    }

    public List<jakarta.faces.model.SelectItem> getOptions() {
        return options;
    }

    public String getHint() {
        return hint;
    }

    public int getWidth() {
        return width;
    }

    public String getError() {
        return error;
    }

    void setError(String error) {
        this.error = error;
    }

    public String getValue() {
        return value;
    }

    public void setValue(@Nullable String value) {
        this.value = requireNonNullElse(value, "");
    }

    public boolean isChecked() {
        return value.matches("(?i)true|yes");
    }

    public void setChecked(boolean checked) {
        value = String.valueOf(checked);
    }

    /** Texts that the browser offers while the user types. */
    public Input suggest(List<String> texts) {
        suggestions.addAll(texts);
        return this;
    }

    public List<String> getSuggestions() {
        return suggestions;
    }

    public String[] getSelected() {
        return value.lines().toArray(String[]::new);
    }

    public void setSelected(String[] selected) {
        value = String.join("\n", selected);
    }

    boolean isChanged() {
        return type.equals("checkbox")
                ? isChecked() != initial.matches("(?i)true|yes")
                : !value.lines().toList().equals(initial.lines().toList());
    }
}
