package org.gantryris.web.commands;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gantryris.site.Modalities;
import org.gantryris.site.Site;
import org.gantryris.site.Station;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Input;

/** A form over one entry of the set-up. A field is named by its path, such as steps.0.minutes; keys without a field stay. */
final class EntryForm {
    final Form form;

    /** The entry's scalars and lists of scalars, by path. */
    private final Map<String, Object> values = new LinkedHashMap<>();

    private final Set<String> lists = new HashSet<>();

    EntryForm(String title, Map<String, ?> entry) {
        form = new Form(title, "");
        flatten("", entry);
    }

    private void flatten(String path, Object value) {
        if (value instanceof Map<?, ?> map) {
            map.forEach((key, child) -> flatten(path + "." + key, child));
        } else if (value instanceof List<?> list && list.stream().anyMatch(Map.class::isInstance)) {
            IntStream.range(0, list.size()).forEach(i -> flatten(path + "." + i, list.get(i)));
        } else {
            values.put(path.substring(1), value);
        }
    }

    /** Sets what a field will show. */
    void preset(String path, String value) {
        values.put(path, value);
    }

    void forget(String key) {
        values.keySet().removeIf(path -> path.startsWith(key + "."));
    }

    Input field(String path, String label, String type, int width) {
        Object value = values.get(path);
        return form.ask(
                        path,
                        label,
                        type,
                        value instanceof List<?> list
                                ? list.stream()
                                        .map(Object::toString)
                                        .collect(Collectors.joining(type.matches("choices|lines") ? "\n" : ", "))
                                : value)
                .width(width);
    }

    Input text(String path, String label, int width) {
        return field(path, label, "text", width);
    }

    /** It is never shown, and stays if nothing is typed. */
    void secret(String path, String label, int width) {
        form.ask(path, label, "password", "").width(width).hint(values.containsKey(path) ? "Unchanged" : "");
    }

    Input list(String path, String label, int width) {
        lists.add(path);
        return text(path, label, width);
    }

    /** A list whose items may have commas. */
    Input lines(String path, String label) {
        lists.add(path);
        return field(path, label, "lines", 12);
    }

    /** The first word is the default. */
    void choice(String path, String label, int width, String... words) {
        values.computeIfPresent(
                path,
                (key, word) -> word.toString()
                        .toLowerCase(Locale.ROOT)
                        .replaceFirst("^yes$", "true")
                        .replaceFirst("^no$", "false"));
        Input input = field(path, label, "choice", width);
        Arrays.stream(words)
                .forEach(word -> input.option(word, word.equals("true") ? "yes" : word.equals("false") ? "no" : word));
    }

    /** The entry as it is typed now. */
    Map<String, Object> read() {
        Map<String, Object> typed = new LinkedHashMap<>(values);
        for (Input input : form.getInputs()) {
            String value = form.value(input.getName());
            if (value.isEmpty() && input.getType().equals("password")) {
                continue;
            }
            if (input.getType().equals("choices")) {
                typed.compute(
                        input.getName(),
                        (key, stored) -> value.isEmpty() ? null : value.lines().toList());
            } else if (value.isEmpty() || (input.getType().equals("checkbox") && !input.isChecked())) {
                typed.remove(input.getName());
            } else {
                typed.put(
                        input.getName(),
                        lists.contains(input.getName())
                                ? List.of(value.split(input.getType().equals("lines") ? "\\s*\\n\\s*" : " *, *"))
                                : value);
            }
        }
        return nest(typed);
    }

    private static Map<String, Object> nest(Map<String, Object> flat) {
        Map<String, Object> nested = new LinkedHashMap<>();
        Map<String, Map<String, Object>> groups =
                new TreeMap<>(Comparator.comparing(String::length).thenComparing(Comparator.naturalOrder()));
        flat.forEach((path, value) -> {
            String[] parts = path.split("\\.", 2);
            if (parts.length == 1) {
                nested.put(path, value);
            } else {
                groups.computeIfAbsent(parts[0], key -> new LinkedHashMap<>()).put(parts[1], value);
            }
        });
        groups.forEach((key, group) -> {
            Map<String, Object> children = nest(group);
            nested.put(
                    key,
                    children.keySet().stream().allMatch(child -> child.matches("\\d+"))
                            ? List.copyOf(children.values())
                            : children);
        });
        return nested;
    }

    /** A stored value that is none of the options stays among them. */
    Input pick(String path, String label, int width, Map<String, String> options) {
        Input input = field(path, label, "choice", width);
        options.forEach(input::option);
        return options.containsKey(input.getValue()) ? input : input.option(input.getValue(), input.getValue());
    }

    /** Several of the options. */
    void pickSome(String path, String label, Map<String, String> options) {
        Input input = field(path, label, "choices", 12);
        options.forEach(input::option);
        Stream.of(input.getSelected())
                .filter(stored -> !options.containsKey(stored))
                .forEach(stored -> input.option(stored, stored));
    }

    void modality(String path, String label, int width, Site site) {
        Map<String, String> options = new LinkedHashMap<>(Map.of("", ""));
        Stream.of(
                        "CT Computed tomography",
                        "MR Magnetic resonance",
                        "DX Digital X-ray",
                        "CR X-ray with cassettes",
                        "US Ultrasound",
                        "MG Mammography",
                        "RF Fluoroscopy",
                        "XA Angiography",
                        "NM Nuclear medicine",
                        "PT PET",
                        "BMD Bone density")
                .forEach(line -> options.put(line.split(" ", 2)[0], line.replaceFirst(" ", " · ")));
        Stream.concat(site.stations().stream().map(Station::modality), Modalities.ofDicom().stream())
                .forEach(term -> options.putIfAbsent(term, term));
        values.computeIfPresent(path, (key, written) -> Modalities.term(written.toString()));
        pick(path, label, width, options);
    }
}
