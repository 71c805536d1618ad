package org.gantryris.common;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.Column;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.Transient;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hibernate.annotations.ColumnTransformer;
import org.hibernate.annotations.OptimisticLock;
import org.jspecify.annotations.Nullable;

/** A record of the scheduled workflow: a key of Gantry's own, and {@link Details}. */
@MappedSuperclass
public abstract class Described {
    @Id
    @NextKey
    private @Nullable Long id;

    @Column(columnDefinition = "jsonb")
    @ColumnTransformer(write = "?::jsonb")
    private Details details = Details.NONE;

    /** Who last stated each fact, and when. A mere repeat is no change that a user's edit could collide with. */
    @OptimisticLock(excluded = true)
    private String statements = "";

    @Transient
    private final Map<String, ValueChange> changes = new LinkedHashMap<>();

    public long id() {
        return requireNonNull(id, "not stored yet");
    }

    public Details details() {
        return details;
    }

    public String statements() {
        return statements;
    }

    public void restate(String all) {
        statements = all;
    }

    protected void describe(Details given, Detail.Owner owner) {
        Details before = details;
        details = details.with(given, owner);
        for (Detail detail : given.forPeople().given()) {
            note(detail.label(), String.join("; ", before.list(detail)), String.join("; ", details.list(detail)));
        }
    }

    /** Keeps a change for the history. Several of one value are one, from the first value to the last. */
    protected void note(String what, @Nullable Object before, @Nullable Object after) {
        changes.merge(
                what,
                ValueChange.of(what, before, after),
                (first, last) -> new ValueChange(what, first.before(), last.after()));
    }

    /** What has changed since this was last asked. */
    public List<ValueChange> takeChanges() {
        List<ValueChange> taken = changes.values().stream()
                .filter(change -> !change.before().equals(change.after()))
                .toList();
        changes.clear();
        return taken;
    }
}
