package org.gantryris.access;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Optional;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Users whom a directory or an identity provider vouches for. Each login brings their name and roles up to date. */
@ApplicationScoped
@Atomic
public class VouchedUsers {
    private final Sql sql;
    private final jakarta.enterprise.event.Event<AccountEvent> events;

    @Inject
    public VouchedUsers(Sql sql, jakarta.enterprise.event.Event<AccountEvent> events) {
        this.sql = sql;
        this.events = events;
    }

    /**
     * Returns the user's name here, which stays the one of their first login. The provider's own key tells who they
     * are, so that nobody gets an existing account by choosing its name there.
     */
    public Optional<String> admit(String externalId, Account claimed, String source, String address) {
        Optional<Account> known = sql.first(
                Fragment.of("select * from app_user where external_id = ? for update", externalId), Account::read);
        String name = known.map(Account::name).orElse(claimed.name());
        boolean free = known.isPresent()
                || (Accounts.isName(name)
                        && sql.numbers("select id from app_user where lower(name) = lower(?)", name)
                                .isEmpty());
        if (free && (known.isPresent() || !claimed.roles().isEmpty())) {
            sql.update(
                    """
                    insert into app_user (name, external_id, full_name, roles, password_hash) values (?, ?, ?, ?, '')
                    on conflict (external_id) do update set full_name = excluded.full_name, roles = excluded.roles""",
                    name,
                    externalId,
                    claimed.fullName(),
                    claimed.roles().stream().map(Role::name).toArray(String[]::new));
            if (!known.map(Account::roles).equals(Optional.of(claimed.roles()))) {
                events.fire(new AccountEvent(
                        AccountEvent.Kind.CHANGED, name, address, name + " " + claimed.roles() + ", by " + source));
            }
        }
        String objection = !free
                ? "the name is taken or not allowed"
                : claimed.roles().isEmpty()
                        ? "no role"
                        : known.filter(account -> !account.enabled()).isPresent() ? "disabled" : "";
        events.fire(new AccountEvent(
                objection.isEmpty() ? AccountEvent.Kind.LOGGED_IN : AccountEvent.Kind.LOGIN_FAILED,
                name,
                address,
                (source + " " + objection).strip()));
        return objection.isEmpty() ? Optional.of(name) : Optional.empty();
    }
}
