package org.gantryris.server;

import java.io.PrintWriter;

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
}
