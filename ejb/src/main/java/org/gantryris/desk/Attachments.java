package org.gantryris.desk;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Disclosed;
import org.gantryris.common.Mentions;
import org.gantryris.common.Refusal;
import org.gantryris.history.Event;
import org.gantryris.order.Orders;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Scanned papers, such as a referral or a consent. They belong to the order, and go wherever it is moved. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class Attachments {
    public static final int MAX_BYTES = 8 << 20;
    private static final int MOST_OF_AN_ORDER = 20;
    private static final String OF_PROCEDURE =
            "from attachment where removed_at is null and order_id = (select order_id from requested_procedure where id = ?)";

    private final Sql sql;
    private final Orders orders;
    private final CurrentUser user;

    @Inject
    public Attachments(Sql sql, Orders orders, CurrentUser user) {
        this.sql = sql;
        this.orders = orders;
        this.user = user;
    }

    /** A file's first bytes say what it is; its name and its sender do not. */
    private enum Format {
        PDF("application/pdf", "255044462d"),
        JPG("image/jpeg", "ffd8ff"),
        PNG("image/png", "89504e470d0a1a0a");

        private final String mediaType;
        private final String start;

        Format(String mediaType, String start) {
            this.mediaType = mediaType;
            this.start = start;
        }
    }

    public record Attachment(
            long id, long procedureId, String name, String mediaType, long bytes, Instant addedAt, String addedBy)
            implements AboutPatients {
        @Override
        public void mention(Mentions mentions) {
            mentions.procedure(procedureId);
        }
    }

    public List<Attachment> of(long procedureId) {
        return sql.list(
                Fragment.of(
                        "select id, name, media_type, length(content), added_at, added_by " + OF_PROCEDURE
                                + " order by id",
                        procedureId),
                row -> new Attachment(
                        row.number("id"),
                        procedureId,
                        row.text("name"),
                        row.text("media_type"),
                        row.number("length"),
                        row.instant("added_at"),
                        row.text("added_by")));
    }

    public Attachment get(long procedureId, long id) {
        return of(procedureId).stream()
                .filter(each -> each.id() == id)
                .findFirst()
                .orElseThrow(() -> Refusal.unknown("unknown-attachment", "attachment %s", id));
    }

    public Disclosed<byte[]> content(Attachment attachment) {
        return new Disclosed<>(
                sql.list(
                                Fragment.of("select content from attachment where id = ?", attachment.id()),
                                row -> row.bytes("content"))
                        .get(0),
                attachment);
    }

    /** Returns the key. The same file a second time is the same attachment. */
    @Atomic
    @Needs(Permission.REGISTER)
    public long add(long procedureId, String fileName, byte[] content) {
        if (content.length > MAX_BYTES) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    "file",
                    "file-too-large",
                    "A file has at most 8 MB; scan it at a lower resolution");
        }
        String start = HexFormat.of().formatHex(content, 0, Math.min(content.length, 8));
        Format format = Stream.of(Format.values())
                .filter(each -> start.startsWith(each.start))
                .findFirst()
                .orElseThrow(() -> new Refusal(
                        Refusal.Reason.INVALID,
                        "file",
                        "file-not-taken",
                        "Only a PDF, JPEG or PNG file can be attached"));
        RequestedProcedure procedure = orders.procedure(procedureId);
        List<Long> same = sql.numbers("select id " + OF_PROCEDURE + " and content = ?", procedureId, content);
        if (!same.isEmpty()) {
            return same.get(0);
        }
        if (of(procedureId).size() >= MOST_OF_AN_ORDER) {
            throw Refusal.conflict("too-many-attachments", "An order has at most %s attachments", MOST_OF_AN_ORDER);
        }
        String name = name(fileName, format);
        orders.note(Event.ATTACHED, procedure, name);
        return sql.number(
                "insert into attachment (order_id, name, media_type, content, added_by) values (?, ?, ?, ?, ?) returning id",
                procedure.order().id(),
                name,
                format.mediaType,
                content,
                user.name());
    }

    /** Without folders, and with the ending that fits the content, by which a computer will open it. */
    private static String name(String given, Format format) {
        String stem = given.replaceAll("(?s).*[/\\\\]|\\.\\w{1,5}$", "")
                .replaceAll("[\\p{Cntrl}\\p{Cf}]", "")
                .strip();
        String shortened =
                stem.substring(0, stem.offsetByCodePoints(0, Math.min(100, stem.codePointCount(0, stem.length()))));
        return (shortened.isEmpty() ? "scan" : shortened) + "." + format.name().toLowerCase(Locale.ROOT);
    }

    /** It is no longer shown. The file stays in the database, and its name in the history. */
    @Atomic
    @Needs(Permission.REGISTER)
    public void remove(long procedureId, long id, String typedReason) {
        String reason = Refusal.reasonForCorrection(typedReason);
        RequestedProcedure procedure = orders.procedure(procedureId);
        orders.note(Event.ATTACHMENT_REMOVED, procedure, get(procedureId, id).name() + ": " + reason);
        sql.update("update attachment set removed_at = now() where id = ?", id);
    }
}
