package org.gantryris.store;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Status;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds entities by their key. Hibernate's own {@code find} answers null when the connection breaks, and "there is no
 * such patient" would tell a sender not to try again.
 */
@ApplicationScoped
public class Records {
    private final EntityManager entities;
    private final TransactionSynchronizationRegistry transaction;

    @Inject
    public Records(EntityManager entities, TransactionSynchronizationRegistry transaction) {
        this.entities = entities;
        this.transaction = transaction;
    }

    /** For a key that this transaction has read from the database. */
    public <T> T get(Class<T> type, long id) {
        return find(type, id).orElseThrow();
    }

    public <T> Optional<T> find(Class<T> type, long id) {
        return checked(entities.find(type, id));
    }

    public <T> Optional<T> lock(Class<T> type, long id) {
        return checked(entities.find(type, id, LockModeType.PESSIMISTIC_WRITE));
    }

    private record Key(Class<?> type, long id) {}

    /** A lock lasts as long as the transaction, so only its first call for a record runs the locking. */
    public <T> T lockedOnce(Class<T> type, long id, Supplier<T> locking) {
        Key key = new Key(type, id);
        if (transaction.getResource(key) != null) {
            return get(type, id);
        }
        T locked = locking.get();
        transaction.putResource(key, true);
        return locked;
    }

    private <T> Optional<T> checked(@Nullable T found) {
        if (found == null && transaction.getTransactionStatus() != Status.STATUS_ACTIVE) {
            throw Failures.connectionLost();
        }
        return Optional.ofNullable(found);
    }

    /** Lets plain SQL see what entities have changed. */
    public void flush() {
        entities.flush();
    }
}
