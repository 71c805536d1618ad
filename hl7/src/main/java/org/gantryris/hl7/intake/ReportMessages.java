package org.gantryris.hl7.intake;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Refusal;
import org.gantryris.common.Texts;
import org.gantryris.hl7.mapping.ReportMapping;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Place;
import org.gantryris.report.CriticalResults;
import org.gantryris.report.Findings;
import org.gantryris.report.IncomingReport;
import org.gantryris.report.IncomingReports;
import org.gantryris.report.ReportMatching;
import org.gantryris.report.ReportOrigin;
import org.gantryris.report.ReportSubject;

/** ORU^R01 and MDM. A report changes nothing about its patient. */
@ApplicationScoped
public class ReportMessages {
    @Inject
    private ReportMatching matching;

    @Inject
    private IncomingReports reports;

    @Inject
    private Clock clock;

    private record Placed(long procedure, IncomingReport report) {}

    void apply(Delivery delivery) {
        Message message = delivery.message();
        if (!message.event().matches(message.type().equals("MDM") ? "T0[1-9]|T1[01]" : "R01|")) {
            throw delivery.unsupportedEvent();
        }
        if (message.event().matches("T0[13579]")) {
            delivery.warnings().add("A notification without the document's content changes nothing");
            return;
        }
        try {
            take(delivery);
        } catch (Hl7Error error) {
            throw hidesCriticalResult(message, error)
                    ? error.advising("It is flagged as a " + CriticalResults.MARK)
                    : error;
        }
    }

    /** A held report says so already, and a document that the rules turn down is another department's. */
    private static boolean hidesCriticalResult(Message message, Hl7Error error) {
        boolean foreign = message.type().equals("MDM") && !error.refusalCode().isEmpty();
        return !error.isHeld() && !foreign && ReportMapping.hasCriticalFlag(message);
    }

    private void take(Delivery delivery) {
        Message message = delivery.message();
        Iterator<Long> links = delivery.links().iterator();
        Map<ReportSubject, Optional<Long>> found = new HashMap<>();
        Map<Long, List<ReportMapping>> byProcedure = new LinkedHashMap<>();
        for (ReportMapping report : ReportMapping.of(message, delivery.site(), delivery.warnings()::add)) {
            found.computeIfAbsent(
                            report.subject(delivery.patients()), subject -> procedure(delivery, subject, report, links))
                    .ifPresent(procedure -> byProcedure
                            .computeIfAbsent(procedure, key -> new ArrayList<>())
                            .add(report));
        }
        Set<Long> linkedByUser = links.hasNext() ? Set.of() : Set.copyOf(delivery.links());
        List<Placed> placed = new ArrayList<>();
        byProcedure.forEach((procedure, parts) -> {
            IncomingReport report = whole(delivery, parts);
            placed.add(new Placed(
                    linkedByUser.contains(procedure)
                            ? procedure
                            : unlessInDoubt(procedure, report, parts.get(0).place(), links),
                    report));
        });
        if (links.hasNext()) {
            throw Refusal.conflict(
                    "too-many-links", "The message needs fewer links than were given; apply it again without them");
        }
        placed.forEach(each -> reports.take(each.procedure(), each.report()));
    }

    private Optional<Long> procedure(
            Delivery delivery, ReportSubject subject, ReportMapping report, Iterator<Long> links) {
        try {
            return Optional.of(matching.find(subject));
        } catch (Refusal doubt) {
            if (links.hasNext()) {
                return Optional.of(links.next());
            }
            if (report.saysOnlyThatThereIsNoResult() && doubt.procedureIds().isEmpty()) {
                delivery.warnings().add(report.place() + ": the status brings no report");
                return Optional.empty();
            }
            // A hospital's documents are mostly about no exam, and must not each become an exception.
            boolean foreign = delivery.message().type().equals("MDM")
                    && subject.namesNoExam()
                    && doubt.procedureIds().isEmpty();
            throw foreign
                    ? Hl7Error.of(doubt, report.place())
                    : Hl7Error.held(report.isCritical() ? CriticalResults.marking(doubt) : doubt, report.place());
        }
    }

    private long unlessInDoubt(long procedure, IncomingReport report, Place place, Iterator<Long> links) {
        Optional<Refusal> doubt = reports.doubt(procedure, report);
        if (doubt.isPresent() && !links.hasNext()) {
            throw Hl7Error.held(
                    report.origin().isCritical() ? CriticalResults.marking(doubt.get()) : doubt.get(), place);
        }
        return doubt.isPresent() ? links.next() : procedure;
    }

    /** Several OBR segments about one procedure are the parts of one version, which is preliminary if any part is. */
    private IncomingReport whole(Delivery delivery, List<ReportMapping> parts) {
        List<ReportMapping> standing =
                parts.stream().filter(part -> !part.isWithdrawal()).toList();
        List<IncomingReport> all = (standing.isEmpty() ? parts : standing)
                .stream().map(part -> part.report(clock.instant())).toList();
        IncomingReport lead = all.stream()
                .min(Comparator.comparing(
                                (IncomingReport part) -> part.findings().approvedAt() != null)
                        .thenComparing(part -> part.kind() == IncomingReport.Kind.ADDENDUM))
                .orElseThrow();
        String text = all.stream()
                .map(part -> part.findings().text())
                .distinct()
                .collect(Collectors.joining("\n\n"))
                .strip();
        List<byte[]> documents = all.stream()
                .flatMap(part -> Stream.ofNullable(part.document()))
                .distinct()
                .toList();
        if (documents.size() > 1) {
            delivery.warnings().add("Only the first PDF is kept with the report");
        }
        if (text.length() > Texts.LONGEST_REPORT) {
            delivery.warnings()
                    .add("The report has more than " + Texts.LONGEST_REPORT
                            + " characters; only the message log keeps it whole");
        }
        Findings findings = lead.findings();
        ReportOrigin origin = all.stream()
                .map(IncomingReport::origin)
                .filter(part -> part.abnormalFlag().matches("AA|HH|LL"))
                .findFirst()
                .orElse(lead.origin());
        return new IncomingReport(
                lead.kind(),
                new Findings(
                        Texts.cutReport(text),
                        findings.author(),
                        findings.transcriber(),
                        findings.recordedAt(),
                        findings.approver(),
                        findings.approvedAt()),
                lead.signed(),
                documents.isEmpty() ? null : documents.get(0),
                origin,
                lead.parentDocumentId(),
                all.stream().allMatch(IncomingReport::aboutAddendum));
    }
}
