package org.gantryris.access;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Optional;
import org.gantryris.common.Refusal;
import org.jspecify.annotations.Nullable;

/**
 * For whom this thread works. Every web request has a user, if only {@link Account#NOBODY}; listeners and chores name
 * their {@link Actor} too. A thread that has none may do nothing.
 */
@ApplicationScoped
public class CurrentUser {
    private static final ThreadLocal<@Nullable Actor> ACTING = new ThreadLocal<>();

    private final jakarta.enterprise.event.Event<Denied> denials;

    @Inject
    public CurrentUser(jakarta.enterprise.event.Event<Denied> denials) {
        this.denials = denials;
    }

    /** Ends the actor's turn on the thread, which goes back to the actor before. */
    public interface Turn extends AutoCloseable {
        @Override
        void close();
    }

    /** Fired when an actor asks for what they may not do. */
    public record Denied(Permission permission) {}

    public Turn begin(Actor actor) {
        Actor before = ACTING.get();
        ACTING.set(actor);
        return () -> ACTING.set(before);
    }

    public Actor actor() {
        Actor actor = ACTING.get();
        if (actor == null) {
            throw new Refusal(Refusal.Reason.FORBIDDEN, "", "no-actor", "Nobody is named as doing this");
        }
        return actor;
    }

    /** Empty unless a user acts. */
    public Optional<Account> account() {
        return Optional.ofNullable(ACTING.get()).map(Actor::account);
    }

    public String name() {
        return actor().name();
    }

    public String address() {
        return actor().address();
    }

    public boolean may(Permission permission) {
        Actor actor = ACTING.get();
        return actor != null && actor.may(permission);
    }

    public void require(Permission permission) {
        if (!actor().may(permission)) {
            denials.fire(new Denied(permission));
            throw new Refusal(
                    Refusal.Reason.FORBIDDEN, "", "not-permitted", "You are not permitted to %s", permission.action);
        }
    }
}
