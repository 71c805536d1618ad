package org.gantryris.audit;

import jakarta.annotation.Priority;
import jakarta.inject.Inject;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InvocationContext;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.jspecify.annotations.Nullable;

/** Notes for the audit whose data each use case gives out. */
@Needs(Permission.VIEW)
@Interceptor
@Priority(Interceptor.Priority.PLATFORM_BEFORE + 60)
public class ResultWatch {
    private final Attention attention;

    @Inject
    public ResultWatch(Attention attention) {
        this.attention = attention;
    }

    @AroundInvoke
    public @Nullable Object watch(InvocationContext call) throws Exception {
        Object result = call.proceed();
        attention.shown(result);
        return result;
    }
}
