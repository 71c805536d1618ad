package org.gantryris.access;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.security.enterprise.identitystore.Pbkdf2PasswordHash;
import java.util.Map;
import org.gantryris.common.Refusal;
import org.gantryris.store.Atomic;
import org.gantryris.store.Sql;

/** Hashes and stores passwords. */
@ApplicationScoped
public class Passwords {
    private static final int SHORTEST = 10;

    private final Sql sql;
    private final jakarta.enterprise.event.Event<AccountEvent> events;
    private final Pbkdf2PasswordHash hashes;
    private final CurrentUser user;

    @Inject
    public Passwords(
            Sql sql, jakarta.enterprise.event.Event<AccountEvent> events, Pbkdf2PasswordHash hashes, CurrentUser user) {
        this.sql = sql;
        this.events = events;
        this.hashes = hashes;
        this.user = user;
    }

    @PostConstruct
    void chooseHash() {
        hashes.initialize(Map.of(
                "Pbkdf2PasswordHash.Algorithm", "PBKDF2WithHmacSHA512", "Pbkdf2PasswordHash.Iterations", "210000"));
    }

    String hash(String password) {
        return hashes.generate(password.toCharArray());
    }

    /** As slow without a hash as with one, so that the time does not tell which names exist. */
    boolean fits(String password, String hash) {
        if (hash.isEmpty()) {
            hash(password);
            return false;
        }
        return hashes.verify(password.toCharArray(), hash);
    }

    @Atomic
    void set(String name, String password) {
        if (password.length() < SHORTEST) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    "password",
                    "password-too-short",
                    "A password needs at least %s characters",
                    SHORTEST);
        }
        if (password.isBlank()) {
            throw new Refusal(
                    Refusal.Reason.INVALID, "password", "password-blank", "A password must be more than spaces");
        }
        sql.update("update app_user set password_hash = ? where name = ?", hash(password), name);
        sql.update("delete from login_failure where name = ?", name);
        events.fire(AccountEvent.change(user.actor(), name + " has a new password"));
    }
}
