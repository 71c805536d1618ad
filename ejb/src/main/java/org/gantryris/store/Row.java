package org.gantryris.store;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The current row of a result, in the department's types. */
public final class Row {
    private final ResultSet result;

    Row(ResultSet result) {
        this.result = result;
    }

    /** Empty for null. */
    public String text(String column) throws SQLException {
        return requireNonNullElse(result.getString(column), "");
    }

    public @Nullable String textOrNull(String column) throws SQLException {
        return result.getString(column);
    }

    public List<String> texts(String column) throws SQLException {
        java.sql.Array array = result.getArray(column);
        return array == null ? List.of() : List.of((String[]) array.getArray());
    }

    public List<Long> numbers(String column) throws SQLException {
        return List.of((Long[]) result.getArray(column).getArray());
    }

    public long number(String column) throws SQLException {
        return result.getLong(column);
    }

    public @Nullable Long numberOrNull(String column) throws SQLException {
        long number = result.getLong(column);
        return result.wasNull() ? null : number;
    }

    public @Nullable BigDecimal decimal(String column) throws SQLException {
        return result.getBigDecimal(column);
    }

    public boolean flag(String column) throws SQLException {
        return result.getBoolean(column);
    }

    public byte[] bytes(String column) throws SQLException {
        return result.getBytes(column);
    }

    public List<byte[]> byteArrays(String column) throws SQLException {
        return List.of((byte[][]) result.getArray(column).getArray());
    }

    public Instant instant(String column) throws SQLException {
        return requireNonNull(instantOrNull(column), column);
    }

    public @Nullable Instant instantOrNull(String column) throws SQLException {
        OffsetDateTime time = result.getObject(column, OffsetDateTime.class);
        return time == null ? null : time.toInstant();
    }

    public @Nullable LocalDate date(String column) throws SQLException {
        return result.getObject(column, LocalDate.class);
    }

    /** For readers that go by position, or need another type. */
    public ResultSet result() {
        return result;
    }

    /** A floating-point column, in its shortest decimal form. */
    public @Nullable BigDecimal real(String column) throws SQLException {
        double value = result.getDouble(column);
        return result.wasNull()
                ? null
                : new BigDecimal(BigDecimal.valueOf(value).stripTrailingZeros().toPlainString());
    }
}
