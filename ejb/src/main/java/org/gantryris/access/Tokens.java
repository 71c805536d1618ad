package org.gantryris.access;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.gantryris.common.AboutNobody;
import org.gantryris.common.Digests;
import org.gantryris.common.Refusal;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Bearer tokens. Users see and revoke their own, and an administrator everybody's. */
@ApplicationScoped
public class Tokens {
    private final Sql sql;
    private final jakarta.enterprise.event.Event<AccountEvent> events;
    private final CurrentUser user;

    @Inject
    public Tokens(Sql sql, jakarta.enterprise.event.Event<AccountEvent> events, CurrentUser user) {
        this.sql = sql;
        this.events = events;
        this.user = user;
    }

    /** The secret is shown once; only its digest is stored. */
    @AboutNobody
    public record Issued(long id, String secret) {}

    @AboutNobody
    public record Token(long id, String user, String label, Instant createdAt) {}

    @Atomic
    @Needs(Permission.VIEW)
    public Issued issue(String label) {
        if (label.isBlank() || label.length() > 100) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    "label",
                    "invalid-token-label",
                    "Say in up to 100 characters what the token is for");
        }
        String secret = Secrets.of(32);
        long id = sql.number(
                "insert into api_token (user_id, label, digest) select id, ?, ? from app_user where name = ? returning id",
                label,
                Digests.sha256(secret),
                user.name());
        events.fire(AccountEvent.change(user.actor(), "token " + id + " issued: " + label));
        return new Issued(id, secret);
    }

    @Needs(Permission.VIEW)
    public List<Token> list() {
        return sql.list(
                Fragment.of(
                        "select t.id, name, label, created_at from api_token t join app_user u on u.id = t.user_id where name = ? or ? order by t.id",
                        user.name(),
                        user.may(Permission.ADMINISTER)),
                row -> new Token(row.number("id"), row.text("name"), row.text("label"), row.instant("created_at")));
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

    /** Empty if the token is revoked or its user disabled. */
    public Optional<String> holderOf(String token) {
        return sql.first(
                Fragment.of(
                        "select name from api_token t join app_user u on u.id = t.user_id where digest = ? and enabled",
                        (Object) Digests.sha256(token)),
                row -> row.text("name"));
    }
}
