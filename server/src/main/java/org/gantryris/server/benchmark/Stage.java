package org.gantryris.server.benchmark;

import java.time.Duration;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * What a part measures on.
 *
 * @param steps how many of the department's steps are loaded
 * @param repeat how often each piece of work is timed
 */
record Stage(
        Server server,
        Destinations destinations,
        Department department,
        int steps,
        int repeat,
        Duration loadTime,
        Consumer<String> out) {
    boolean hasHistory() {
        return steps > department.current();
    }

    boolean isLast() {
        return steps == department.total();
    }

    void print(String format, Object... values) {
        out.accept(String.format(Locale.ROOT, format, values).stripTrailing());
    }

    static String verdict(boolean met) {
        return met ? "met" : "missed";
    }
}
