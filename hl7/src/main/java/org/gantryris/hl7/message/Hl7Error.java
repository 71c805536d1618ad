package org.gantryris.hl7.message;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.gantryris.common.Refusal;
import org.jspecify.annotations.Nullable;

/** Why a message is not applied, in the terms of an ERR segment. */
public final class Hl7Error extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** HL7 table 0357. */
    public enum Kind {
        SEGMENT_SEQUENCE(100, "Segment sequence error"),
        REQUIRED_FIELD_MISSING(101, "Required field missing"),
        DATA_TYPE(102, "Data type error"),
        TABLE_VALUE_NOT_FOUND(103, "Table value not found"),
        UNSUPPORTED_TYPE(200, "Unsupported message type"),
        UNSUPPORTED_EVENT(201, "Unsupported event code"),
        UNSUPPORTED_PROCESSING_ID(202, "Unsupported processing id"),
        UNSUPPORTED_VERSION(203, "Unsupported version id"),
        UNKNOWN_KEY(204, "Unknown key identifier"),
        DUPLICATE_KEY(205, "Duplicate key identifier"),
        RECORD_LOCKED(206, "Application record locked"),
        INTERNAL(207, "Application internal error");

        private final int code;
        private final String text;

        Kind(int code, String text) {
            this.code = code;
            this.text = text;
        }

        public int code() {
            return code;
        }

        public String text() {
            return text;
        }

        public boolean isUnsupported() {
            return code >= 200 && code <= 203;
        }
    }

    private final Kind kind;
    private final @Nullable Place place;
    private final String text;
    private final boolean held;
    private final @Nullable Refusal refusal;

    public Hl7Error(Kind kind, @Nullable Place place, String text) {
        this(kind, place, text, false, null);
    }

    private Hl7Error(Kind kind, @Nullable Place place, String text, boolean held, @Nullable Refusal refusal) {
        super(place == null ? text : place + ": " + text, null, false, false);
        this.kind = kind;
        this.place = place;
        this.text = text;
        this.held = held;
        this.refusal = refusal;
    }

    public static Hl7Error of(Refusal refusal, Place place) {
        return of(refusal, place, refusal.reason() == Refusal.Reason.DOUBTFUL_PATIENT);
    }
    /** For a refusal that a user here can settle, whatever its reason. */
    public static Hl7Error held(Refusal refusal, Place place) {
        return of(refusal, place, true);
    }

    private static Hl7Error of(Refusal refusal, Place place, boolean held) {
        Kind kind = switch (refusal.reason()) {
            case INVALID -> Kind.DATA_TYPE;
            case MISSING -> Kind.REQUIRED_FIELD_MISSING;
            case UNKNOWN -> Kind.UNKNOWN_KEY;
            case DUPLICATE, DOUBTFUL_PATIENT -> Kind.DUPLICATE_KEY;
            case CONFLICT, FORBIDDEN, THROTTLED -> Kind.RECORD_LOCKED;
            case UNAVAILABLE -> Kind.INTERNAL;
        };

        return new Hl7Error(kind, place, (held ? "Held as an exception. " : "") + refusal.getMessage(), held, refusal);
    }

    public Kind kind() {
        return kind;
    }

    public @Nullable Place place() {
        return place;
    }

    /** Whether the message waits for a user rather than for its sender. */
    public boolean isHeld() {
        return held;
    }

    /** The exams that a held message seems to be about. */
    public List<Long> procedureIds() {
        return refusal == null ? List.of() : refusal.procedureIds();
    }

    /** Empty unless one of the department's rules refused it. */
    public String refusalCode() {
        return refusal == null ? "" : refusal.code();
    }

    /** The first argument of that refusal. */
    public String refusalArgument() {
        return requireNonNull(refusal).arguments().get(0);
    }

    /** With advice on a sender's option. */
    public Hl7Error advising(String advice) {
        return new Hl7Error(kind, place, text + ". " + advice, held, refusal);
    }

    /** AR rather than AE: the fault is not in the content. */
    public boolean isRejection() {
        return kind.isUnsupported() || place == null;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
