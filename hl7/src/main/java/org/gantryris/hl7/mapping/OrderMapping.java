package org.gantryris.hl7.mapping;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Change;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.IdentifierKind;
import org.gantryris.common.Moment;
import org.gantryris.common.Refusal;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Place;
import org.gantryris.hl7.message.Segment;
import org.gantryris.hl7.message.Times;
import org.gantryris.hl7.message.Value;
import org.gantryris.order.OrderIntake;
import org.gantryris.order.OrderNumbers;
import org.gantryris.order.OrderRequest;
import org.gantryris.order.Priority;
import org.gantryris.order.ProcedureRequest;
import org.gantryris.order.StepRequest;
import org.gantryris.site.Hl7Sender;
import org.gantryris.site.Site;
import org.jspecify.annotations.Nullable;

/** The items of a message that are one order and ask for the same, as one request. */
public final class OrderMapping {
    public static final String ABOUT_OBR_18 =
            "If OBR-18 holds something else, such as a ward, set the sender's option fields.accessionNumber";

    private final OrderItem first;
    private final Hl7Sender sender;
    private final ZoneId zone;
    private final List<List<StepLine>> procedures = new ArrayList<>();
    private final Set<List<String>> wordings = new HashSet<>();

    /** What the ORC says by itself. */
    private final StepLine common;

    private OrderMapping(StepLine common, Hl7Sender sender, ZoneId zone) {
        this.common = common;
        this.sender = sender;
        this.first = common.item;
        this.zone = zone;
    }

    /** In the order of the message. */
    public static List<OrderMapping> of(Message message, Site site) {
        return of(message, site, warning -> {});
    }

    public static List<OrderMapping> of(Message message, Site site, Consumer<String> warnings) {
        List<OrderMapping> orders = new ArrayList<>();
        Set<Segment> opening = message.segments().stream()
                .takeWhile(segment -> !segment.is("ORC") && !segment.is("OBR"))
                .collect(Collectors.toSet());
        for (OrderItem item : OrderItem.of(message)) {
            OrderMapping order = orders.isEmpty() ? null : orders.get(orders.size() - 1);
            if (order == null || !order.continuesWith(item)) {
                order = new OrderMapping(
                        new StepLine(message, site, item, Segment.absent("IPC"), warnings),
                        message.sender(),
                        message.zone(site.zone()));
                orders.add(order);
            }
            List<StepLine> lines = stepsOf(item)
                    .map(ipc -> new StepLine(message, site, item, ipc, warnings))
                    .toList();
            boolean repeated = item.obr().exists() && !order.wordings.add(item.wording(opening));
            // Without the sender's IDs, two exams of one kind may be meant.
            boolean sameExam = repeated && lines.stream().allMatch(StepLine::isIdentified);
            if (repeated) {
                warnings.accept("OBR number " + item.obr().place(0).sequence() + " repeats an earlier one, and "
                        + (sameExam ? "is taken once" : "counts as a further exam"));
            }
            if (!sameExam) {
                lines.forEach(order::add);
            }
        }
        return orders;
    }

    /** An OBR without an IPC is one step. */
    private static Stream<Segment> stepsOf(OrderItem item) {
        List<Segment> ipcs = item.all("IPC");
        return ipcs.isEmpty() && item.obr().exists() ? Stream.of(Segment.absent("IPC")) : ipcs.stream();
    }

    private boolean continuesWith(OrderItem item) {
        OrderNumbers numbers = item.numbers();
        boolean sameNumber = numbers.placer() != null
                ? numbers.placer().equals(first.numbers().placer())
                : numbers.filler() != null && numbers.equals(first.numbers());
        // Under an ORC without a number, each OBR may bring its own.
        boolean sameOrc = item.orc().equals(first.orc())
                && (numbers.placer() == null || first.numbers().placer() == null);
        return (sameNumber || sameOrc)
                && item.control().equals(first.control())
                && item.orc().field(5).text().equals(status().text());
    }

    private void add(StepLine line) {
        for (List<StepLine> lines : procedures) {
            if (lines.get(0).sharesProcedureWith(line)) {
                String stepId = line.stepId.text();
                if (!stepId.isEmpty()
                        && lines.stream().anyMatch(other -> other.stepId.text().equals(stepId))) {
                    throw line.stepId.error(
                            Hl7Error.Kind.DUPLICATE_KEY, "Step ID " + stepId + " is used twice in one study");
                }
                lines.add(line);
                return;
            }
        }
        procedures.add(new ArrayList<>(List.of(line)));
    }

    public OrderItem first() {
        return first;
    }

    public String control() {
        return Words.code(sender, Hl7Sender.Table.ORDER_CONTROL, first.control());
    }

    /** ORC-5 as HL7 codes it. */
    public String statusCode() {
        return Words.code(sender, Hl7Sender.Table.ORDER_STATUS, status().text());
    }

    /** ORC-9. */
    public @Nullable Moment eventTime() {
        return Times.moment(first.orc().field(9), zone);
    }

