package org.gantryris.store;

import jakarta.annotation.Priority;
import jakarta.inject.Inject;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InvocationContext;
import jakarta.persistence.PersistenceException;
import jakarta.transaction.HeuristicMixedException;
import jakarta.transaction.HeuristicRollbackException;
import jakarta.transaction.SystemException;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Runs a transaction again after a deadlock, or after another took the same identifier or slot first. The next try sees
 * the winner's work, and either builds on it or refuses with a reason.
 */
@Atomic
@Interceptor
@Priority(Interceptor.Priority.PLATFORM_BEFORE + 100)
public class RaceRetry {
    private static final int TRIES = 10;

    /** Serialization failure, deadlock, unique violation, exclusion violation. */
    private static final Set<String> RACES = Set.of("40001", "40P01", "23505", "23P01");

    private final TransactionSynchronizationRegistry transactions;

    @Inject
    public RaceRetry(TransactionSynchronizationRegistry transactions) {
        this.transactions = transactions;
    }

    @AroundInvoke
    public @Nullable Object retry(InvocationContext call) throws Exception {
        if (transactions.getTransactionKey() != null) {
            return call.proceed();
        }
        for (int attempt = 1; ; attempt++) {
            try {
                return call.proceed();
            } catch (Exception e) {
                if (attempt == TRIES || !RACES.contains(Failures.sqlState(e))) {
                    throw unchecked(e);
                }
                LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(attempt * 2_000_000L));
            }
        }
    }

    /** A failed commit throws what no use case declares, and would pass every adapter's handler. */
    private static Exception unchecked(Exception failure) {
        if (failure instanceof HeuristicMixedException
                || failure instanceof HeuristicRollbackException
                || failure instanceof jakarta.transaction.RollbackException
                || failure instanceof SystemException) {
            return failure.getCause() == null ? Failures.connectionLost() : new PersistenceException(failure);
        }
        return failure;
    }
}
