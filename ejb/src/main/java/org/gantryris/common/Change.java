package org.gantryris.common;

import org.jspecify.annotations.Nullable;

/** What a command says about one value: nothing, that it is gone, or what it is now. */
public record Change<T>(boolean given, @Nullable T value) {
    public static <T> Change<T> keep() {
        return new Change<>(false, null);
    }

    /** Null clears the value. */
    public static <T> Change<T> to(@Nullable T value) {
        return new Change<>(true, value);
    }

    public @Nullable T applyTo(@Nullable T stored) {
        return given ? value : stored;
    }
}
