package org.gantryris.figures;

import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.AboutNobody;
import org.gantryris.common.Csv;
import org.gantryris.store.Row;
import org.jspecify.annotations.Nullable;

/** One table of numbers. The chart shows its first column of values. */
@AboutNobody
public record Figure(Kind kind, String title, List<String> headings, List<Line> lines) {
    public enum Kind {
        VOLUME,
        STATION_USE,
        WAITING_TIME,
        NO_SHOWS,
        DOSE,
        TURNAROUND,
        BACKLOG,
        ACKNOWLEDGEMENT
    }

    /** A value is null where nothing was measured. */
    public record Line(String label, List<@Nullable BigDecimal> values) {
        static Line read(Row row) throws SQLException {
            List<@Nullable BigDecimal> values = new ArrayList<>();
            for (int column = 2; column <= row.result().getMetaData().getColumnCount(); column++) {
                values.add(row.result().getBigDecimal(column));
            }
            return new Line(row.result().getString(1), values);
        }
    }

    /** Of one column of values. */
    public long total(int column) {
        return lines.stream()
                .flatMap(line -> Stream.ofNullable(line.values().get(column)))
                .mapToLong(BigDecimal::longValue)
                .sum();
    }

    public String csv() {
        Stream<Stream<String>> rows = lines.stream()
                .map(line -> Stream.concat(
                        Stream.of(Csv.text(line.label())),
                        line.values().stream().map(value -> value == null ? "" : value.toPlainString())));
        return Stream.concat(Stream.of(headings.stream().map(Csv::text)), rows)
                .map(Csv::line)
                .collect(Collectors.joining("", Csv.BYTE_ORDER_MARK, ""));
    }
}
