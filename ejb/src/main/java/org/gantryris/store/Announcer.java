package org.gantryris.store;

import jakarta.annotation.Priority;
import jakarta.inject.Inject;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InvocationContext;
import org.jspecify.annotations.Nullable;

/** Fires the {@link Announcements} at the end of the outermost use case, inside its transaction. */
@Atomic
@Interceptor
@Priority(Interceptor.Priority.PLATFORM_BEFORE + 300)
public class Announcer {
    private final Announcements announcements;

    @Inject
    public Announcer(Announcements announcements) {
        this.announcements = announcements;
    }

    @AroundInvoke
    public @Nullable Object announce(InvocationContext call) throws Exception {
        boolean outermost = announcements.begin();
        Object result = call.proceed();
        if (outermost) {
            announcements.fire();
        }
        return result;
    }
}
