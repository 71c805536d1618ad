package org.gantryris.hl7.outbound;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.gantryris.common.Code;
import org.gantryris.common.Detail;
import org.gantryris.hl7.mapping.KeptField;
import org.gantryris.hl7.message.AsSent;
import org.gantryris.hl7.message.SegmentBuilder;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.order.ScheduledStep;
import org.gantryris.report.Findings;
import org.gantryris.report.ReportOrigin;
import org.gantryris.report.ReportVersion;
import org.jspecify.annotations.Nullable;

/** Writes a version of a report as ORU^R01: the study's UID, an OBX for each line, and the PDF. */
final class ReportSegments {
    private static final Code STUDY = new Code("113014", "DCM", "DICOM Study");
    private static final Code REPORT = new Code("18748-4", "LN", "Diagnostic Imaging Report");

    private ReportSegments() {}

    static Outgoing message(OrderSegments order, ReportVersion version, String dose, byte @Nullable [] document) {
        String status = version.findings().approvedAt() == null ? "P" : version.amendment() ? "C" : "F";
        Findings signed = version.findings();
        Findings sent = dose.isEmpty()
                ? signed
                : new Findings(
                        signed.text() + "\nRadiation dose: " + dose,
                        signed.author(),
                        signed.transcriber(),
                        signed.recordedAt(),
                        signed.approver(),
                        signed.approvedAt());
        return message(order, sent, version.origin(), document, status, status);
    }

    /** A correction whose observations are "posted as wrong". A receiver that ignores OBX-11 still replaces the text. */
    static Outgoing withdrawal(OrderSegments order, String reason, String by, Instant at) {
        return message(
                order,
                new Findings("This report is withdrawn. Do not act on it.\nReason: " + reason, by, "", at, "", null),
                ReportOrigin.HERE,
                null,
                "C",
                "W");
    }

    private static Outgoing message(
            OrderSegments order,
            Findings findings,
            ReportOrigin origin,
            byte @Nullable [] document,
            String status,
            String observationStatus) {
        RequestedProcedure procedure = order.procedure();

        ScheduledStep first = procedure.steps().get(0);
        StringBuilder body = new StringBuilder(PatientSegments.of(order.filing()));
        body.append(new SegmentBuilder("ORC")
                .set(1, "RE")
                .set(2, order.filing().placer())
                .set(3, Fields.filler(procedure))
                .copyOr(
                        12,
                        KeptField.REQUESTING_PHYSICIAN.in(procedure.details()),
                        Fields.staffName(procedure.details().text(Detail.REQUESTING_PHYSICIAN)))
                .encode());
        SegmentBuilder obr = order.obr();
        if (origin.authorAsSent().isEmpty()) {
            obr.nest(32, Fields.staffName(findings.approver().isEmpty() ? findings.author() : findings.approver()));
        } else {
            obr.copy(32, AsSent.read(origin.authorAsSent()));
        }
        body.append(order.timing(obr, first.start())
                .set(7, order.performedTime())
                .set(
                        22,
                        Fields.time(
                                requireNonNullElse(findings.approvedAt(), findings.recordedAt()),
                                order.site(),
                                order.to()))
                .set(24, requireNonNullElse(first.modality(), ""))
                .set(25, status)
                .nest(35, Fields.staffName(findings.transcriber()))
                .encode());
        List<SegmentBuilder> observations = new ArrayList<>(List.of(obx("ST", STUDY, procedure.studyUid())));
        findings.text().lines().forEach(line -> observations.add(obx("TX", REPORT, line)));
        if (document != null) {
            observations.add(obx(
                    "ED",
                    REPORT,
                    "",
                    "Application",
                    "PDF",
                    "Base64",
                    Base64.getEncoder().encodeToString(document)));
        }
        for (int i = 0; i < observations.size(); i++) {
            body.append(observations
                    .get(i)
                    .set(1, String.valueOf(i + 1))
                    .set(8, origin.abnormalFlag())
                    .set(11, observationStatus)
                    .encode());
        }
        return new Outgoing("ORU", "R01", "ORU_R01", body.toString());
    }

    private static SegmentBuilder obx(String type, Code name, String... value) {
        return new SegmentBuilder("OBX").set(2, type).set(3, Fields.code(name)).set(5, value);
    }
}
