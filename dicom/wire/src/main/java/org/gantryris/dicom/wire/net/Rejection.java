package org.gantryris.dicom.wire.net;

/** Why an association is refused, in the codes of PS3.8 table 9-21. */
public record Rejection(int result, int source, int reason) implements Acceptor.Decision {
    public static final Rejection NO_REASON = new Rejection(1, 1, 1);
    public static final Rejection TRY_LATER = new Rejection(2, 1, 1);
    public static final Rejection APPLICATION_CONTEXT_NOT_SUPPORTED = new Rejection(1, 1, 2);
    public static final Rejection CALLING_AE_TITLE_NOT_RECOGNIZED = new Rejection(1, 1, 3);
    public static final Rejection CALLED_AE_TITLE_NOT_RECOGNIZED = new Rejection(1, 1, 7);
    public static final Rejection PROTOCOL_VERSION_NOT_SUPPORTED = new Rejection(1, 2, 2);
    public static final Rejection TEMPORARY_CONGESTION = new Rejection(2, 3, 1);
    public static final Rejection LOCAL_LIMIT_EXCEEDED = new Rejection(2, 3, 2);

    public boolean isTransient() {
        return result == 2;
    }

    /** The reason in words. */
    public String describe() {
        String words = switch (source + "/" + reason) {
            case "1/1", "2/1" -> "no reason given";
            case "1/2" -> "application context not supported";
            case "1/3" -> "calling AE title not recognized";
            case "1/7" -> "called AE title not recognized";
            case "2/2" -> "protocol version not supported";
            case "3/1" -> "temporary congestion";
            case "3/2" -> "local limit exceeded";
            default -> "source " + source + ", reason " + reason;
        };
        return words + (isTransient() ? " (transient)" : " (permanent)");
    }
}
