package org.gantryris.common;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A number with the authority that gave it. The issuer is empty where nobody named one. */
public record Identifier(String value, String issuer) implements Serializable {
    /** Null for an empty value. */
    public static @Nullable Identifier ofNullable(@Nullable String value, String issuer) {
        return value == null || value.isEmpty() ? null : new Identifier(value, issuer);
    }

    /** An issuer that one side leaves out is no difference. */
    public boolean mayBe(Identifier other) {
        return value.equals(other.value) && (issuer.equals(other.issuer) || issuer.isEmpty() || other.issuer.isEmpty());
    }

    public Identifier orIssuedBy(String assumed) {
        return issuer.isEmpty() ? new Identifier(value, assumed) : this;
    }

    @Override
    public String toString() {
        return issuer.isEmpty() ? value : value + " (" + issuer + ")";
    }
}
