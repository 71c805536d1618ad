package org.gantryris.access;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.security.MessageDigest;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.gantryris.common.Digests;
import org.gantryris.common.Refusal;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Checks passwords, and slows down whoever guesses. The count of failures is shared by all nodes. */
@ApplicationScoped
public class Logins {
    private static final int FREE_TRIES_FROM_ONE_ADDRESS = 5;
    private static final int FREE_TRIES_FROM_ALL = 50;
    private static final int LONGEST_PAUSE_SECONDS = 900;
    private static final int LONGEST_NAME = 64;
    private static final int QUEUE_SECONDS = 10;
    private static final int MOST_QUEUED = 16;

    private final Sql sql;
    private final Passwords passwords;
    private final jakarta.enterprise.event.Event<AccountEvent> events;
    private final CurrentUser user;
    private final Directory directory;
    private final VouchedUsers vouched;

    // Basic authentication sends the password with every request, and the slow hash would be most of each answer's
    // time.
    private final Map<String, byte[]> verified = new ConcurrentHashMap<>();
    private final String pepper = Secrets.of(32);

    // One hash at a time: guesses cannot outrun their count, nor take every core from the worklist.
    private final Semaphore hashing = new Semaphore(1, true);

    @Inject
    public Logins(
            Sql sql,
            Passwords passwords,
            jakarta.enterprise.event.Event<AccountEvent> events,
            CurrentUser user,
            Directory directory,
            VouchedUsers vouched) {
        this.sql = sql;
        this.passwords = passwords;
        this.events = events;
        this.user = user;
        this.directory = directory;
        this.vouched = vouched;
    }

    private record Standing(String hash, boolean hasFailed) {}

    /** For the login page. A name that has a password here is never asked of the directory. Returns the user's name. */
    public String logIn(String name, String password, String address) {
        if (Directory.isSetUp()
                && sql.numbers("select id from app_user where name = ? and password_hash <> ''", name)
                        .isEmpty()) {
            return logInByDirectory(name, password, address);
        }
        if (!admitsProgram(name, password, address)) {
            throw wrongLogin();
        }
        events.fire(new AccountEvent(AccountEvent.Kind.LOGGED_IN, name, address, ""));
        return name;
    }

    private String logInByDirectory(String typedName, String password, String address) {
        // A directory ignores case and spaces, so the count of failures must too.
        String counted = shortened(typedName.toLowerCase(Locale.ROOT).replace(" ", ""));
        standing(counted, address);
        Optional<Directory.Member> member = directory.logIn(typedName, password);
        if (member.isEmpty()) {
            fail(
                    counted,
                    !sql.numbers("select id from app_user where lower(name) = ?", counted)
                            .isEmpty(),
                    address);
            throw wrongLogin();
        }
        forgive(counted, address);
        try (CurrentUser.Turn turn = user.begin(Actor.SYSTEM)) {
            return vouched.admit(member.get().key(), member.get().account(), "LDAP", address)
                    .orElseThrow(() -> new Refusal(
                            Refusal.Reason.FORBIDDEN,
                            "",
                            "no-access",
                            "Your account has no access to Gantry; ask an administrator"));
        }
    }

    private static Refusal wrongLogin() {
        return new Refusal(Refusal.Reason.INVALID, "password", "wrong-login", "The user name or the password is wrong");
    }

    private static String shortened(String name) {
        return name.substring(0, Math.min(name.length(), LONGEST_NAME + 1));
    }

    private void forgive(String name, String address) {
        sql.update("delete from login_failure where name = ? and address = ?", name, address);
    }

    private void fail(String name, boolean isKnown, String address) {
        sql.update("""
                    insert into login_failure as f select distinct ?, unnest(array[?, '']), 1, now()
                    on conflict (name, address) do update set failures = f.failures + 1, failed_at = now()""", name, address);
        // What was typed as a name may have been a password.
        events.fire(new AccountEvent(AccountEvent.Kind.LOGIN_FAILED, isKnown ? name : "(unknown)", address, ""));
    }

    /** Only a failure is audited, since a program logs in with each request. */
    public boolean admitsProgram(String typedName, String password, String address) {
        String name = shortened(typedName);
        Standing standing = standing(name, address);
        boolean right = isVerified(name, password, standing) || verify(name, password, address);
        if (right && standing.hasFailed()) {
            forgive(name, address);
        }
        return right;
    }

    @Needs(Permission.VIEW)
    public void changePassword(String current, String password) {
        if (!admitsProgram(user.name(), current, user.address())) {
            throw new Refusal(Refusal.Reason.INVALID, "current", "wrong-password", "The present password is wrong");
        }
        passwords.set(user.name(), password);
    }

    public void forgetOldFailures() {
        sql.update("delete from login_failure where failed_at < now() - interval '1 hour'");
    }

    private boolean verify(String name, String password, String address) {
        awaitTurn();
        try {
            Standing standing = standing(name, address);
            if (isVerified(name, password, standing) || passwords.fits(password, standing.hash())) {
                verified.put(name, proof(password, standing));
                return true;
            }
            fail(name, !standing.hash().isEmpty(), address);
            return false;
        } finally {
            hashing.release();
        }
    }

    private void awaitTurn() {
        try {
            if (hashing.getQueueLength() < MOST_QUEUED && hashing.tryAcquire(QUEUE_SECONDS, TimeUnit.SECONDS)) {
                return;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw new Refusal(
                Refusal.Reason.THROTTLED, "", "too-many-logins", "Too many are logging in at once; try again");
    }

    /** Refuses during a pause, which doubles with each further failure, whether the password is right or not. */
    private Standing standing(String name, String address) {
        return sql.list(
                        Fragment.of(
                                """
                select (select password_hash from app_user where name = ? and enabled) as hash,
                    bool_or(address <> '') as has_failed,
                    ceil(max(least(?, 2 ^ least(excess + 1, 10)) - extract(epoch from now() - failed_at))
                        filter (where excess >= 0))::bigint as pause
                from (select *, failures - case address when '' then ? else ? end as excess
                    from login_failure where name = ? and address in (?, '')) f""",
                                name,
                                LONGEST_PAUSE_SECONDS,
                                FREE_TRIES_FROM_ALL,
                                FREE_TRIES_FROM_ONE_ADDRESS,
                                name,
                                address),
                        row -> {
                            if (row.number("pause") > 0) {
                                throw new Refusal(
                                        Refusal.Reason.THROTTLED,
                                        "",
                                        "too-many-failed-logins",
                                        "Too many logins have failed; try again in %s s",
                                        row.number("pause"));
                            }
                            return new Standing(row.text("hash"), row.flag("has_failed"));
                        })
                .get(0);
    }

    private boolean isVerified(String name, String password, Standing standing) {
        return MessageDigest.isEqual(proof(password, standing), verified.get(name));
    }

    private byte[] proof(String password, Standing standing) {
        return Digests.sha256(pepper + standing.hash() + password);
    }
}
