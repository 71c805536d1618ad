package org.gantryris.access;

import static java.util.Objects.requireNonNull;

import jakarta.annotation.Priority;
import jakarta.inject.Inject;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InvocationContext;
import org.gantryris.audit.Attention;
import org.jspecify.annotations.Nullable;

/** Enforces {@link Needs}, before any transaction begins, and notes for the audit whose data the call gives out. */
@Needs(Permission.VIEW)
@Interceptor
@Priority(Interceptor.Priority.PLATFORM_BEFORE + 50)
public class PermissionCheck {
    @Inject
    private CurrentUser user;

    @Inject
    private Attention attention;

    @AroundInvoke
    public @Nullable Object check(InvocationContext call) throws Exception {
        Needs own = call.getMethod().getAnnotation(Needs.class);
        user.require((own != null
                        ? own
                        : requireNonNull(call.getMethod().getDeclaringClass().getAnnotation(Needs.class)))
                .value());
        Object result = call.proceed();
        attention.shown(result);
        return result;
    }
}
