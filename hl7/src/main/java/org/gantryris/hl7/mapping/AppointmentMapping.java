package org.gantryris.hl7.mapping;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.gantryris.common.Change;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Identifier;
import org.gantryris.common.IdentifierKind;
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
import org.gantryris.order.ProcedureRequest;
import org.gantryris.order.StepRequest;
import org.gantryris.site.Hl7Sender;
import org.gantryris.site.Site;
import org.jspecify.annotations.Nullable;

/** SCH with its AIS, AIG, AIL and AIP segments. */
public final class AppointmentMapping {
    private static final Pattern AMOUNT = Pattern.compile("\\d{1,6}(\\.\\d{0,9})?");

    private final Message message;
    private final Site site;
    private final Segment sch;

    public AppointmentMapping(Message message, Site site) {
        this.message = message;
        this.site = site;
        sch = message.first("SCH");
        if (!sch.exists()) {
            throw new Hl7Error(
                    Hl7Error.Kind.SEGMENT_SEQUENCE,
                    sch.place(0),
                    "The segment is missing, so the appointment has no ID");
        }
    }

    /** SCH-25 in capitals, as one word. */
    public String status() {
        return Words.code(
                message.sender(),
                Hl7Sender.Table.APPOINTMENT_STATUS,
                sch.field(25).text().isEmpty()
                        ? sch.field(25).text(2)
                        : sch.field(25).text());
    }

    public String reason() {
        return Composites.codeText(sch.field(6));
    }

    /** The field that a refusal is about. */
    public Place placeOf(Refusal refusal) {
        return switch (refusal.subject()) {
            case "PATIENT_ID" -> message.first("PID").place(3);
            case OrderIntake.PROCEDURE -> message.first("AIS").place(3);
            case "start" -> sch.place(11);
            default -> appointmentId().place();
        };
    }

    /** One procedure for each AIS. */
    public OrderRequest request() {
        Identifier appointment = Composites.entity(appointmentId(), IdentifierKind.ORDER_NUMBER);
        if (appointment == null) {
            throw appointmentId().error(Hl7Error.Kind.REQUIRED_FIELD_MISSING, "The appointment has no ID");
        }
        OrderNumbers numbers = new OrderNumbers(
                Composites.entity(sch.field(26).or(message.first("ORC").field(2)), IdentifierKind.ORDER_NUMBER),
                Composites.entity(sch.field(27).or(message.first("ORC").field(3)), IdentifierKind.ORDER_NUMBER),
                appointment);
        List<Segment> services = message.all("AIS").isEmpty() ? List.of(Segment.absent("AIS")) : message.all("AIS");
        return new OrderRequest(
                numbers,
                null,
                Details.NONE,
                services.stream().map(this::procedure).toList());
    }

    /** The scheduling system's own ID, which it repeats in every message, else the placer's. */
    private Value appointmentId() {
        return sch.field(2).text().isEmpty() ? sch.field(1) : sch.field(2);
    }

    private ProcedureRequest procedure(Segment ais) {
        Function<String, Segment> nearby = name -> name.equals("AIS") ? ais : resource(ais, name);
        SenderFields fields = new SenderFields(message, site, nearby);
        Segment device = nearby.apply("AIG");
        Segment room = nearby.apply("AIL");
        Instant start = fields.start(
                SenderFields.Found.at(ais.field(4)),
                SenderFields.Found.at(message.first("TQ1").field(7)),
                new SenderFields.Found(sch.field(11), sch.field(11).text(4)),
                SenderFields.Found.at(device.field(8)),
                SenderFields.Found.at(room.field(6)));
        Details details = Details.builder()
                .text(Detail.PERFORMER, Composites.given(nearby.apply("AIP").field(3), Composites::staffName))
                .build();
        SenderFields.Found nowhere = SenderFields.Found.at(Segment.absent("SCH").field(1));
        StepRequest step = new StepRequest(
                "",
                fields.modality(nowhere),
                fields.stations(List.of(), device.field(3), room.field(3)),
                start,
                duration(ais, start),
                details);
        Value service = ais.exists() ? ais.field(3) : sch.field(7);
        service.identifier(IdentifierKind.PROCEDURE_CODE);
        return new ProcedureRequest(
                fields.find(Hl7Sender.Value.ACCESSION_NUMBER, nowhere).identifier(IdentifierKind.ACCESSION_NUMBER),
                "",
                "",
                service.isPresent()
                                && (ais.exists()
                                        || site.procedure(service.text()).isPresent())
                        ? List.of(Composites.procedureCode(service, message.sender()))
                        : List.of(),
                Change.keep(),
                Change.keep(),
                Details.NONE,
                List.of(step));
    }

    /** The first segment of the name after the AIS, else the message's first. */
    private Segment resource(Segment ais, String name) {
        return message.segments().stream()
                .dropWhile(segment -> !segment.equals(ais))
                .filter(segment -> segment.is(name))
                .findFirst()
                .orElseGet(() -> message.first(name));
    }

    private @Nullable Duration duration(Segment ais, @Nullable Instant start) {
        if (ais.field(7).isPresent()) {
            return duration(ais.field(7), ais.field(8));
        }
        if (sch.field(9).isPresent()) {
            return duration(sch.field(9), sch.field(10));
        }
        Value tq1End = message.first("TQ1").field(8);
        Instant end = tq1End.isPresent()
                ? Times.instant(tq1End, message.zone(site.zone()))
                : Times.instant(sch.field(11), sch.field(11).text(5), message.zone(site.zone()));
        return start != null && end != null && end.isAfter(start) ? Duration.between(start, end) : null;
    }

    private static @Nullable Duration duration(Value amount, Value unit) {
        if (!AMOUNT.matcher(amount.text()).matches()) {
            throw amount.error(Hl7Error.Kind.DATA_TYPE, "The duration \"" + amount.text() + "\" is not a number");
        }
        double number = Double.parseDouble(amount.text());
        // The standard's default is seconds, but no exam is booked for so few of them.
        int seconds = switch (unit.text().toLowerCase(Locale.ROOT)) {
            case "" -> number < 300 ? 60 : 1;
            case "s", "sec", "seconds" -> 1;
            case "m", "min", "mins", "minute", "minutes" -> 60;
            case "h", "hr", "hour", "hours" -> 3600;
            default ->
                throw unit.error(
                        Hl7Error.Kind.TABLE_VALUE_NOT_FOUND, "The unit \"" + unit.text() + "\" is not s, min or h");
        };
        return number == 0 ? null : Duration.ofSeconds(Math.round(number * seconds));
    }
}
