package org.gantryris.tls;

/** A certificate or key file will not do. The message is one sentence for the operator. */
public final class PemException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    PemException(String sentence) {
        super(sentence);
    }

    PemException(String sentence, Throwable cause) {
        super(sentence, cause);
    }
}
