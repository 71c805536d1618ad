package org.gantryris.access;

import jakarta.annotation.Priority;
import jakarta.inject.Inject;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InvocationContext;
import org.gantryris.store.Atomic;
import org.jspecify.annotations.Nullable;

/** Refuses every change for which nobody answers. */
@Atomic
@Interceptor
@Priority(Interceptor.Priority.PLATFORM_BEFORE + 70)
public class ActorCheck {
    private final CurrentUser user;

    @Inject
    public ActorCheck(CurrentUser user) {
        this.user = user;
    }

    @AroundInvoke
    public @Nullable Object check(InvocationContext call) throws Exception {
        user.actor();
        return call.proceed();
    }
}
