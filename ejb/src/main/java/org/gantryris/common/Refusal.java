package org.gantryris.common;

/** A command that the department's rules do not allow. Nothing has changed; the message is for the one who sent it. */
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
        THROTTLED
    }

    private final Reason reason;
    private final String subject;

    /** The subject names the value at fault, so that an adapter can point at its field. */
    public Refusal(Reason reason, String subject, String message) {
        super(message);
        this.reason = reason;
        this.subject = subject;
    }

    public static Refusal unknown(String what) {
        return new Refusal(Reason.UNKNOWN, "", "There is no " + what);
    }

    public static Refusal conflict(String message) {
        return new Refusal(Reason.CONFLICT, "", message);
    }

    public static Refusal stale(String what) {
        return new Refusal(
                Reason.CONFLICT,
                "version",
                "Somebody else has changed this " + what + " in the meantime, so nothing was saved; look at it again");
    }

    public static void requireReason(String subject, String reason) {
        if (reason.isBlank()) {
            throw new Refusal(Reason.MISSING, subject, "Give a reason");
        }
    }

    public Reason reason() {
        return reason;
    }

    public String subject() {
        return subject;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
