package org.gantryris.fhir.rest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parameters of a URL, in their order. */
public record Query(List<Parameter> parameters) {
    private static final int MOST_VALUES = 200;

    /** They say how to write the answer, and any request may have them. */
    private static final Set<String> OF_FORMAT = Set.of("_format", "_pretty");

    public record Parameter(String name, String value) {
        /** Commas mean "or". The escapes stay, for {@link Token}. */
        public List<String> alternatives() {
            List<String> values = split(value, ',');
            if (values.contains("")) {
                throw new FhirError(400, "The parameter " + name + " has an empty value");
            }
            return values;
        }
    }

    /** A null system stands for any and an empty one for none; a null code stands for any. */
    public record Token(@Nullable String system, @Nullable String code) {
        public static Token of(String value) {
            List<String> parts = split(value, '|');
            if (parts.size() > 2 || value.equals("|")) {
                throw new FhirError(400, "\"" + value + "\" is no token");
            }
            String code = unescaped(parts.get(parts.size() - 1));
            return new Token(parts.size() == 1 ? null : unescaped(parts.get(0)), code.isEmpty() ? null : code);
        }

        public boolean fits(@Nullable String otherSystem, String otherCode) {
            return (system == null || system.equals(requireNonNullElse(otherSystem, "")))
                    && (code == null || code.equals(otherCode));
        }
    }

    /** Also takes a whole URL, which some clients give as a condition. */
    public static Query of(String encoded) {
        List<Parameter> parameters = Stream.of(
                        encoded.replaceFirst("^[^=?]*\\?", "").split("&"))
                .filter(pair -> !pair.isEmpty())
                .map(pair -> pair.split("=", 2))
                .map(pair -> new Parameter(decoded(pair[0]), pair.length == 1 ? "" : decoded(pair[1])))
                .filter(parameter -> !OF_FORMAT.contains(parameter.name()))
                .toList();
        if (parameters.stream()
                        .mapToInt(parameter -> split(parameter.value(), ',').size())
                        .sum()
                > MOST_VALUES) {
            throw new FhirError(400, "A search has at most " + MOST_VALUES + " values");
        }
        return new Query(parameters);
    }

    public static Query of(String name, String value) {
        return new Query(List.of(new Parameter(name, value)));
    }

    static String decoded(String text) {
        try {
            return URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException e) {
            throw new FhirError(400, "A percent sign is not followed by two hexadecimal digits");
        }
    }

    private static List<String> split(String value, char separator) {
        List<String> parts = new ArrayList<>();
        int start = 0;
        boolean escaped = false;
        for (int i = 0; i < value.length(); i++) {
            if (!escaped && value.charAt(i) == separator) {
                parts.add(value.substring(start, i));
                start = i + 1;
            }
            escaped = !escaped && value.charAt(i) == '\\';
        }
        parts.add(value.substring(start));
        return parts;
    }

    public static String unescaped(String value) {
        return value.replaceAll("\\\\([\\\\,|$])", "$1");
    }

    public List<String> values(String name) {
        return parameters.stream()
                .filter(each -> each.name().equals(name))
                .map(Parameter::value)
                .toList();
    }

    public Optional<String> value(String name) {
        return values(name).stream().reduce((earlier, later) -> later);
    }

    public Query without(Set<String> names) {
        return new Query(
                parameters.stream().filter(each -> !names.contains(each.name())).toList());
    }

    public Query with(String name, Object value) {
        return new Query(Stream.concat(
                        without(Set.of(name)).parameters().stream(), Stream.of(new Parameter(name, value.toString())))
                .toList());
    }

    public String encoded() {
        return parameters.stream()
                .map(each -> URLEncoder.encode(each.name(), UTF_8) + "=" + URLEncoder.encode(each.value(), UTF_8))
                .collect(Collectors.joining("&"));
    }
}
