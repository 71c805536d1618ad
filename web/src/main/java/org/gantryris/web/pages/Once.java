package org.gantryris.web.pages;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Remembers what a request has read, however often its page asks. */
final class Once {
    private final Map<String, Object> read = new HashMap<>();

    @SuppressWarnings("unchecked")
    <T> T read(String name, Supplier<T> source) {
        return (T) read.computeIfAbsent(name, key -> source.get());
    }
}
