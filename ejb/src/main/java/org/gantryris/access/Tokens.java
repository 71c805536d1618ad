package org.gantryris.access;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.logging.Logger;
import org.gantryris.common.AboutNobody;
import org.gantryris.common.Digests;
import org.gantryris.common.Refusal;
import org.gantryris.store.Atomic;
import org.gantryris.store.Failures;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Bearer tokens. Users see and revoke their own, and an administrator everybody's. */
@ApplicationScoped
public class Tokens {
    private final Sql sql;
    private final jakarta.enterprise.event.Event<AccountEvent> events;
    private final CurrentUser user;
    private final Clock clock;

    @Inject
    public Tokens(Sql sql, jakarta.enterprise.event.Event<AccountEvent> events, CurrentUser user, Clock clock) {
        this.sql = sql;
        this.events = events;
        this.user = user;
        this.clock = clock;
    }

    /** The secret is shown once; only its digest is stored. */
    @AboutNobody
    public record Issued(long id, String secret) {}

    @AboutNobody
    public record Token(
            long id,
            String user,
            String label,
            Instant createdAt,
            @Nullable Instant expiresAt,
            @Nullable Instant lastUsedAt) {}

    @Atomic
    @Needs(Permission.VIEW)
    public Issued issue(String label, @Nullable Instant expiry) {
        if (label.isBlank() || label.length() > 100) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    "label",
                    "invalid-token-label",
                    "Say in up to 100 characters what the token is for");
        }
        if (expiry != null && !expiry.isAfter(clock.instant())) {
            throw new Refusal(
                    Refusal.Reason.INVALID, "expiresAt", "token-expired", "The token would have expired already");
        }
        String secret = Secrets.of(32);
        long id = sql.number(
                "insert into api_token (user_id, label, digest, expires_at) select id, ?, ?, ?::timestamptz from app_user where name = ? returning id",
                label,
                Digests.sha256(secret),
                expiry,
                user.name());
        events.fire(AccountEvent.change(user.actor(), "token " + id + " issued: " + label));
        return new Issued(id, secret);
    }

    @Needs(Permission.VIEW)
    public List<Token> list() {
        return sql.list(
                Fragment.of(
                        "select t.id, name, label, created_at, expires_at, last_used_at from api_token t join app_user u on u.id = t.user_id where name = ? or ? order by t.id",
                        user.name(),
                        user.may(Permission.ADMINISTER)),
                row -> new Token(
                        row.number("id"),
                        row.text("name"),
                        row.text("label"),
                        row.instant("created_at"),
                        row.instantOrNull("expires_at"),
                        row.instantOrNull("last_used_at")));
    }

    @Atomic
    @Needs(Permission.VIEW)
    public void revoke(long id) {
        if (sql.update(
                        "delete from api_token t using app_user u where u.id = t.user_id and (u.name = ? or ?) and t.id = ?",
                        user.name(),
                        user.may(Permission.ADMINISTER),
                        id)
                == 0) {
            throw Refusal.unknown("unknown-token", "token %s", id);
        }
        events.fire(AccountEvent.change(user.actor(), "token " + id + " revoked"));
    }

    /** Empty if the token is revoked or expired, or its user disabled. Its use is noted once a minute. */
    public Optional<String> holderOf(String token) {
        record Use(long id, String name, boolean noted) {}
        Optional<Use> use = sql.first(
                Fragment.of("""
                select t.id, name, last_used_at > now() - interval '1 minute' as noted from api_token t join app_user u on u.id = t.user_id
                where digest = ? and enabled and (expires_at is null or expires_at > ?)""", Digests.sha256(token), clock.instant()),
                row -> new Use(row.number("id"), row.text("name"), row.flag("noted")));
        use.filter(each -> !each.noted()).ifPresent(each -> noteUse(each.id()));
        return use.map(Use::name);
    }

    private void noteUse(long id) {
        try {
            sql.update("update api_token set last_used_at = now() where id = ?", id);
        } catch (jakarta.persistence.PersistenceException e) {
            Failures.log(Logger.getLogger(Tokens.class.getName()), "Noting a token's use", e);
        }
    }
}
