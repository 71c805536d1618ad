package org.gantryris.figures;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.AboutNobody;
import org.jspecify.annotations.Nullable;

/** One table of numbers. The chart shows its first column of values. */
@AboutNobody
public record Figure(Kind kind, String title, List<String> headings, List<Line> lines) {
    public enum Kind {
        VOLUME,
        STATION_USE,
        WAITING_TIME,
        NO_SHOWS,
        DOSE
    }

    /** A value is null where nothing was measured. */
    public record Line(String label, List<@Nullable BigDecimal> values) {}

    /** With a byte-order mark, without which spreadsheets guess the encoding. */
    public String csv() {
        Stream<Stream<String>> rows = lines.stream()
                .map(line -> Stream.concat(
                        Stream.of(text(line.label())),
                        line.values().stream().map(value -> value == null ? "" : value.toPlainString())));
        return Stream.concat(Stream.of(headings.stream().map(Figure::text)), rows)
                .map(row -> row.collect(Collectors.joining(",", "", "\r\n")))
                .collect(Collectors.joining("", "\uFEFF", ""));
    }

    /** A spreadsheet runs a cell that begins like a formula, quoted or not; an apostrophe keeps it text. */
    private static String text(String cell) {
        return "\"" + (cell.matches("(?s)\\s*[-=+@＝＋－＠].*|[\t\r].*") ? "'" : "") + cell.replace("\"", "\"\"") + "\"";
    }
}
