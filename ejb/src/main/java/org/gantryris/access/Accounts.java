package org.gantryris.access;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import org.gantryris.common.Refusal;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** User administration. A user is never deleted, since the history names them. */
@ApplicationScoped
@Atomic
@Needs(Permission.ADMINISTER)
public class Accounts {
    private final Sql sql;
    private final Passwords passwords;
    private final jakarta.enterprise.event.Event<AccountEvent> events;
    private final CurrentUser user;

    @Inject
    public Accounts(
            Sql sql, Passwords passwords, jakarta.enterprise.event.Event<AccountEvent> events, CurrentUser user) {
        this.sql = sql;
        this.passwords = passwords;
        this.events = events;
        this.user = user;
    }

    public List<Account> list() {
        return sql.list(Fragment.of("select * from app_user order by name"), Account::read);
    }

    /** As {@link #save}, but a user who is disabled stays so. */
    public void saveKeepingEnabled(Account account, String password) {
        lockUsers();
        boolean disabled = !sql.numbers("select id from app_user where name = ? and not enabled", account.name())
                .isEmpty();
        save(
                new Account(account.name(), account.fullName(), account.roles(), account.mayOverbook(), !disabled),
                password);
    }

    /** Two administrators who demote each other at once must not both succeed. */
    private void lockUsers() {
        sql.update("lock table app_user in share row exclusive mode");
    }

    /** Adds or changes the user. An empty password keeps the one that the user has. */
    public void save(Account account, String password) {
        if (!isName(account.name())) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    "name",
                    "invalid-user-name",
                    "A user name is 1 to 64 letters, digits, dots, dashes or @");
        }
        if (account.roles().isEmpty()) {
            throw new Refusal(Refusal.Reason.MISSING, "roles", "role-missing", "Give the user a role");
        }
        lockUsers();
        boolean isNew = sql.numbers("select id from app_user where name = ?", account.name())
                .isEmpty();
        if (isNew
                && !sql.numbers("select id from app_user where lower(name) = lower(?)", account.name())
                        .isEmpty()) {
            throw new Refusal(
                    Refusal.Reason.DUPLICATE,
                    "name",
                    "user-exists",
                    "%s exists already, in another case",
                    account.name());
        }
        sql.update(
                """
                insert into app_user (name, full_name, roles, may_overbook, enabled, password_hash) values (?, ?, ?, ?, ?, '')
                on conflict (name) do update set full_name = excluded.full_name, roles = excluded.roles,
                    may_overbook = excluded.may_overbook, enabled = excluded.enabled""",
                account.name(),
                account.fullName(),
                account.roles().stream().map(Role::name).distinct().toArray(String[]::new),
                account.mayOverbook(),
                account.enabled());
        events.fire(AccountEvent.change(
                user.actor(),
                account.name() + " " + account.roles() + (account.mayOverbook() ? ", may overbook" : "")
                        + (account.enabled() ? "" : ", disabled")));
        if (isNew || !password.isEmpty()) {
            passwords.set(account.name(), password);
        }
        if (sql.numbers("select id from app_user where enabled and 'ADMINISTRATOR' = any(roles)")
                .isEmpty()) {
            throw new Refusal(Refusal.Reason.CONFLICT, "roles", "last-administrator", "This is the last administrator");
        }
    }

    static boolean isName(String name) {
        return name.matches("[\\p{L}\\p{N}._@-]{1,64}");
    }
}
