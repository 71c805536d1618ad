package org.gantryris.hl7.intake;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Refusal;
import org.gantryris.hl7.mapping.ReportMapping;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Place;
import org.gantryris.report.Findings;
import org.gantryris.report.ReportMatching;
import org.gantryris.report.ReportSubject;
import org.gantryris.report.Reports;
import org.jspecify.annotations.Nullable;

/** ORU^R01. A report changes nothing about its patient. */
@ApplicationScoped
public class ReportMessages {
    @Inject
    private ReportMatching matching;

    @Inject
    private Reports reports;

    @SuppressWarnings("ArrayRecordComponent") // It is only passed on.
    private record Version(long procedure, Place place, Findings findings, byte @Nullable [] document) {}

    void apply(Delivery delivery) {
        if (!delivery.message().event().matches("R01|")) {
            throw delivery.unsupportedEvent();
        }
        Iterator<Long> links = delivery.links().iterator();
        Map<ReportSubject, Long> found = new HashMap<>();
        Map<Long, List<ReportMapping>> byProcedure = new LinkedHashMap<>();
        for (ReportMapping report : ReportMapping.of(delivery.message(), delivery.site(), delivery.warnings()::add)) {
            long procedure =
                    found.computeIfAbsent(report.subject(), subject -> procedure(subject, report.place(), links));
            byProcedure.computeIfAbsent(procedure, key -> new ArrayList<>()).add(report);
        }
        List<Version> versions = new ArrayList<>();
        byProcedure.forEach((procedure, parts) ->
                versions.add(unlessWithdrawn(version(delivery, procedure, parts), delivery, links)));
        if (links.hasNext()) {
            throw Refusal.conflict(
                    "too-many-links", "The message needs fewer links than were given; apply it again without them");
        }
        versions.forEach(version -> add(delivery, version));
    }

    /** Words that a radiologist has withdrawn from an exam come back only if a user links them. */
    private Version unlessWithdrawn(Version version, Delivery delivery, Iterator<Long> links) {
        boolean linkedByUser = delivery.links().contains(version.procedure()) && !links.hasNext();
        if (linkedByUser
                || !reports.wasWithdrawn(version.procedure(), version.findings().text(), version.document())) {
            return version;
        }
        if (links.hasNext()) {
            return new Version(links.next(), version.place(), version.findings(), version.document());
        }
        throw Hl7Error.held(
                Refusal.conflict(
                                "report-was-withdrawn",
                                "This text was withdrawn from the exam, so a user must say where it belongs")
                        .concerning(List.of(version.procedure())),
                version.place());
    }

    private long procedure(ReportSubject subject, Place place, Iterator<Long> links) {
        try {
            return matching.find(subject);
        } catch (Refusal doubt) {
            if (links.hasNext()) {
                return links.next();
            }
            throw Hl7Error.held(doubt, place);
        }
    }
    /** Several OBR segments about one procedure are the parts of one version, which is preliminary if any part is. */
    private static Version version(Delivery delivery, long procedure, List<ReportMapping> parts) {
        List<Findings> all = parts.stream().map(ReportMapping::findings).toList();
        Findings lead = all.stream()
                .filter(part -> part.approvedAt() == null)
                .findFirst()
                .orElse(all.get(0));
        String text = all.stream()
                .map(Findings::text)
                .distinct()
                .collect(Collectors.joining("\n\n"))
                .strip();
        List<byte[]> documents = parts.stream()
                .flatMap(part -> Stream.ofNullable(part.document()))
                .distinct()
                .toList();
        if (documents.size() > 1) {
            delivery.warnings().add("Only the first PDF is kept with the report");
        }
        return new Version(
                procedure,
                parts.get(0).place(),
                new Findings(
                        text, lead.author(), lead.transcriber(), lead.recordedAt(), lead.approver(), lead.approvedAt()),
                documents.isEmpty() ? null : documents.get(0));
    }

    private void add(Delivery delivery, Version version) {
        if (reports.add(version.procedure(), version.findings(), version.document()) == Reports.Result.TOO_LATE) {
            delivery.warnings()
                    .add(version.place() + ": the approved report stands, so the preliminary one was left out");
        }
    }
}
