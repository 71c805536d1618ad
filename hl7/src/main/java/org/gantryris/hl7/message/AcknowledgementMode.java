package org.gantryris.hl7.message;

import java.util.Arrays;
import java.util.Optional;

/** Which answers a message is to get. */
public record AcknowledgementMode(When accept, When application) {

    /** HL7 table 0155. */
    public enum When {
        AL,
        NE,
        ER,
        SU;

        public boolean applies(boolean success) {
            return this == AL || this == (success ? SU : ER);
        }
    }

    /** A sender that fills only MSH-15 still gets one answer, unless it also says NE in MSH-16. */
    public static AcknowledgementMode of(Message message) {
        When accept = when(message.header().field(15)).orElse(When.NE);
        Optional<When> application = when(message.header().field(16));
        return switch (message.sender().acknowledgement()) {
            case ORIGINAL -> new AcknowledgementMode(When.NE, When.AL);
            case ENHANCED -> new AcknowledgementMode(When.AL, application.orElse(When.NE));
            case AS_ASKED ->
                new AcknowledgementMode(
                        accept,
                        application.orElse(
                                switch (accept) {
                                    case AL -> When.NE;
                                    case NE -> When.AL;
                                    case ER -> When.SU;
                                    case SU -> When.ER;
                                }));
        };
    }

    public boolean sendsAccept(boolean success) {
        return accept.applies(success);
    }

    /** A message that was not accepted never reaches the application. */
    public boolean sendsApplicationReply(boolean success) {
        return application.applies(success) && (success || !sendsAccept(false));
    }

    private static Optional<When> when(Value field) {
        return Arrays.stream(When.values())
                .filter(when -> when.name().equalsIgnoreCase(field.text()))
                .findFirst();
    }
}
