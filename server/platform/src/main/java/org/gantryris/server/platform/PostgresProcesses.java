package org.gantryris.server.platform;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Tells the processes of a data folder's PostgreSQL from those of any other, which may run the same programs. */
final class PostgresProcesses {
    private PostgresProcesses() {}

    /** The folder is the data folder's "postgresql". */
    static boolean belongsTo(ProcessHandle process, Path folder) {
        ProcessHandle.Info info = process.info();
        String command = info.command().orElse("");
        if (command.startsWith(folder + "/programs/")) {
            return true;
        }
        return command.matches(".*/(postgres|initdb)( \\(deleted\\))?")
                && (info.commandLine().orElse("").contains(" " + folder + "/") || worksIn(process, folder));
    }

    /** A server's children show no arguments. Only Linux tells their working directory. */
    private static boolean worksIn(ProcessHandle process, Path folder) {
        try {
            return Files.readSymbolicLink(Path.of("/proc/" + process.pid() + "/cwd"))
                    .startsWith(folder);
        } catch (IOException notTold) {
            return false;
        }
    }
}
