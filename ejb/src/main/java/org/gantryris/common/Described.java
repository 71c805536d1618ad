package org.gantryris.common;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.Column;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import org.hibernate.annotations.ColumnTransformer;
import org.jspecify.annotations.Nullable;

/** A record of the scheduled workflow: a key of Gantry's own, and {@link Details}. */
@MappedSuperclass
public abstract class Described {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private @Nullable Long id;

    @Column(columnDefinition = "jsonb")
    @ColumnTransformer(write = "?::jsonb")
    private Details details = Details.NONE;

    public long id() {
        return requireNonNull(id, "not stored yet");
    }

    public Details details() {
        return details;
    }

    protected void describe(Details changes, Detail.Owner owner) {
        details = details.with(changes, owner);
    }
}
