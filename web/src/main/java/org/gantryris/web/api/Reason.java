package org.gantryris.web.api;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/** The body of a request that only has to say why. */
public record Reason(@Nullable String reason) {
    static String of(@Nullable Reason body) {
        return body == null ? "" : requireNonNullElse(body.reason(), "");
    }
}
