package org.gantryris.store;

import jakarta.persistence.PersistenceException;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;

/** Tells what an unexpected exception means, and logs it without its message, which may quote a patient's data. */
public final class Failures {
    private static final int MAX_CAUSES = 20;

    /** The limits on locks, statements and idle transactions, and a race that was lost at every try. */
    private static final String BUSY = "55P03|57014|25P03|40001|40P01";

    private Failures() {}

    /** Empty if no statement failed. */
    public static String sqlState(Throwable failure) {
        return causes(failure)
                .flatMap(cause ->
                        cause instanceof SQLException sql ? Stream.ofNullable(sql.getSQLState()) : Stream.empty())
                .findFirst()
                .orElse("");
    }

    /** Whether the database cannot be reached or cannot take work now. */
    public static boolean isDatabaseDown(Throwable failure) {
        String state = sqlState(failure);
        return state.isEmpty()
                ? causes(failure).anyMatch(SQLException.class::isInstance)
                : state.matches("08...|53...|57P..|25006|" + BUSY) && !isTooLarge(failure);
    }

    /** Whether the driver has refused an answer that would not fit in memory. */
    public static boolean isTooLarge(Throwable failure) {
        return causes(failure)
                .anyMatch(cause -> cause instanceof SQLException
                        && String.valueOf(cause.getMessage()).contains("maxResultBuffer"));
    }

    /** Empty for a fault of Gantry's own. With the request's ID it fits into DICOM's error comment. */
    public static Optional<String> cause(Throwable failure) {
        String state = sqlState(failure);
        if (isTooLarge(failure)) {
            return Optional.of("The answer is too large; ask for fewer");
        }
        if (state.equals("53100")) {
            return Optional.of("The database's disk is full");
        }
        if (state.equals("42501")) {
            return Optional.of("Gantry's database user lacks a right");
        }
        if (state.equals("25006")) {
            return Optional.of("The database is read-only; try again later");
        }
        if (state.matches(BUSY)) {
            return Optional.of("The database is busy; try again later");
        }
        return isDatabaseDown(failure)
                ? Optional.of("The database is not available; try again later")
                : Optional.empty();
    }

    /** For a lost connection of which a library has dropped the cause. */
    static PersistenceException connectionLost() {
        return new PersistenceException(new SQLException("The connection to the database was lost", "08006"));
    }

    /** What to tell the peer whose request failed. */
    public static String log(Logger log, String work, Throwable failure) {
        log.log(Level.FINE, work + " failed", failure);
        String id = RequestId.current().orElseGet(RequestId::next);
        String heading = (RequestId.current().isPresent() ? "" : "[" + id + "] ") + work + " failed";
        Optional<String> known = cause(failure);
        if (known.isPresent()) {
            log.warning(heading + ": " + known.get());
            return known.get() + " [" + id + "]";
        }
        StringBuilder trace = new StringBuilder(heading + " " + sqlState(failure));
        causes(failure).forEach(cause -> {
            trace.append("\n").append(cause.getClass().getName());
            Arrays.stream(cause.getStackTrace())
                    .limit(12)
                    .forEach(frame -> trace.append("\n\tat ").append(frame));
        });
        log.severe(trace.toString());
        return "Internal error; see Gantry's log [" + id + "]";
    }

    /** The failure itself first. */
    public static Stream<Throwable> causes(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(MAX_CAUSES);
    }

    /** What was read before a lock was got no longer holds. The use case runs again. */
    public static PersistenceException lostRace() {
        return new PersistenceException(new SQLException("Another change came first", "40001"));
    }
}
