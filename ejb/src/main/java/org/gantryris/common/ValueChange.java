package org.gantryris.common;

import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One value as it was and as it is now; empty where there is none. A time is ISO 8601 text in UTC. */
public record ValueChange(String what, String before, String after) implements Serializable {
    public static ValueChange of(String what, @Nullable Object before, @Nullable Object after) {
        return new ValueChange(what, Objects.toString(before, ""), Objects.toString(after, ""));
    }

    /** For a value of one part among several, such as "step 2". */
    public ValueChange within(String part) {
        return new ValueChange(part + " " + what, before, after);
    }
}
