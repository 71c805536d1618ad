package org.gantryris.hl7.mapping;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gantryris.common.IdentifierKind;
import org.gantryris.hl7.message.AsSent;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Place;
import org.gantryris.hl7.message.Segment;
import org.gantryris.hl7.message.Times;
import org.gantryris.hl7.message.Value;
import org.gantryris.order.OrderNumbers;
import org.gantryris.order.Side;
import org.gantryris.patient.PatientFacts;
import org.gantryris.report.Findings;
import org.gantryris.report.IncomingReport;
import org.gantryris.report.ReportOrigin;
import org.gantryris.report.ReportSubject;
import org.gantryris.site.Hl7Sender;
import org.gantryris.site.Site;
import org.jspecify.annotations.Nullable;

/** One OBR of an ORU, or the document of an MDM, with the PID and ORC before it and the observations after it. */
public final class ReportMapping {
    private static final int LONGEST_DOCUMENT_ID = 200;

    /** HL7 table 0078, the gravest first. */
    private static final List<String> FLAGS = List.of("AA", "HH", "LL", "A");

    private static final List<String> CRITICAL_FLAGS = List.of("AA", "HH", "LL");

    private final Message message;
    private final Site site;
    private final Consumer<String> warnings;
    private final Segment pid;
    private final Segment orc;
    private final Segment obr;
    private final List<Segment> following = new ArrayList<>();
    private final Segment txa;
    private Observations observations;
    private ReportStatus status = new ReportStatus(IncomingReport.Kind.REPORT, false);

    private ReportMapping(
            Message message, Site site, Consumer<String> warnings, Segment pid, Segment orc, Segment obr) {
        this.message = message;
        this.site = site;
        this.warnings = warnings;
        this.pid = pid;
        this.orc = orc;
        this.obr = obr;
        txa = message.first("TXA");
        observations = new Observations(List.of(), obx -> true, warnings);
    }
    /** Those that announce a result, in the order of the message. */
    public static List<ReportMapping> of(Message message, Site site, Consumer<String> warnings) {
        String lead = message.type().equals("MDM") ? "TXA" : "OBR";
        if (!message.first(lead).exists()) {
            throw new Hl7Error(
                    Hl7Error.Kind.SEGMENT_SEQUENCE, message.first(lead).place(0), "The segment is missing");
        }
        List<ReportMapping> reports = new ArrayList<>();
        Segment pid = message.first("PID");
        Segment orc = Segment.absent("ORC");
        List<Segment> open = new ArrayList<>();
        for (Segment segment : message.segments()) {
            if (segment.is("OBR")) {
                ReportMapping report = new ReportMapping(message, site, warnings, pid, orc, segment);
                reports.add(report);
                open = report.following;
                orc = Segment.absent("ORC");
            } else if (segment.is("PID")) {
                pid = segment;
                open = new ArrayList<>();
            } else if (segment.is("ORC")) {
                orc = segment;
            } else {
                open.add(segment);
            }
        }
        if (reports.isEmpty()) {
            reports.add(new ReportMapping(message, site, warnings, pid, orc, Segment.absent("OBR")));
            reports.get(0).following.addAll(open);
        }
        reports.removeIf(report -> !report.readStatus());
        for (int i = reports.size() - 1; i >= 0; i--) {
            reports.get(i).observe(i + 1 < reports.size() ? reports.get(i + 1) : null);
        }
        return reports;
    }

    /** Returns whether it brings a report, or takes one back. */
    private boolean readStatus() {
        ReportStatus read = ReportStatus.of(message, obr, txa, texts().toList());
        if (read == null) {
            warnings.accept(obr.place(25) + ": the status " + obr.field(25).text() + " brings no report");
            return false;
        }
        status = read;
        return true;
    }

    private Stream<Segment> texts() {
        return named("OBX").filter(obx -> !Observations.isReference(obx));
    }
    /** Exams that were read together are listed first, and their one text follows the last. */
    private void observe(@Nullable ReportMapping next) {
        boolean shared = next != null
                && next.pid.equals(pid)
                && !isWithdrawal()
                && named("OBX").allMatch(Observations::namesStudy);
        if (next != null && shared) {
            observations = next.observations;
            status = new ReportStatus(
                    next.status.kind(), obr.field(25).isPresent() ? status.approved() : next.status.approved());
        } else {
            observations = new Observations(
                    following,
                    obx -> isWithdrawal()
                            || !ReportStatus.code(message, obx.field(11)).matches("[DWX]"),
                    warnings);
        }
        if (observations.isEmpty() && !isWithdrawal()) {
            throw new Hl7Error(
                    Hl7Error.Kind.REQUIRED_FIELD_MISSING,
                    first("OBX").place(5),
                    "The report has neither text nor a PDF");
        }
    }

    public boolean isWithdrawal() {
        return status.kind() == IncomingReport.Kind.WITHDRAWAL;
    }

    /** OBR-25 X without a text says no more than that an order has no result, which a feed may say of orders that are not Gantry's. */
    public boolean saysOnlyThatThereIsNoResult() {
        return isWithdrawal() && observations.isEmpty() && !txa.exists();
    }

