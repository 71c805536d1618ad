package org.gantryris.store;

import jakarta.annotation.Priority;
import jakarta.inject.Inject;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InvocationContext;
import jakarta.transaction.TransactionSynchronizationRegistry;
import org.jspecify.annotations.Nullable;

/** Ends the outermost use case, inside its transaction: fires the {@link Announcements}, and empties the {@link Pipeline}. */
@Atomic
@Interceptor
@Priority(Interceptor.Priority.PLATFORM_BEFORE + 300)
public class Announcer {
    private final Announcements announcements;
    private final TransactionSynchronizationRegistry transaction;
    private final Sql sql;

    @Inject
    public Announcer(Announcements announcements, TransactionSynchronizationRegistry transaction, Sql sql) {
        this.transaction = transaction;
        this.sql = sql;
        this.announcements = announcements;
    }

    @AroundInvoke
    public @Nullable Object announce(InvocationContext call) throws Exception {
        if (!announcements.begin()) {
            return call.proceed();
        }
        Pipeline pipeline = Pipeline.open(transaction);
        try {
            Object result = call.proceed();
            announcements.fire();
            sql.send(pipeline);
            return result;
        } finally {
            pipeline.close();
        }
    }
}
