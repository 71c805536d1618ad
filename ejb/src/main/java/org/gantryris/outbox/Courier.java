package org.gantryris.outbox;

import java.io.IOException;
import java.util.List;
import org.gantryris.site.Site;

/** Carries the messages of one protocol. Each adapter supplies its own as a bean. */
public interface Courier {
    /** It is stored with each message: never rename one. */
    String protocol();

    /** The names of those that the set-up has now. */
    List<String> destinations(Site site);

    Line open(Site site, String destination) throws IOException;

    /** A connection, used by one thread for many messages, and closed when the set-up changes or work runs out. */
    interface Line extends AutoCloseable {
        /**
         * Returns once the destination has taken the message. It runs outside any transaction.
         *
         * @throws IOException if it is worth trying again, on a new line
         * @throws Refused if only a person can help
         */
        void deliver(byte[] content) throws IOException, Refused;

        @Override
        void close();
    }

    /** The destination has answered that it cannot take the message now, which may be about this message alone. */
    final class NotNow extends IOException {
        private static final long serialVersionUID = 1L;

        public NotNow(String reason) {
            super(reason);
        }
    }

    /** The destination has the message and will not take it. The message is for the Interfaces page. */
    final class Refused extends Exception {
        private static final long serialVersionUID = 1L;

        public Refused(String reason) {
            super(reason);
        }
    }
}
