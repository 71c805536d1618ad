package org.gantryris.access;

import jakarta.inject.Inject;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InvocationContext;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.gantryris.common.Refusal;
import org.jspecify.annotations.Nullable;

/** Users together get a share of the database's connections, so that devices and feeds always find one. */
@Needs(Permission.VIEW)
@Interceptor
@jakarta.annotation.Priority(Interceptor.Priority.PLATFORM_BEFORE + 55)
public class UserShare {
    /** The pool has these, one for each DICOM and HL7 worker, and some for queues and chores. */
    private static final Semaphore CONNECTIONS = new Semaphore(8, true);

    private static final ThreadLocal<Boolean> HAS_ONE = ThreadLocal.withInitial(() -> false);
    private static final int PATIENCE_SECONDS = 10;
    private final CurrentUser user;

    @Inject
    public UserShare(CurrentUser user) {
        this.user = user;
    }

    @AroundInvoke
    public @Nullable Object share(InvocationContext call) throws Exception {
        if (HAS_ONE.get() || user.account().isEmpty()) {
            return call.proceed();
        }
        if (!CONNECTIONS.tryAcquire(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
            throw new Refusal(Refusal.Reason.UNAVAILABLE, "", "too-busy", "Gantry is too busy; try again");
        }
        HAS_ONE.set(true);
        try {
            return call.proceed();
        } finally {
            HAS_ONE.set(false);
            CONNECTIONS.release();
        }
    }
}
