package org.gantryris.server.benchmark;

import java.io.IOException;
import java.sql.SQLException;

/** One kind of work that is measured: first with the current steps alone, then again with the history. */
interface Part {
    /** As {@code --parts} names it. */
    String name();
    /** Prints its figures. A wrong answer fails the benchmark, here or at its end. */
    void measure(Stage stage) throws IOException, InterruptedException, SQLException;

    /** Throws if an answer was wrong that did not spoil the other measurements. */
    default void conclude() {}
}
