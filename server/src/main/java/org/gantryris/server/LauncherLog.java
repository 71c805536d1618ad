package org.gantryris.server;

import java.io.IOException;
import java.nio.file.Path;
import java.util.logging.FileHandler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;

/** Keeps what the launcher and its libraries log, stack traces above all, off the terminal and in launcher.log. */
final class LauncherLog {
    private static final int FILE_SIZE = 5 << 20;

    private LauncherLog() {}

    static void silence() {
        System.setProperty("java.util.logging.SimpleFormatter.format", "%1$tF %1$tT,%1$tL %4$s [%3$s] %5$s%6$s%n");
        LogManager.getLogManager().reset();
    }

    /** The current file is launcher.log.0, the one before it launcher.log.1. */
    static void writeTo(Path logs) throws IOException {
        var file = new FileHandler(logs.toString().replace("%", "%%") + "/launcher.log", FILE_SIZE, 2, true);
        file.setEncoding("UTF-8");
        file.setFormatter(new SimpleFormatter());
        Logger.getLogger("").addHandler(file);
    }

    static void failed(Exception failure) {
        Logger.getLogger(Gantry.class.getName()).log(Level.SEVERE, "The command failed", failure);
    }
}
