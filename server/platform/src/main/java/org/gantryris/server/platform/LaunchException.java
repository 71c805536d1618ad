package org.gantryris.server.platform;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;

/** Gantry cannot start or go on. The message is the one sentence that the operator sees. */
public final class LaunchException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public LaunchException(String sentence) {
        super(sentence);
    }

    public LaunchException(String sentence, Throwable cause) {
        super(sentence, cause);
    }

    /** Completes the start of a sentence, such as "Cannot use the data folder", with the system's reason. */
    public static LaunchException because(String problem, IOException cause) {
        return new LaunchException(problem + ": " + reason(cause) + ".", cause);
    }

    // These three carry only a path as their message.
    private static String reason(IOException cause) {
        if (cause instanceof AccessDeniedException) {
            return "no permission for " + cause.getMessage();
        }
        if (cause instanceof NoSuchFileException) {
            return cause.getMessage() + " does not exist";
        }
        if (cause instanceof FileAlreadyExistsException) {
            return "the file " + cause.getMessage() + " is in the way";
        }
        return String.valueOf(cause.getMessage());
    }
}
