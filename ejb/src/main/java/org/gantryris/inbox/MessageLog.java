package org.gantryris.inbox;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.Serializable;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Disclosed;
import org.gantryris.common.Mentions;
import org.gantryris.common.Page;
import org.gantryris.common.Refusal;
import org.gantryris.store.Fragment;
import org.gantryris.store.Row;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Searches and prunes the stored messages. */
@ApplicationScoped
@Needs(Permission.WATCH_INTERFACES)
public class MessageLog {
    private static final String SELECT =
            "select id, received_at, address, sender, control_id, type, patient_id, outcome, reason, resends from inbound_message where ";
    private static final int PRUNED_AT_ONCE = 5000;

    private final Sql sql;
    private final Clock clock;

    @Inject
    public MessageLog(Sql sql, Clock clock) {
        this.sql = sql;
        this.clock = clock;
    }

    public record Entry(
            long id,
            Instant receivedAt,
            String address,
            String sender,
            String controlId,
            String type,
            String patientId,
            Outcome.Kind outcome,
            String reason,
            int resends)
            implements Serializable, AboutPatients {
        @Override
        public void mention(Mentions mentions) {
            mentions.patientId(patientId);
        }
    }

    /** Null leaves a key open. The text may stand anywhere in the message, in any case of its ASCII letters. */
    public record Filter(
            @Nullable String text,
            @Nullable String controlId,
            @Nullable String patientId,
            @Nullable String sender,
            @Nullable String type,
            Outcome.@Nullable Kind outcome,
            @Nullable Instant from,
            @Nullable Instant until,
            @Nullable Long exception) {}

    /** Newest first. */
    public List<Entry> search(Filter filter, Page page) {
        List<Fragment> conditions = Stream.of(
                        Fragment.of(
                                "text ilike ?",
                                filter.text() == null ? null : "%" + Fragment.literal(filter.text()) + "%"),
                        Fragment.of(
                                "id in (select message_id from refused_message where case_id = ?)", filter.exception()),
                        Fragment.of("control_id = ?", filter.controlId()),
                        Fragment.of("patient_id = ?", filter.patientId()),
                        Fragment.of("? in (sender, split_part(sender, '^', 1))", filter.sender()),
                        Fragment.of("starts_with(type, ?)", filter.type()),
                        Fragment.of("outcome = ?", filter.outcome()),
                        Fragment.of("received_at >= ?", filter.from()),
                        Fragment.of("received_at < ?", filter.until()))
                .filter(Fragment::hasAllValues)
                .toList();
        return sql.list(
                Fragment.allOf(conditions).within(SELECT, " order by id desc").paged(page), MessageLog::read);
    }

    public Entry get(long id) {
        return one(SELECT + "id = ?", id, MessageLog::read);
    }

    public Disclosed<String> text(long id) {
        return new Disclosed<>(
                one("select text from inbound_message where id = ?", id, row -> row.text("text")), get(id));
    }

    /** Byte for byte as it came. */
    public Disclosed<byte[]> content(long id) {
        return new Disclosed<>(
                one("select content from inbound_message where id = ?", id, row -> row.bytes("content")), get(id));
    }

    /** A held message stays until somebody has dealt with it. */
    public void forgetOlderThan(Duration retention) {
        int deleted;
        do {
            deleted = sql.update("""
                    delete from inbound_message where id in (
                        select id from inbound_message m where received_at < ?
                            and not exists (select from exception_case where message_id = m.id and resolved_at is null)
                        limit ?)""", clock.instant().minus(retention), PRUNED_AT_ONCE);
        } while (deleted == PRUNED_AT_ONCE);
    }

    private <T> T one(String query, long id, Sql.Reader<T> reader) {
        return sql.first(Fragment.of(query, id), reader)
                .orElseThrow(() -> Refusal.unknown("unknown-message", "message %s", id));
    }

    private static Entry read(Row row) throws SQLException {
        return new Entry(
                row.number("id"),
                row.instant("received_at"),
                row.text("address"),
                row.text("sender"),
                row.text("control_id"),
                row.text("type"),
                row.text("patient_id"),
                Outcome.Kind.valueOf(row.text("outcome")),
                row.text("reason"),
                (int) row.number("resends"));
    }

    /** Takes the words of new messages from the index's pending list into its tree, so that no sender waits for that. */
    public void index() {
        sql.number("select gin_clean_pending_list('inbound_by_text')");
    }
}
