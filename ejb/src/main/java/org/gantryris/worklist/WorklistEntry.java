package org.gantryris.worklist;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Code;
import org.gantryris.common.DetailsJson;
import org.gantryris.common.Mentions;
import org.gantryris.common.PlainJson;
import org.jspecify.annotations.Nullable;

/** The values of one step that a query asked for. */
public final class WorklistEntry implements AboutPatients {
    private final Map<Field, Integer> columns;
    private final @Nullable Object[] values;

    WorklistEntry(Map<Field, Integer> columns, ResultSet row) throws SQLException {
        this.columns = columns;
        values = new Object[columns.size()];
        for (Map.Entry<Field, Integer> column : columns.entrySet()) {
            values[column.getValue()] = read(column.getKey().type(), row, column.getValue() + 1);
        }
    }

    /** The field as texts; a number is one, in plain decimals. */
    @SuppressWarnings("unchecked")
    public List<String> texts(Field field) {
        Object value = value(field);
        return value == null ? List.of() : value instanceof String text ? List.of(text) : (List<String>) value;
    }

    public String text(Field field) {
        List<String> texts = texts(field);
        return texts.isEmpty() ? "" : texts.get(0);
    }

    public List<Code> codes(Field field) {
        Object json = value(field);
        return json == null ? List.of() : DetailsJson.codes(PlainJson.read((String) json));
    }

    public @Nullable LocalDate date(Field field, ZoneId zone) {
        Object value = value(field);
        return value instanceof Instant instant ? LocalDate.ofInstant(instant, zone) : (LocalDate) value;
    }

    public @Nullable LocalTime time(Field field, ZoneId zone) {
        Object value = value(field);
        return value instanceof Instant instant ? LocalTime.ofInstant(instant, zone) : (LocalTime) value;
    }

    /** Every entry has it. */
    public Instant start() {
        return (Instant) requireNonNull(value(Field.START));
    }

    public long patientKey() {
        return Long.parseLong(text(Field.PATIENT_KEY));
    }

    private @Nullable Object value(Field field) {
        return values[requireNonNull(columns.get(field), "the field was not asked for")];
    }

    private static @Nullable Object read(Field.Type type, ResultSet row, int column) throws SQLException {
        return switch (type) {
            case TEXT, NAME, NUMBER, CODES -> row.getString(column);
            case DATE -> row.getObject(column, LocalDate.class);
            case TIME -> row.getObject(column, LocalTime.class);
            case INSTANT -> {
                OffsetDateTime time = row.getObject(column, OffsetDateTime.class);
                yield time == null ? null : time.toInstant();
            }
            case LIST -> {
                java.sql.Array array = row.getArray(column);
                yield array == null ? null : List.of((String[]) array.getArray());
            }
        };
    }

    @Override
    public void mention(Mentions mentions) {
        mentions.patient(patientKey());
    }
}