    public Place place() {
        return obr.exists() ? obr.place(0) : txa.place(0);
    }

    public ReportSubject subject(PatientMapping patients) {
        PatientFacts patient = patients.chosen(pid, 3).isEmpty() ? null : patients.identity(pid);
        Segment ipc = first("IPC");
        String accession = new SenderFields(message, site, this::first)
                .find(
                        Hl7Sender.Value.ACCESSION_NUMBER,
                        SenderFields.Found.at(ipc.field(1)),
                        SenderFields.Found.at(obr.field(18)))
                .text();
        String studyUid = named("OBX")
                .filter(Observations::namesStudy)
                .map(obx -> obx.field(5))
                .findFirst()
                .orElse(ipc.field(3))
                .or(first("ZDS").field(1))
                .text();
        return new ReportSubject(
                patient,
                studyUid,
                accession,
                ipc.field(2).or(obr.field(19)).text(),
                numbers(),
                Composites.procedureCode(obr.field(44).or(obr.field(4)), message.sender())
                        .value(),
                side(),
                Stream.of(12, 13)
                        .map(field -> documentId(txa.field(field)))
                        .filter(id -> !id.isEmpty())
                        .toList());
    }

    /** In a field of its own, or else in the exam's description. */
    private @Nullable Side side() {
        Side coded = new Sides(obr, List.of(), message.sender()).named();
        Set<Side> described = Side.namedIn(obr.field(44).or(obr.field(4)).text(2));
        return coded == null && described.size() == 1 ? described.iterator().next() : coded;
    }

    private OrderNumbers numbers() {
        OrderNumbers numbers = new OrderItem(orc, obr, List.of(), List.of(), List.of()).numbers();
        return !numbers.equals(OrderNumbers.NONE)
                ? numbers
                : new OrderNumbers(
                        Composites.entity(txa.field(14), IdentifierKind.ORDER_NUMBER),
                        Composites.entity(txa.field(15), IdentifierKind.ORDER_NUMBER),
                        null);
    }

    private String documentId(Value field) {
        return field.isPresent() && field.whole().length() <= LONGEST_DOCUMENT_ID
                ? message.senderName() + " " + field.whole()
                : "";
    }

    /** The time of arrival stands in where the report does not say when it was signed. */
    public IncomingReport report(Instant arrived) {
        ZoneId zone = message.zone(site.zone());
        Value authentication = txa.field(22);
        Value field = authentication.text(15).isEmpty()
                ? obr.field(22)
                        .or(txa.field(8))
                        .or(first("OBX").field(14))
                        .or(txa.field(7))
                        .or(txa.field(6))
                : authentication;
        String time = field.text(authentication.text(15).isEmpty() ? 1 : 15);
        Instant signed = Times.instant(field, time, zone);
        Instant at = requireNonNullElse(signed, arrived);
        String author = obr.field(32).isPresent()
                ? Composites.nestedStaffName(obr.field(32))
                : Composites.staffName(first("OBX")
                        .field(16)
                        .or(authentication)
                        .or(txa.field(10))
                        .or(txa.field(9)));
        String transcriber = obr.field(35).isPresent()
                ? Composites.nestedStaffName(obr.field(35))
                : Composites.staffName(txa.field(11));
        boolean approved = status.approved();
        return new IncomingReport(
                status.kind(),
                new Findings(
                        observations.text(), author, transcriber, at, approved ? author : "", approved ? at : null),
                Times.moment(field, time, zone),
                observations.document(),
                new ReportOrigin(
                        abnormalFlag(),
                        requireNonNullElse(AsSent.of(obr.repetitions(32)), ""),
                        documentId(txa.field(12)),
                        "",
                        signed != null),
                documentId(txa.field(13)),
                texts().findAny().isPresent() && texts().allMatch(ReportStatus::isAddendum));
    }

    public boolean isCritical() {
        return CRITICAL_FLAGS.contains(abnormalFlag());
    }

    /** For a message whose reports cannot be read. */
    public static boolean hasCriticalFlag(Message message) {
        return message.all("OBX").stream()
                .filter(obx -> !obx.isOverlong())
                .flatMap(obx -> obx.repetitions(8).stream())
                .anyMatch(flag -> CRITICAL_FLAGS.contains(flag.text().toUpperCase(Locale.ROOT)));
    }

    private String abnormalFlag() {
        return texts().flatMap(obx -> obx.repetitions(8).stream())
                .map(Value::text)
                .filter(flag -> !flag.isEmpty())
                .map(flag -> flag.toUpperCase(Locale.ROOT))
                .min(Comparator.comparing(flag -> FLAGS.contains(flag) ? FLAGS.indexOf(flag) : FLAGS.size()))
                .orElse("");
    }

    private Stream<Segment> named(String name) {
        return Stream.concat(Stream.of(orc, obr), following.stream()).filter(segment -> segment.is(name));
    }

    private Segment first(String name) {
        return named(name).findFirst().orElseGet(() -> Segment.absent(name));
    }
}
