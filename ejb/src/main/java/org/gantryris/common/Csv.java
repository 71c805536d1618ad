package org.gantryris.common;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/** CSV as spreadsheets open it. */
public final class Csv {
    /** Without it, spreadsheets guess the encoding. */
    public static final String BYTE_ORDER_MARK = "\uFEFF";

    private Csv() {}

    public static String line(Stream<String> cells) {
        return cells.collect(Collectors.joining(",", "", "\r\n"));
    }

    /** A spreadsheet runs a cell that begins like a formula, quoted or not; an apostrophe keeps it text. */
    public static String text(String cell) {
        return "\"" + (cell.matches("(?s)\\s*[-=+@＝＋－＠].*|[\t\r].*") ? "'" : "") + cell.replace("\"", "\"\"") + "\"";
    }
}
