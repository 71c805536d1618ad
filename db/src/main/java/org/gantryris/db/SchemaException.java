package org.gantryris.db;

/** A database or a backup does not fit this release. The message is one sentence for the operator. */
public final class SchemaException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    SchemaException(String sentence) {
        super(sentence);
    }

    SchemaException(String sentence, Throwable cause) {
        super(sentence, cause);
    }
}
