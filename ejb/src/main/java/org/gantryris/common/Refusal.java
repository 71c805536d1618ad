package org.gantryris.common;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A command that the department's rules do not allow. Nothing has changed; the message is for the one who sent it.
 * Programs go by the code and its arguments, so a code is never changed or reused.
 */
public class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public enum Reason {
        /** A value is impossible. */
        INVALID,
        /** A value that is needed was not given. */
        MISSING,
        /** What the command names does not exist. */
        UNKNOWN,
        /** An identifier belongs to something else. */
        DUPLICATE,
        /** The present state does not allow it. */
        CONFLICT,
        /** It may be about another person, so somebody has to look. */
        DOUBTFUL_PATIENT,
        /** The user lacks a permission. */
        FORBIDDEN,
        /** Too many logins have failed. */
        THROTTLED,
        /** Something that Gantry needs is busy or away, and a later try may succeed. */
        UNAVAILABLE
    }

    private static final int LONGEST_REASON = 1000;

    private final Reason reason;
    private final String subject;
    private final String code;
    private final List<String> arguments;
    private List<Long> procedureIds = List.of();

    /**
     * @param subject names the value at fault, so that an adapter can point at its field
     * @param english has a {@code %s} for each argument
     */
    @SuppressWarnings("AnnotateFormatMethod") // The annotation would bring a library for itself.
    public Refusal(Reason reason, String subject, String code, String english, @Nullable Object... arguments) {
        super(english.formatted(arguments));
        this.reason = reason;
        this.subject = subject;
        this.code = code;
        this.arguments = Arrays.stream(arguments).map(String::valueOf).toList();
    }

    public static Refusal unknown(String code, String what, @Nullable Object... arguments) {
        return new Refusal(Reason.UNKNOWN, "", code, "There is no " + what, arguments);
    }

    public static Refusal conflict(String code, String english, @Nullable Object... arguments) {
        return new Refusal(Reason.CONFLICT, "", code, english, arguments);
    }

    public static Refusal stale(String what) {
        return new Refusal(
                Reason.CONFLICT,
                "version",
                "stale",
                "Somebody else has changed this %s in the meantime, so nothing was saved; look at it again",
                what);
    }

    public static void requireReason(String subject, String reason) {
        if (reason.isBlank()) {
            throw new Refusal(Reason.MISSING, subject, "reason-missing", "Give a reason");
        }
    }

    /** Returns the reason as the history and other systems get it. */
    public static String reasonForCorrection(String typed) {
        requireReason("reason", typed);
        if (typed.length() > LONGEST_REASON) {
            throw new Refusal(
                    Reason.INVALID, "reason", "reason-too-long", "A reason has at most %s characters", LONGEST_REASON);
        }
        return typed.strip();
    }

    /** Names the exams on which the refusal is to show, if it becomes an exception. */
    public Refusal concerning(List<Long> procedures) {
        procedureIds = List.copyOf(procedures);
        return this;
    }

    public Reason reason() {
        return reason;
    }

    public String subject() {
        return subject;
    }

    public String code() {
        return code;
    }

    public List<String> arguments() {
        return arguments;
    }

    public List<Long> procedureIds() {
        return procedureIds;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
