package org.gantryris.inbox;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutNobody;
import org.gantryris.common.Digests;
import org.gantryris.common.Refusal;
import org.gantryris.store.Announcements;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Row;
import org.gantryris.store.Sql;

/** Commits a message together with its effect, or with its refusal and no effect, and knows a resend. */
@ApplicationScoped
@Atomic
public class Inbox {
    /** Begins the type of a POST or PUT, whose content begins with that word. */
    public static final String FHIR = "FHIR ";

    /** Longer values are nonsense, and would not fit an index. */
    private static final int MAX_HEADER = 200;

    /** What follows is mostly an attached document, which nobody searches. */
    private static final int MAX_SEARCHED = 65_536;

    private static final String COLUMNS =
            "inbound_message (address, sender, control_id, type, patient_id, content, text, digest, undated_digest, outcome, reason, replies)";

    private static final String RESUMED = "Applied once what it waited for had come";

    private final EntityManager entities;
    private final Sql sql;
    private final Announcements announcements;
    private final jakarta.enterprise.event.Event<Settled> settled;

    @Inject
    public Inbox(
            EntityManager entities,
            Sql sql,
            Announcements announcements,
            jakarta.enterprise.event.Event<Settled> settled) {
        this.entities = entities;
        this.sql = sql;
        this.announcements = announcements;
        this.settled = settled;
    }

    private record Earlier(long id, Outcome outcome) {
        /** A message that was turned down had no effect, so a resend is judged anew: its cause may be fixed. */
        boolean isSettled() {
            return outcome.kind() != Outcome.Kind.REFUSED
                    && outcome.kind() != Outcome.Kind.UNSUPPORTED
                    && outcome.kind() != Outcome.Kind.CUT_OFF;
        }
    }

    /**
     * Runs the work and stores its outcome in one transaction; a resend only gets the first outcome again. If the work
     * throws, nothing is stored, and the caller comes back with work that only returns the refusal.
     */
    public Outcome receive(Envelope envelope, Supplier<Outcome> work) {
        byte[] digest = Digests.sha256(envelope.text());
        byte[] undated = Digests.sha256(envelope.undatedText());
        Earlier earlier = earlier(envelope, digest, undated).orElse(null);
        if (earlier != null) {
            sql.update("update inbound_message set resends = resends + 1 where id = ?", earlier.id());
            if (earlier.isSettled()) {
                return earlier.outcome();
            }
        }
        Outcome outcome = work.get();
        entities.flush();
        if (earlier != null
                && outcome.kind() == earlier.outcome().kind()
                && outcome.reason().equals(earlier.outcome().reason())) {
            return earlier.outcome();
        }
        if (earlier != null) {
            announce(settle(earlier.id(), outcome), outcome);
        } else if (outcome.trouble() != null) {
            announce(
                    sql.list(
                                    row(envelope, digest, undated, outcome)
                                            .within("insert into " + COLUMNS + " values ", " returning id"),
                                    row -> row.number("id"))
                            .get(0),
                    outcome);
        } else {
            announcements.insert(COLUMNS, row(envelope, digest, undated, outcome));
        }
        return outcome;
    }

    /** As {@link #receive}, for a request that says how a record is to be: one that was taken may rightly come again, after another has changed the record. */
    public Outcome receiveRequest(Envelope envelope, Supplier<Outcome> work) {
        sql.update(
                "update inbound_message set digest = sha256(digest || int8send(id)) where digest = ? and outcome in ('APPLIED', 'OVERTAKEN', 'IGNORED')",
                (Object) Digests.sha256(envelope.text()));
        return receive(envelope, work);
    }

    /** Runs a stored message that had no effect so far. As in {@link #receive}, work that throws stores nothing. */
    @Needs(Permission.RESOLVE)
    @AboutNobody
    public Outcome applyAgain(long id, Supplier<Outcome> work) {
        Outcome before = lock(id);
        // A user may ask for what Gantry has just done by itself.
        if (before.kind() == Outcome.Kind.APPLIED && before.reason().startsWith(RESUMED)) {
            return before;
        }
        if (before.kind() == Outcome.Kind.APPLIED) {
            throw Refusal.conflict("message-applied", "The message has been applied already");
        }
        if (before.kind() == Outcome.Kind.CUT_OFF) {
            throw Refusal.conflict("message-cut-off", "Only the beginning of the message was kept");
        }
        Outcome outcome = work.get();
        announce(settle(id, outcome), outcome);
        return outcome;
    }

    /** As {@link #applyAgain}, for a message whose wait is over. */
    public Outcome resume(long id, Supplier<Outcome> work) {
        Outcome before = lock(id);
        if (before.kind().isTaken()) {
            return before;
        }
        Outcome done = work.get();
        Outcome outcome = done.kind() != Outcome.Kind.APPLIED
                ? done
                : new Outcome(
                        done.kind(), RESUMED + (done.reason().isEmpty() ? "" : "; " + done.reason()), done.replies());
        announce(settle(id, outcome), outcome);
        return outcome;
    }

