package org.gantryris.store;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Status;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.gantryris.common.Described;
import org.gantryris.common.NextKey;
import org.hibernate.BaseSessionEventListener;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/**
 * Adds entities, and finds them by their key. Hibernate's own {@code find} answers null when the connection breaks, and "there is no
 * such patient" would tell a sender not to try again.
 */
@ApplicationScoped
public class Records {
    private final EntityManager entities;
    private final TransactionSynchronizationRegistry transaction;
    private final Sql sql;

    @Inject
    public Records(EntityManager entities, TransactionSynchronizationRegistry transaction, Sql sql) {
        this.sql = sql;
        this.entities = entities;
        this.transaction = transaction;
    }

    /** The record has its key on return, and every later statement sees it. */
    public void add(Described entity) {
        SessionImplementor session = entities.unwrap(SessionImplementor.class);
        Optional<Pipeline> pipeline = Pipeline.of(transaction);
        pipeline.filter(open -> QueuedInserts.join(session, open))
                .ifPresent(open -> sendBeforeStatementsOf(session, open));
        if (transaction.getResource(NextKey.class) instanceof Map<?, ?> reserved) {
            session.setProperty(NextKey.RESERVED, reserved);
        }
        session.persist(entity);
        session.getActionQueue().executeInserts();
        pipeline.filter(Pipeline::isFull).ifPresent(sql::send);
    }

    private void sendBeforeStatementsOf(SessionImplementor session, Pipeline pipeline) {
        session.addEventListeners(new BaseSessionEventListener() {
            private static final long serialVersionUID = 1;

            @Override
            public void jdbcPrepareStatementStart() {
                sql.send(pipeline);
            }
        });
    }

    /** Has the next statement bring a key for each table, which spares {@link #add} a round trip. Those not used leave gaps. */
    public void reserveKeys(List<String> tables) {
        Map<String, Long> reserved = new HashMap<>();
        forgetKeys();
        transaction.putResource(NextKey.class, reserved);
        String query = tables.stream().map(NextKey.Generator::drawing).collect(Collectors.joining(", ", "select ", ""));
        Pipeline.of(transaction)
                .ifPresent(pipeline -> pipeline.add(Fragment.of(query), row -> {
                    for (int i = 0; i < tables.size(); i++) {
                        reserved.put(tables.get(i), row.result().getLong(i + 1));
                    }
                    return reserved;
                }));
    }

    private void forgetKeys() {
        if (transaction.getResource(NextKey.class) instanceof Map<?, ?> reserved) {
            reserved.clear();
        }
    }

    /** For a key that this transaction has read from the database. */
    public <T> T get(Class<T> type, long id) {
        return find(type, id).orElseThrow();
    }

    public <T> Optional<T> find(Class<T> type, long id) {
        return checked(entities.find(type, id));
    }

    public <T> Optional<T> lock(Class<T> type, long id) {
        // Whoever had the lock meanwhile has drawn higher keys.
        forgetKeys();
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
