package org.gantryris.access;

import static java.util.Objects.requireNonNull;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.security.enterprise.identitystore.Pbkdf2PasswordHash;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.gantryris.common.Digests;
import org.gantryris.common.Refusal;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Checks who is calling. */
@ApplicationScoped
public class Users {
    public static final String ADMIN = "admin";

    private static final int SHORTEST_PASSWORD = 10;
    private static final SecureRandom RANDOM = new SecureRandom();

    @Inject
    private Sql sql;

    @Inject
    private Pbkdf2PasswordHash passwords;

    // Basic authentication sends the password with every request, and the slow hash would be most of each answer's
    // time.
    private final Map<String, byte[]> verified = new ConcurrentHashMap<>();
    private final String pepper = secret(32);

    @PostConstruct
    void chooseHash() {
        passwords.initialize(Map.of(
                "Pbkdf2PasswordHash.Algorithm", "PBKDF2WithHmacSHA512", "Pbkdf2PasswordHash.Iterations", "210000"));
    }

    /** Creates the first user, unless there is one. Returns the password if it had to be made up. */
    public Optional<String> createAdmin(@Nullable String chosen) {
        if (sql.number("select count(*) from app_user") > 0) {
            return Optional.empty();
        }
        boolean madeUp = chosen == null || chosen.isEmpty();
        String password = madeUp ? secret(12) : requireNonNull(chosen);
        int created = sql.update(
                "insert into app_user (name, password_hash, roles) values (?, ?, '{ADMINISTRATOR}') on conflict do nothing",
                ADMIN,
                passwords.generate(password.toCharArray()));
        return created == 1 && madeUp ? Optional.of(password) : Optional.empty();
    }

    public boolean hasPassword(String name, String password) {
        Optional<String> hash = sql.first(
                Fragment.of("select password_hash from app_user where name = ? and enabled", name),
                row -> row.text("password_hash"));
        if (hash.isEmpty()) {
            // As slow as a wrong password, so that the time does not tell which names exist.
            passwords.generate(password.toCharArray());
            return false;
        }
        byte[] proof = Digests.sha256(pepper + hash.get() + password);
        if (!MessageDigest.isEqual(proof, verified.get(name))
                && !passwords.verify(password.toCharArray(), hash.get())) {
            return false;
        }
        verified.put(name, proof);
        return true;
    }

    /** Empty for a user who is unknown or disabled. */
    public Optional<Account> account(String name) {
        return sql.first(Fragment.of("select * from app_user where name = ? and enabled", name), Account::read);
    }

    void setPassword(String name, String password) {
        if (password.length() < SHORTEST_PASSWORD) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    "password",
                    "A password needs at least " + SHORTEST_PASSWORD + " characters");
        }
        sql.update(
                "update app_user set password_hash = ? where name = ?",
                passwords.generate(password.toCharArray()),
                name);
    }

    /** The secret is shown once; only its digest is stored. */
    public record Token(long id, String secret) {}

    public Token issueToken(String user, String label) {
        String secret = secret(32);
        return new Token(
                sql.number(
                        "insert into api_token (user_id, label, digest) select id, ?, ? from app_user where name = ? returning id",
                        label,
                        Digests.sha256(secret),
                        user),
                secret);
    }

    public void revokeToken(String user, long id) {
        if (sql.update(
                        "delete from api_token t using app_user u where u.id = t.user_id and u.name = ? and t.id = ?",
                        user,
                        id)
                == 0) {
            throw Refusal.unknown("token " + id);
        }
    }

    public Optional<String> holderOf(String token) {
        return sql.first(
                Fragment.of(
                        "select name from api_token t join app_user u on u.id = t.user_id where digest = ?",
                        (Object) Digests.sha256(token)),
                row -> row.text("name"));
    }

    private static String secret(int bytes) {
        byte[] random = new byte[bytes];
        RANDOM.nextBytes(random);
        return Base64.getUrlEncoder().withoutPadding().encodeToString(random);
    }
}
