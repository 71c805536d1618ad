package org.gantryris.access;

import static java.util.Objects.requireNonNull;

import jakarta.annotation.Priority;
import jakarta.inject.Inject;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InvocationContext;
import org.jspecify.annotations.Nullable;

/** Enforces {@link Needs}, before any transaction begins. */
@Needs(Permission.VIEW)
@Interceptor
@Priority(Interceptor.Priority.PLATFORM_BEFORE + 50)
public class PermissionCheck {
    private final CurrentUser user;

    @Inject
    public PermissionCheck(CurrentUser user) {
        this.user = user;
    }

    @AroundInvoke
    public @Nullable Object check(InvocationContext call) throws Exception {
        Needs own = call.getMethod().getAnnotation(Needs.class);
        user.require((own != null
                        ? own
                        : requireNonNull(call.getMethod().getDeclaringClass().getAnnotation(Needs.class)))
                .value());
        return call.proceed();
    }
}
