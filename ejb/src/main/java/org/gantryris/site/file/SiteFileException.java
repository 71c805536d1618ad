package org.gantryris.site.file;

/** A mistake in the set-up. The message is one sentence for the person who wrote it. */
public final class SiteFileException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String key;

    public SiteFileException(String key, String message) {
        super(message);
        this.key = key;
    }

    /** The key whose value is wrong, or empty. */
    public String key() {
        return key;
    }
}
