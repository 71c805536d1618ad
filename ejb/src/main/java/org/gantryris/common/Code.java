package org.gantryris.common;

import java.io.Serializable;

/** A coded concept. The scheme and the meaning are empty where the source gave none. */
public record Code(String value, String scheme, String meaning) implements Serializable {
    /** The scheme of codes that the site itself defines; DICOM keeps the prefix 99 for those. */
    public static final String LOCAL_SCHEME = "99GANTRY";

    public boolean isComplete() {
        return !value.isEmpty() && !scheme.isEmpty() && !meaning.isEmpty();
    }

    /** What a person reads. */
    public String text() {
        return meaning.isEmpty() ? value : meaning;
    }
}
