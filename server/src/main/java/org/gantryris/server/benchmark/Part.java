package org.gantryris.server.benchmark;

import java.io.IOException;
import java.sql.SQLException;

/** One kind of work that is measured: first with the current steps alone, then again with the history. */
interface Part {
    /** As {@code --parts} names it. */
    String name();
    /** Prints its figures. A wrong answer ends the benchmark, since its time would mean nothing. */
    void measure(Stage stage) throws IOException, InterruptedException, SQLException;
}
