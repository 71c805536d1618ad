package org.gantryris.site.file;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.gantryris.common.Texts;
import org.jspecify.annotations.Nullable;

/** One value of the set-up with the place where it was written. Every scalar is text until a reader asks for more. */
final class Setting {
    private final String place;
    private final String key;
    private final Object value;
    private final Set<String> asked = new LinkedHashSet<>();

    /** The value is a string, a list of settings, or a map of them. */
    Setting(String place, String key, Object value) {
        this.place = place;
        this.key = key;
        this.value = value;
    }

    /** From maps, lists and scalars that have no place in a file. */
    static Setting of(String key, Object plain) {
        if (plain instanceof Map<?, ?> map) {
            Map<String, Setting> children = new LinkedHashMap<>();
            map.forEach((name, child) ->
                    children.put(name.toString(), of(name.toString(), requireNonNullElse((Object) child, ""))));
            return new Setting("", key, children);
        }
        if (plain instanceof List<?> list) {
            return new Setting(
                    "",
                    key,
                    list.stream()
                            .map(item -> of(key, requireNonNullElse((Object) item, "")))
                            .toList());
        }
        return new Setting("", key, plain.toString());
    }

    Object plain() {
        if (value instanceof Map<?, ?>) {
            return plainMap();
        }
        return value instanceof List<?> ? list().stream().map(Setting::plain).toList() : text();
    }

    Map<String, Object> plainMap() {
        Map<String, Object> plain = new LinkedHashMap<>();
        children().forEach((name, child) -> plain.put(name, child.plain()));
        return plain;
    }

    SiteFileException mistake(String what) {
        String sentence = place.isEmpty() ? what : place + ": " + what;
        return new SiteFileException(key, sentence.replaceAll("\\p{Cntrl}", " ") + ".");
    }

    SiteFileException mustBe(String what) {
        return mistake(key + " must be " + what + (value instanceof String text ? ", not \"" + text + "\"" : ""));
    }

    private boolean isBlank() {
        return value instanceof String text && text.isBlank();
    }

    @SuppressWarnings("unchecked")
    Map<String, Setting> children() {
        if (value instanceof Map<?, ?>) {
            return (Map<String, Setting>) value;
        }
        if (isBlank()) {
            return Map.of();
        }
        throw mustBe("keys with values");
    }

    Optional<Setting> find(String name) {
        asked.add(name);
        return Optional.ofNullable(children().get(name)).filter(child -> !child.isBlank());
    }

    Setting get(String name) {
        return find(name).orElseThrow(() -> {
            // A misspelt key is the likelier cause, and its line the more useful one.
            for (Setting child : children().values()) {
                if (child.key.equalsIgnoreCase(name) && !child.key.equals(name)) {
                    return child.mistake("\"" + child.key + "\" must be spelt " + name);
                }
            }
            return new Setting(place, name, "").mistake("this entry of " + key + " needs " + name);
        });
    }

    /** A mapping that may be left out as a whole. */
    Setting group(String name) {
        return find(name).orElseGet(() -> new Setting(place, name, Map.of()));
    }

    /** Refuses the keys that no reader asked for, since a misspelt key would be a setting silently lost. */
    void refuseOtherKeys() {
        children().forEach((name, child) -> {
            if (!asked.contains(name)) {
                throw child.mistake(
                        "\"" + name + "\" is not a key of " + key + " (its keys are " + String.join(", ", asked) + ")");
            }
        });
    }

    /** A single value counts as a list of one. */
    @SuppressWarnings("unchecked")
    List<Setting> list() {
        return value instanceof List<?> ? (List<Setting>) value : List.of(this);
    }

    List<Setting> list(String name) {
        return find(name).map(Setting::list).orElse(List.of());
    }

    String text() {
        if (value instanceof String text && text.indexOf(0) < 0) {
            return text.strip();
        }
        throw mustBe("a single text");
    }

    String text(String name, String fallback) {
        return find(name).map(Setting::text).orElse(fallback);
    }

    String matching(String pattern, String description) {
        if (!text().matches(pattern)) {
            throw mustBe(description);
        }
        return text();
    }

    /** A word that only an adapter can judge, such as a character set. */
    String word(Vocabulary vocabulary, Vocabulary.Kind kind) {
        vocabulary.objection(kind, text()).ifPresent(objection -> {
            throw mistake("\"" + text() + "\" " + objection);
        });
        return text();
    }

    @Nullable
    String word(String key, Vocabulary vocabulary, Vocabulary.Kind kind) {
        return find(key).map(setting -> setting.word(vocabulary, kind)).orElse(null);
    }

    int number(int least, int most) {
        String description = "a whole number from " + least + " to " + most;
        int number = Integer.parseInt(matching("\\d{1,9}", description));
        if (number < least || number > most) {
            throw mustBe(description);
        }
        return number;
    }

    int number(String name, int least, int most, int fallback) {
        return find(name).map(child -> child.number(least, most)).orElse(fallback);
    }

    boolean flag(String name) {
        return find(name)
                .map(child ->
                        child.matching("(?i)true|false|yes|no", "true or false").matches("(?i)true|yes"))
                .orElse(false);
    }

    /** The constant WALK_IN is written walk-in. */
    <E extends Enum<E>> E choice(Class<E> type) {
        List<String> words = new ArrayList<>();
        for (E constant : type.getEnumConstants()) {
            String word = constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
            if (word.equalsIgnoreCase(text())) {
                return constant;
            }
            words.add(word);
        }
        throw mustBe("one of " + String.join(", ", words));
    }

    <E extends Enum<E>> E choice(String name, E fallback) {
        return find(name)
                .map(child -> child.choice(fallback.getDeclaringClass()))
                .orElse(fallback);
    }

    /** Only of a file that is being read: what is stored must load whatever it holds. */
    Setting withinLimits() {
        int limit = key.equals("text") ? Texts.LONGEST_REPORT : Texts.LONGEST;
        if (value instanceof String text && text.length() > limit) {
            throw mistake(key + " has more than " + limit + " characters");
        }
        if (value instanceof Map<?, ?>) {
            children().values().forEach(Setting::withinLimits);
        }
        if (value instanceof List<?>) {
            list().forEach(Setting::withinLimits);
        }
        return this;
    }
}