    /** Whether an accession number was read from OBR-18, which some senders use for something else. */
    public boolean readsObr18() {
        return procedures.stream()
                .flatMap(List::stream)
                .anyMatch(line -> line.readsObr18() && !line.accession.text().isEmpty());
    }

    public Value status() {
        return first.orc().field(5);
    }

    public String reason() {
        return Composites.codeText(first.orc().field(16));
    }

    /** Only what names the order and its procedures, so that nothing else in the message can stop a cancel. */
    public OrderRequest reference() {
        return new OrderRequest(
                numbers(),
                null,
                first.numbersAsSent(),
                procedures.stream().map(lines -> procedure(lines, false)).toList());
    }

    public OrderRequest request() {
        Segment orc = first.orc();
        Details.Builder kept = first.numbersAsSent().toBuilder();
        KeptField.ENTERED_BY.read(orc.repetitions(10), kept);
        KeptField.ENTERER_LOCATION.read(orc.repetitions(13), kept);
        Details details = kept.text(
                        Detail.CALLBACK_PHONE,
                        Composites.given(orc.field(14).or(first.obr().field(17)), Composites::phone))
                .text(Detail.ORDER_REASON, Composites.given(orc.field(16), Composites::codeText))
                .codes(Detail.INSTITUTION, Composites.each(orc.repetitions(17), Composites::code))
                .text(Detail.REQUESTING_SERVICE, Composites.given(orc.field(21), Value::text))
                .text(Detail.INSTITUTION_ADDRESS, Composites.given(orc.field(22), Composites::address))
                .text(Detail.ORDER_COMMENTS, Composites.comments(first.orderNotes()))
                .build();
        return new OrderRequest(
                numbers(),
                Times.instant(orc.field(9), zone),
                details,
                procedures.stream().map(lines -> procedure(lines, true)).toList());
    }

    /** The start and priority of a message that names no procedure, and so means them all. */
    public Optional<ProcedureRequest> timingOfAll() {
        if (!procedures.isEmpty()) {
            return Optional.empty();
        }
        Instant start = common.start();
        Change<Priority> priority = common.priority();
        StepRequest step = new StepRequest("", "", List.of(), start, null, Details.NONE);
        return start == null && !priority.given()
                ? Optional.empty()
                : Optional.of(new ProcedureRequest(
                        "", "", "", List.of(), Change.keep(), priority, Details.NONE, List.of(step)));
    }

    /** The field that a refusal is about. */
    public Place placeOf(Refusal refusal, Segment pid) {
        Stream<StepLine> lines = procedures.stream().flatMap(List::stream);
        Optional<Place> place = switch (refusal.subject()) {
            case "PATIENT_ID" -> Optional.of(pid.place(3));
            case "ACCESSION_NUMBER" ->
                lines.map(line -> line.accession)
                        .filter(found -> isNamed(found.text(), refusal))
                        .map(found -> found.field().place())
                        .findFirst();
            case "STUDY_UID" ->
                lines.map(line -> line.studyUid)
                        .filter(uid -> isNamed(uid.text(), refusal))
                        .map(Value::place)
                        .findFirst();
            case OrderIntake.PROCEDURE -> Optional.of(first.obr().place(4));
            default -> Optional.empty();
        };
        return place.orElse(first.placerNumber().place());
    }

    private static boolean isNamed(String value, Refusal refusal) {
        return !value.isEmpty() && refusal.getMessage().contains(" " + value + " ");
    }

    private OrderNumbers numbers() {
        OrderNumbers numbers = first.numbers();
        if (numbers.equals(OrderNumbers.NONE)
                && procedures.stream()
                        .allMatch(lines -> lines.get(0).accession.text().isEmpty())) {
            throw first.placerNumber()
                    .error(Hl7Error.Kind.REQUIRED_FIELD_MISSING, "The order has no placer, filler or accession number");
        }
        return numbers;
    }

    private static ProcedureRequest procedure(List<StepLine> lines, boolean whole) {
        StepLine lead = lines.get(0);
        boolean severalRequests =
                lines.stream().anyMatch(line -> !line.item.obr().equals(lead.item.obr()));
        return new ProcedureRequest(
                firstGiven(lines, line -> line.accession.identifier(IdentifierKind.ACCESSION_NUMBER)),
                firstGiven(lines, line -> line.procedureId.identifier(IdentifierKind.PROCEDURE_ID)),
                firstGiven(lines, line -> line.studyUid.identifier(IdentifierKind.STUDY_UID)),
                whole ? lead.procedureCodes() : lead.namedCodes(),
                whole ? lead.side() : lead.namedSide(),
                whole ? lead.priority() : Change.keep(),
                whole ? lead.procedureDetails() : Details.NONE,
                lines.stream()
                        .map(line -> whole ? line.step(severalRequests) : line.namedStep())
                        .toList());
    }

    private static String firstGiven(List<StepLine> lines, Function<StepLine, String> identifier) {
        return lines.stream()
                .map(identifier)
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
    }
}
