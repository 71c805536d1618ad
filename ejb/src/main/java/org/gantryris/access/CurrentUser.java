package org.gantryris.access;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Optional;
import org.gantryris.audit.Attention;
import org.gantryris.common.Refusal;
import org.jspecify.annotations.Nullable;

/**
 * For whom this thread works. Every web request has a user, if only {@link Account#NOBODY}. The threads of listeners and
 * chores have none and may do anything: their peers are admitted by the set-up.
 */
@ApplicationScoped
public class CurrentUser {
    private static final ThreadLocal<@Nullable Acting> ACTING = new ThreadLocal<>();

    @Inject
    private Attention attention;

    private record Acting(Account account, String address) {}

    /** Ends the user's turn on the thread. */
    public interface Turn extends AutoCloseable {
        @Override
        void close();
    }

    public Turn begin(Account account, String address) {
        ACTING.set(new Acting(account, address));
        return ACTING::remove;
    }

    public Optional<Account> account() {
        return Optional.ofNullable(ACTING.get()).map(Acting::account);
    }

    public String name() {
        return account().map(Account::name).orElse("Gantry");
    }

    public String address() {
        return Optional.ofNullable(ACTING.get()).map(Acting::address).orElse("");
    }

    public boolean may(Permission permission) {
        return account().map(account -> account.may(permission)).orElse(true);
    }

    public void require(Permission permission) {
        if (!may(permission)) {
            attention.denied();
            throw new Refusal(Refusal.Reason.FORBIDDEN, "", "You are not permitted to " + permission.action);
        }
    }
}
