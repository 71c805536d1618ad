package org.gantryris.server;

import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the operator reads while a node runs. */
record Console(PrintWriter out) {

    void say(String line) {
        out.println(line);
        out.flush();
    }

    void progress(String text) {
        say("  " + text);
    }

    void notice(String text) {
        say("\n*** " + text + "\n");
    }

    /** A peer's text must not steer the terminal. */
    static String printable(String text) {
        return text.replaceAll("\\p{Cc}", " ");
    }

    void table(List<String> headings, List<List<String>> rows) {
        List<List<String>> all =
                Stream.concat(Stream.of(headings), rows.stream()).toList();
        String format = IntStream.range(0, headings.size())
                .map(column -> all.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(1))
                .mapToObj(width -> "%-" + width + "s")
                .collect(Collectors.joining("  "));
        all.forEach(row -> say(printable(format.formatted(row.toArray())).stripTrailing()));
    }
}
