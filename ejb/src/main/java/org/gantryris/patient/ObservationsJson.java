package org.gantryris.patient;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.PlainJson;

/** The stored form of a patient's {@link Observation}s. The values themselves are {@link Details}, which SQL matches. */
final class ObservationsJson {
    static final String NONE = "{}";

    private ObservationsJson() {}

    /** One for each observed value of the details, with what the first of the stored texts that has it says. */
    static List<Observation> read(Details details, String... stored) {
        List<Observation> known =
                Stream.of(stored).flatMap(ObservationsJson::parse).toList();
        return Observation.KINDS.stream()
                .flatMap(kind -> details.list(kind).stream()
                        .map(value -> known.stream()
                                .filter(each -> each.isOf(kind, value))
                                .findFirst()
                                .orElseGet(() -> new Observation(kind, value, null, "", "", null, false))))
                .toList();
    }

    static String write(List<Observation> observations) {
        Map<String, List<Map<String, String>>> json = new LinkedHashMap<>();
        observations.stream()
                .filter(each -> each.at() != null)
                .forEach(each -> json.computeIfAbsent(each.kind().name(), kind -> new ArrayList<>())
                        .add(Map.of(
                                "value",
                                each.value(),
                                "severity",
                                Objects.toString(each.severity(), ""),
                                "reaction",
                                each.reaction(),
                                "source",
                                each.source(),
                                "at",
                                String.valueOf(each.at()),
                                "dated",
                                String.valueOf(each.dated()))));
        return json.isEmpty() ? NONE : PlainJson.write(json);
    }

    private static Stream<Observation> parse(String json) {
        if (json.equals(NONE)) {
            return Stream.empty();
        }
        return PlainJson.readObject(json).entrySet().stream()
                .flatMap(kind -> ((List<?>) kind.getValue())
                        .stream().map(item -> parse(Detail.valueOf(kind.getKey()), (Map<?, ?>) item)));
    }

    private static Observation parse(Detail kind, Map<?, ?> item) {
        Function<String, String> text = key -> String.valueOf(item.get(key));
        return new Observation(
                kind,
                text.apply("value"),
                text.apply("severity").isEmpty() ? null : Allergy.Severity.valueOf(text.apply("severity")),
                text.apply("reaction"),
                text.apply("source"),
                Instant.parse(text.apply("at")),
                text.apply("dated").equals("true"));
    }
}
