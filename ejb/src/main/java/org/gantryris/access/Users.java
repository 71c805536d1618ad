package org.gantryris.access;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.HexFormat;
import java.util.Optional;
import org.gantryris.common.Digests;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Looks users up, and makes the first. */
@ApplicationScoped
public class Users {
    public static final String ADMIN = "admin";

    private final Sql sql;
    private final Passwords passwords;

    @Inject
    public Users(Sql sql, Passwords passwords) {
        this.sql = sql;
        this.passwords = passwords;
    }

    /** Creates the first user, unless there is one. Returns the password if it had to be made up. */
    public Optional<String> createAdmin(@Nullable String chosen) {
        if (sql.number("select count(*) from app_user") > 0) {
            return Optional.empty();
        }
        boolean madeUp = chosen == null || chosen.isBlank();
        String password = madeUp ? Secrets.of(12) : requireNonNull(chosen);
        int created = sql.update(
                "insert into app_user (name, password_hash, roles) values (?, ?, '{ADMINISTRATOR}') on conflict do nothing",
                ADMIN,
                passwords.hash(password));
        return created == 1 && madeUp ? Optional.of(password) : Optional.empty();
    }

    /** Empty for a user who is unknown or disabled. */
    public Optional<Account> account(String name) {
        return sql.first(Fragment.of("select * from app_user where name = ? and enabled", name), Account::read);
    }

    /** Changes with the password, and is empty for a user who is disabled: a session ends in either case. */
    public Optional<String> stamp(String name) {
        return sql.first(
                Fragment.of("select password_hash from app_user where name = ? and enabled", name),
                row -> HexFormat.of().formatHex(Digests.sha256(row.text("password_hash"))));
    }
}
