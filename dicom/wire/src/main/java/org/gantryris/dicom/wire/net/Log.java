package org.gantryris.dicom.wire.net;

import java.lang.System.Logger.Level;

/** The module's log, which must stay free of patient data. */
final class Log {
    private static final System.Logger LOGGER = System.getLogger(Log.class.getPackageName());
    private static final int MAX_CAUSES = 8;

    private Log() {}

    static void info(String message) {
        LOGGER.log(Level.INFO, message);
    }

    /** Logs classes and stack traces but no exception's message: a database error, for one, quotes values. */
    static void failure(String message, Throwable failure) {
        LOGGER.log(Level.ERROR, message, withoutMessages(failure, MAX_CAUSES));
    }

    private static Throwable withoutMessages(Throwable failure, int causes) {
        Throwable cause = causes == 0 ? null : failure.getCause();
        Throwable copy =
                new Throwable(failure.getClass().getName(), cause == null ? null : withoutMessages(cause, causes - 1));
        copy.setStackTrace(failure.getStackTrace());
        return copy;
    }
}
