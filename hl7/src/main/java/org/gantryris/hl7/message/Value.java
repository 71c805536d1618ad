package org.gantryris.hl7.message;

import static java.util.Objects.requireNonNullElse;

import ca.uhn.hl7v2.model.Type;
import ca.uhn.hl7v2.util.Terser;
import java.text.Normalizer;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gantryris.common.IdentifierKind;
import org.gantryris.common.Refusal;
import org.gantryris.common.Texts;
import org.jspecify.annotations.Nullable;

/** One repetition of a field. What is absent reads as empty, and so does HL7's null, {@code ""}. */
public final class Value {
    private static final String NULL = "\"\"";

    /** Only these are composed: normalising all text would also replace the variant ideographs in names. */
    private static final Pattern LOOSE_ACCENTS = Pattern.compile("\\p{L}\\p{M}{1,4}");

    private static final char FIRST_ACCENT = '\u0300';

    /** Components and their subcomponents, with the escapes still in them. */
    private final String[][] parts;

    private final Syntax syntax;
    private final Place place;

    Value(@Nullable Type type, Syntax syntax, Place place) {
        this.parts = type == null ? new String[0][] : parts(type);
        this.syntax = syntax;
        this.place = place;
    }

    private static String[][] parts(Type type) {
        String[][] parts = new String[Terser.numComponents(type)][];
        for (int c = 1; c <= parts.length; c++) {
            parts[c - 1] = new String[Terser.numSubComponents(type, c)];
            for (int s = 1; s <= parts[c - 1].length; s++) {
                parts[c - 1][s - 1] =
                        requireNonNullElse(Terser.getPrimitive(type, c, s).getValue(), "");
            }
        }
        return parts;
    }

    public Place place() {
        return place;
    }

    public String text() {
        return text(1, 1);
    }

    public String text(int component) {
        return text(component, 1);
    }

    public String text(int component, int subcomponent) {
        return plain(rawUnstripped(component, subcomponent));
    }

    /** For a component of plain text: an ampersand that the sender failed to escape is part of it. */
    public String component(int component) {
        return plain(rawComponent(component));
    }

    /** For words in a component that may have subcomponents: an ampersand between spaces is one of the words. */
    public String phrase(int component) {
        StringBuilder phrase = new StringBuilder(rawUnstripped(component, 1));
        for (int s = 2;
                rawUnstripped(component, s - 1).endsWith(" ")
                        && rawUnstripped(component, s).startsWith(" ");
                s++) {
            phrase.append('&').append(rawUnstripped(component, s));
        }
        return plain(phrase.toString());
    }

    /** For a field of plain text: delimiters that the sender failed to escape are part of it. */
    public String whole() {
        StringJoiner whole = new StringJoiner("^");
        for (int c = 1; c <= components(); c++) {
            whole.add(rawComponent(c));
        }
        return plain(whole.toString());
    }

    /** The components that have text, joined. */
    public String joined(String separator, int... components) {
        return joined(this::text, separator, components);
    }

    /** As {@link #joined}, each component as a {@link #phrase}. */
    public String phrases(String separator, int... components) {
        return joined(this::phrase, separator, components);
    }

    private static String joined(IntFunction<String> reader, String separator, int... components) {
        StringJoiner joined = new StringJoiner(separator);
        for (int component : components) {
            String text = reader.apply(component);
            if (!text.isEmpty()) {
                joined.add(text);
            }
        }
        return joined.toString();
    }

    /** Whether it holds text. */
    public boolean isPresent() {
        return anyPart(raw -> !raw.isEmpty() && !raw.equals(NULL));
    }

    /** Whether it holds text or a null: either says something about what is stored. */
    public boolean isGiven() {
        return anyPart(raw -> !raw.isEmpty());
    }

    /** This if it holds text, else the other. */
    public Value or(Value other) {
        return isPresent() || (isGiven() && !other.isPresent()) ? this : other;
    }

    /** Checks an identifier that was read from this field. */
    public String checked(IdentifierKind kind, String identifier) {
        try {
            return kind.check(identifier);
        } catch (Refusal refusal) {
            throw Hl7Error.of(refusal, place);
        }
    }

    public String identifier(IdentifierKind kind) {
        return checked(kind, text());
    }

    public Hl7Error error(Hl7Error.Kind kind, String text) {
        return new Hl7Error(kind, place, text);
    }

    int components() {
        return parts.length;
    }

    int subcomponents(int component) {
        return component > parts.length ? 0 : parts[component - 1].length;
    }

    private boolean anyPart(Predicate<String> test) {
        for (int c = 1; c <= components(); c++) {
            for (int s = 1; s <= subcomponents(c); s++) {
                if (test.test(raw(c, s))) {
                    return true;
                }
            }
        }
        return false;
    }

    private String raw(int component, int subcomponent) {
        return rawUnstripped(component, subcomponent).strip();
    }

    private String rawUnstripped(int component, int subcomponent) {
        return subcomponent > subcomponents(component) ? "" : parts[component - 1][subcomponent - 1];
    }

    private String rawComponent(int component) {
        return component > parts.length ? "" : String.join("&", parts[component - 1]);
    }

    private String plain(String raw) {
        if (raw.isEmpty()) {
            return raw;
        }
        String text = raw.strip().equals(NULL) ? "" : tidy(syntax.unescape(raw));
        // An observation may be a report or a document; what it becomes has a limit of its own.
        return place.isObservationValue() ? text : Texts.cut(text);
    }

    /** What looks the same must be the same, or pasted text would make a second patient of one ID. */
    private static String tidy(String text) {
        String plain = text.replace('\0', ' ').replace('\u00A0', ' ').strip();
        for (int i = 0; i < plain.length(); i++) {
            if (plain.charAt(i) >= FIRST_ACCENT) {
                return LOOSE_ACCENTS
                        .matcher(plain)
                        .replaceAll(letter ->
                                Matcher.quoteReplacement(Normalizer.normalize(letter.group(), Normalizer.Form.NFC)));
            }
        }
        return plain;
    }
}
