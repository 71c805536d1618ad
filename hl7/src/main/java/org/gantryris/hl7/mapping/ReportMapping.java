package org.gantryris.hl7.mapping;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Place;
import org.gantryris.hl7.message.Segment;
import org.gantryris.hl7.message.Times;
import org.gantryris.hl7.message.Value;
import org.gantryris.patient.PatientFacts;
import org.gantryris.report.Findings;
import org.gantryris.report.ReportSubject;
import org.gantryris.site.Hl7Sender;
import org.gantryris.site.Site;
import org.jspecify.annotations.Nullable;

/** One OBR of an ORU, with the PID and ORC before it and the observations after it. */
public final class ReportMapping {
    private final Message message;
    private final Site site;
    private final Consumer<String> warnings;
    private final Segment pid;
    private final Segment orc;
    private final Segment obr;
    private final List<Segment> following = new ArrayList<>();
    private Observations observations;

    private ReportMapping(
            Message message, Site site, Consumer<String> warnings, Segment pid, Segment orc, Segment obr) {
        this.message = message;
        this.site = site;
        this.warnings = warnings;
        this.pid = pid;
        this.orc = orc;
        this.obr = obr;
        observations = new Observations(List.of(), warnings);
    }
    /** Those that announce a result, in the order of the message. */
    public static List<ReportMapping> of(Message message, Site site, Consumer<String> warnings) {
        if (!message.first("OBR").exists()) {
            throw new Hl7Error(
                    Hl7Error.Kind.SEGMENT_SEQUENCE, message.first("OBR").place(0), "The segment is missing");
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
        reports.removeIf(ReportMapping::hasNoResult);
        for (int i = reports.size() - 1; i >= 0; i--) {
            reports.get(i).observe(i + 1 < reports.size() ? reports.get(i + 1) : null);
        }
        return reports;
    }

    private boolean hasNoResult() {
        boolean none = obr.field(25).text().matches("[OISXYZ]");
        if (none) {
            warnings.accept(obr.place(25) + ": the status " + obr.field(25).text() + " brings no report");
        }
        return none;
    }
    /** Exams that were read together are listed first, and their one text follows the last. */
    private void observe(@Nullable ReportMapping next) {
        boolean shared = next != null && next.pid.equals(pid) && named("OBX").allMatch(Observations::namesStudy);
        observations = next != null && shared ? next.observations : new Observations(following, warnings);
        if (observations.isEmpty()) {
            throw new Hl7Error(
                    Hl7Error.Kind.REQUIRED_FIELD_MISSING,
                    first("OBX").place(5),
                    "The report has neither text nor a PDF");
        }
    }

    public Place place() {
        return obr.place(0);
    }

    public ReportSubject subject() {
        PatientMapping patients = new PatientMapping(message, site, warnings);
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
                new OrderItem(orc, obr, List.of(), List.of(), List.of()).numbers(),
                obr.field(44).or(obr.field(4)).text());
    }

    public Findings findings() {
        Instant at =
                requireNonNullElse(Times.instant(obr.field(22).or(first("OBX").field(14)), site.zone()), Instant.now());
        String author = obr.field(32).isPresent()
                ? Composites.nestedStaffName(obr.field(32))
                : Composites.staffName(first("OBX").field(16));
        boolean approved = isApproved();
        return new Findings(
                observations.text(),
                author,
                Composites.nestedStaffName(obr.field(35)),
                at,
                approved ? author : "",
                approved ? at : null);
    }

    public byte @Nullable [] document() {
        return observations.document();
    }

    private boolean isApproved() {
        Value status = obr.field(25);
        return switch (status.text().toUpperCase(Locale.ROOT)) {
            case "F", "C" -> true;
            case "P", "R" -> false;
            case "", "A" -> {
                List<String> each = named("OBX")
                        .filter(obx -> !Observations.namesStudy(obx))
                        .map(obx -> obx.field(11).text())
                        .toList();
                yield !each.isEmpty() && each.stream().allMatch(code -> code.matches("[FCDWX]"));
            }
            default ->
                throw status.error(
                        Hl7Error.Kind.TABLE_VALUE_NOT_FOUND,
                        "The result status " + status.text() + " is not supported; use P, F or C");
        };
    }

    private Stream<Segment> named(String name) {
        return Stream.concat(Stream.of(orc, obr), following.stream()).filter(segment -> segment.is(name));
    }

    private Segment first(String name) {
        return named(name).findFirst().orElseGet(() -> Segment.absent(name));
    }
}
