package org.gantryris.store;

import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jboss.logging.MDC;
import org.jspecify.annotations.Nullable;

/** What ties an error answer to its lines in the log. */
public final class RequestId {
    private static final String KEY = "request";

    private RequestId() {}

    /** From now on this thread's log lines carry it. A proxy's own ID is kept, so that its log fits too. */
    public static void begin(@Nullable String proposed) {
        String id = proposed != null && proposed.matches("[A-Za-z0-9-]{8,36}") ? proposed : next();
        MDC.put(KEY, "[" + id + "] ");
    }

    public static void end() {
        MDC.remove(KEY);
    }

    public static Optional<String> current() {
        return Optional.ofNullable(MDC.get(KEY))
                .map(Object::toString)
                .map(prefix -> prefix.substring(1, prefix.length() - 2));
    }

    static String next() {
        return HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextInt());
    }
}