    /** For a piece of a long message that is applied with another piece. */
    public void takeAsPiece(long id) {
        Outcome outcome = new Outcome(Outcome.Kind.APPLIED, RESUMED, lock(id).replies());
        announce(settle(id, outcome), outcome);
    }

    /** A message as it was kept, for the adapter that applies it again. */
    public record Stored(
            long id,
            ByteBuffer content,
            String address,
            String type,
            String patientId,
            Instant receivedAt,
            Outcome.Kind outcome) {
        public boolean isFhir() {
            return type.startsWith(FHIR) && content.hasRemaining() && content.get(0) == 'P';
        }

        public byte[] bytes() {
            byte[] bytes = new byte[content.remaining()];
            content.duplicate().get(bytes);
            return bytes;
        }
    }

    /** As {@link #stored}, for a user who wants it applied again. */
    @Needs(Permission.RESOLVE)
    @AboutNobody
    public Stored toApplyAgain(long id) {
        return stored(id);
    }

    public Stored stored(long id) {
        return sql.first(Fragment.of("select * from inbound_message where id = ?", id), Inbox::stored)
                .orElseThrow(() -> unknown(id));
    }

    /** Oldest first. */
    public List<Stored> awaiting(Awaited awaited) {
        return sql.list(
                Fragment.of(
                        "select m.* from awaited a join inbound_message m on m.id = a.message_id where a.kind = ? and a.key = ? order by m.id",
                        awaited.kind(),
                        awaited.key()),
                Inbox::stored);
    }

    /** Whether a message with MSH-11 P has been applied, as far back as the log goes. */
    public boolean hasHadProduction() {
        return !sql.numbers(
                        "select id from inbound_message where outcome = 'APPLIED' and type not like 'FHIR %' and split_part(text, substr(text, 4, 1), 11) like 'P%' order by id desc limit 1")
                .isEmpty();
    }

    private static Stored stored(Row row) throws SQLException {
        return new Stored(
                row.number("id"),
                ByteBuffer.wrap(row.bytes("content")),
                row.text("address"),
                row.text("type"),
                row.text("patient_id"),
                row.instant("received_at"),
                Outcome.Kind.valueOf(row.text("outcome")));
    }

    private Outcome lock(long id) {
        return sql.first(
                        Fragment.of("select outcome, reason, replies from inbound_message where id = ? for update", id),
                        Inbox::outcome)
                .orElseThrow(() -> unknown(id));
    }

    private static Outcome outcome(Row row) throws SQLException {
        return new Outcome(Outcome.Kind.valueOf(row.text("outcome")), row.text("reason"), row.byteArrays("replies"));
    }

    private static Refusal unknown(long id) {
        return Refusal.unknown("unknown-message", "message %s", id);
    }

    private void announce(long id, Outcome outcome) {
        sql.update("delete from awaited where message_id = ?", id);
        if (outcome.trouble() != null) {
            outcome.trouble()
                    .awaits()
                    .forEach(awaited -> sql.update(
                            "insert into awaited (message_id, kind, key) values (?, ?, ?) on conflict do nothing",
                            id,
                            awaited.kind(),
                            cut(awaited.key())));
        }
        settled.fire(new Settled(id, outcome));
    }

    /** The very same text, or the sender's latest message under this control ID with only a new time stamp. */
    private Optional<Earlier> earlier(Envelope envelope, byte[] digest, byte[] undated) {
        return sql.first(
                Fragment.of("""
                select id, outcome, reason, replies from inbound_message
                where digest = ? or (undated_digest = ? and id = (
                    select max(id) from inbound_message where control_id = ? and sender = ? and control_id <> ''))
                order by digest = ? desc for update""", digest, undated, cut(envelope.controlId()), cut(envelope.sender()), digest),
                row -> new Earlier(row.number("id"), outcome(row)));
    }

    private static Fragment row(Envelope envelope, byte[] digest, byte[] undated, Outcome outcome) {
        byte[] content = new byte[envelope.content().remaining()];
        envelope.content().duplicate().get(content);
        return Fragment.of(
                "(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                envelope.address(),
                cut(envelope.sender()),
                cut(envelope.controlId()),
                cut(envelope.type()),
                cut(envelope.patientId()),
                content,
                cut(envelope.text(), MAX_SEARCHED),
                digest,
                undated,
                outcome.kind(),
                outcome.reason(),
                outcome.replies().toArray(byte[][]::new));
    }

    private long settle(long id, Outcome outcome) {
        sql.update(
                "update inbound_message set outcome = ?, reason = ?, replies = ? where id = ?",
                outcome.kind(),
                outcome.reason(),
                outcome.replies().toArray(byte[][]::new),
                id);
        return id;
    }

    private static String cut(String header) {
        return cut(header, MAX_HEADER);
    }

    private static String cut(String text, int limit) {
        return text.codePointCount(0, text.length()) > limit
                ? text.substring(0, text.offsetByCodePoints(0, limit))
                : text;
    }
}
