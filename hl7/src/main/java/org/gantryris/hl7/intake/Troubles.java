package org.gantryris.hl7.intake;

import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gantryris.common.Digests;
import org.gantryris.hl7.mapping.Words;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Place;
import org.gantryris.inbox.Awaited;
import org.gantryris.inbox.Outcome;
import org.gantryris.patient.PatientIntake;
import org.gantryris.report.CriticalResults;
import org.gantryris.report.IncomingReports;
import org.gantryris.site.Hl7Sender;
import org.jspecify.annotations.Nullable;

/** What staff must hear of a message that is not applied, and what it may be waiting for. */
final class Troubles {
    /** Merges, moves, links and changes of ID, whether Gantry takes them or not. */
    private static final Pattern OF_IDENTITY = Pattern.compile("A18|A24|A3[04-79]|A4\\d|A5[01]");

    private static final Set<String> ORDER_TYPES = Set.of("ORM", "OMG", "OMI", "SIU");

    private static final Set<String> REPORT_TYPES = Set.of("ORU", "MDM");

    /** The refusals that the order's arrival may cure. */
    private static final Set<String> WITHOUT_ORDER =
            Set.of("unknown-order", "unknown-procedure-of-order", "procedure-missing");

    private Troubles() {}

    /** Null for a message that is none of a radiology department's business. */
    static Outcome.@Nullable Trouble of(Message message, Hl7Error error) {
        Outcome.Content content = content(message, error);
        if (content == null) {
            return null;
        }
        Place place = error.place();
        String cause = String.join(
                " ",
                message.senderName(),
                message.type(),
                message.event(),
                error.kind().name(),
                error.refusalCode(),
                place == null ? "" : place.segment() + "-" + place.field());
        // A critical result must not stand behind other messages in one exception.
        String own = error.getMessage().contains(CriticalResults.MARK) ? message.undatedText() : "";
        return new Outcome.Trouble(
                content,
                HexFormat.of().formatHex(Digests.sha256(cause + own)),
                error.procedureIds(),
                awaited(message, error));
    }

    static boolean isReport(Message message) {
        return REPORT_TYPES.contains(message.type());
    }

    /** Every value by which the message may name an order. It never fails, whatever the message holds. */
    static List<String> orderNumbers(Message message) {
        Hl7Sender.Place own = message.sender().fields().get(Hl7Sender.Value.ACCESSION_NUMBER);
        return Stream.of(
                        values(message, "ORC", 2, 3),
                        values(message, "OBR", 2, 3, 18),
                        values(message, "IPC", 1, 3),
                        values(message, "ZDS", 1),
                        values(message, "SCH", 1, 2, 26, 27),
                        own == null ? Stream.<String>empty() : values(message, own.segment(), own.field()))
                .flatMap(values -> values)
                .filter(value -> !value.isEmpty())
                .distinct()
                .toList();
    }

    private static Outcome.@Nullable Content content(Message message, Hl7Error error) {
        if (isReport(message)) {
            return Outcome.Content.REPORT;
        }
        if (message.type().equals("ADT")) {
            boolean foreignEvent = error.kind() == Hl7Error.Kind.UNSUPPORTED_EVENT
                    && !OF_IDENTITY.matcher(message.event()).matches();
            return foreignEvent ? null : Outcome.Content.PATIENT;
        }
        return ORDER_TYPES.contains(message.type()) || message.first("OBR").exists() ? Outcome.Content.ORDER : null;
    }

    private static List<Awaited> awaited(Message message, Hl7Error error) {
        String code = error.refusalCode();
        if (code.equals(Fragments.INCOMPLETE)) {
            return List.of(Fragments.ofSender(message));
        }
        if (code.equals(PatientIntake.MERGE_IN_DOUBT)) {
            return List.of(new Awaited(Awaited.Kind.MERGE, error.refusalArgument()));
        }
        if (code.equals(IncomingReports.ADDENDUM_WITHOUT_REPORT)) {
            return error.procedureIds().stream()
                    .map(id -> new Awaited(Awaited.Kind.REPORT, id.toString()))
                    .toList();
        }
        boolean places = values(message, "ORC", 1)
                .anyMatch(control -> Words.code(message.sender(), Hl7Sender.Table.ORDER_CONTROL, control)
                        .equals("NW"));
        boolean followsOrder =
                ORDER_TYPES.contains(message.type()) && !places && (error.isHeld() || WITHOUT_ORDER.contains(code));
        return followsOrder
                ? orderNumbers(message).stream()
                        .map(number -> new Awaited(Awaited.Kind.ORDER, number))
                        .toList()
                : List.of();
    }

    private static Stream<String> values(Message message, String segment, int... fields) {
        return message.all(segment).stream()
                .filter(each -> !each.isOverlong())
                .flatMap(each ->
                        IntStream.of(fields).mapToObj(field -> each.field(field).text()));
    }
}
