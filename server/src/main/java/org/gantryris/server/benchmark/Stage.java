package org.gantryris.server.benchmark;

import java.util.function.Consumer;

/**
 * What a part measures on.
 *
 * @param steps how many of the department's steps are loaded
 * @param repeat how often each piece of work is timed
 */
record Stage(Server server, Department department, int steps, int repeat, Consumer<String> out) {
    boolean hasHistory() {
        return steps > department.current();
    }
}
