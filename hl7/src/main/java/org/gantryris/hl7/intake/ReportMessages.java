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

/** ORU^R01. A report changes nothing about its patient. */
@ApplicationScoped
public class ReportMessages {
    @Inject
    private ReportMatching matching;

    @Inject
    private Reports reports;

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
        if (links.hasNext()) {
            throw Refusal.conflict(
                    "too-many-links", "The message needs fewer links than were given; apply it again without them");
        }
        byProcedure.forEach((procedure, parts) -> add(delivery, procedure, parts));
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
    private void add(Delivery delivery, long procedure, List<ReportMapping> parts) {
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
        Reports.Result result = reports.add(
                procedure,
                new Findings(
                        text, lead.author(), lead.transcriber(), lead.recordedAt(), lead.approver(), lead.approvedAt()),
                documents.isEmpty() ? null : documents.get(0));
        if (result == Reports.Result.TOO_LATE) {
            delivery.warnings()
                    .add(parts.get(0).place() + ": the approved report stands, so the preliminary one was left out");
        }
    }
}
