package org.gantryris.access;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.security.MessageDigest;
import java.util.Map;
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

    // Basic authentication sends the password with every request, and the slow hash would be most of each answer's
    // time.
    private final Map<String, byte[]> verified = new ConcurrentHashMap<>();
    private final String pepper = Secrets.of(32);

    // One hash at a time: guesses cannot outrun their count, nor take every core from the worklist.
    private final Semaphore hashing = new Semaphore(1, true);

    @Inject
    public Logins(Sql sql, Passwords passwords, jakarta.enterprise.event.Event<AccountEvent> events, CurrentUser user) {
        this.sql = sql;
        this.passwords = passwords;
        this.events = events;
        this.user = user;
    }

    private record Standing(String hash, boolean hasFailed) {}

    /** For the login page. */
    public void logIn(String name, String password, String address) {
        if (!admitsProgram(name, password, address)) {
            throw new Refusal(
                    Refusal.Reason.INVALID, "password", "wrong-login", "The user name or the password is wrong");
        }
        events.fire(new AccountEvent(AccountEvent.Kind.LOGGED_IN, name, address, ""));
    }

    /** Only a failure is audited, since a program logs in with each request. */
    public boolean admitsProgram(String typedName, String password, String address) {
        String name = typedName.substring(0, Math.min(typedName.length(), LONGEST_NAME + 1));
        Standing standing = standing(name, address);
        boolean right = isVerified(name, password, standing) || verify(name, password, address);
        if (right && standing.hasFailed()) {
            sql.update("delete from login_failure where name = ? and address = ?", name, address);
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
            sql.update("""
                    insert into login_failure as f select distinct ?, unnest(array[?, '']), 1, now()
                    on conflict (name, address) do update set failures = f.failures + 1, failed_at = now()""", name, address);
            // What was typed as a name may have been a password.
            events.fire(new AccountEvent(
                    AccountEvent.Kind.LOGIN_FAILED, standing.hash().isEmpty() ? "(unknown)" : name, address, ""));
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
