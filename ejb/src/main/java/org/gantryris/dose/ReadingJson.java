package org.gantryris.dose;

import static java.util.Objects.requireNonNull;

import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.gantryris.common.Identifier;
import org.gantryris.common.PlainJson;
import org.gantryris.performed.Performance;
import org.gantryris.store.Row;
import org.jspecify.annotations.Nullable;

/** A reading as it is stored. */
final class ReadingJson {
    private ReadingJson() {}

    static String write(DoseReading reading) {
        Map<String, Object> json = new HashMap<>();
        json.put("issuer", reading.patient().id().issuer());
        json.put("name", reading.patient().name());
        json.put("born", Objects.toString(reading.patient().birthDate(), ""));
        json.put("sex", Objects.toString(reading.patient().sex(), ""));
        json.put("device", reading.device());
        json.put("start", Objects.toString(reading.start(), ""));
        json.put("written", Objects.toString(reading.written(), ""));
        json.put("totals", reading.totals().plain());
        json.put("statedEvents", reading.statedEvents());
        json.put("events", reading.events().stream().map(ReadingJson::plain).toList());
        return PlainJson.write(json);
    }

    private static Map<String, Object> plain(DoseEvent event) {
        return Map.of(
                "uid",
                event.uid(),
                "start",
                Objects.toString(event.start(), ""),
                "type",
                event.type(),
                "protocol",
                event.protocol(),
                "region",
                event.region(),
                "nuclide",
                event.nuclide(),
                "kvp",
                event.kvp(),
                "thicknessMm",
                event.thicknessMm(),
                "amounts",
                event.amounts().plain(),
                "alert",
                event.alert());
    }

    static DoseReading read(Row row) throws SQLException {
        Map<String, Object> json = PlainJson.readObject(row.text("reading"));
        String born = text(json, "born");
        return new DoseReading(
                row.text("study_uid"),
                row.text("performed_uid"),
                row.text("accession_number"),
                new Performance.NamedPatient(
                        new Identifier(row.text("patient_id"), text(json, "issuer")),
                        text(json, "name"),
                        born.isEmpty() ? null : LocalDate.parse(born),
                        text(json, "sex")),
                text(json, "device"),
                time(json, "start"),
                time(json, "written"),
                Amounts.ofPlain(json.get("totals")),
                Integer.parseInt(text(json, "statedEvents")),
                ((List<?>) requireNonNull(json.get("events")))
                        .stream().map(event -> event((Map<?, ?>) event)).toList(),
                row.text("unread"));
    }

    private static DoseEvent event(Map<?, ?> json) {
        return new DoseEvent(
                text(json, "uid"),
                time(json, "start"),
                text(json, "type"),
                text(json, "protocol"),
                text(json, "region"),
                text(json, "nuclide"),
                text(json, "kvp"),
                text(json, "thicknessMm"),
                Amounts.ofPlain(json.get("amounts")),
                text(json, "alert"));
    }

    private static String text(Map<?, ?> json, String key) {
        return Objects.toString(json.get(key), "");
    }

    private static @Nullable Instant time(Map<?, ?> json, String key) {
        return text(json, key).isEmpty() ? null : Instant.parse(text(json, key));
    }
}
