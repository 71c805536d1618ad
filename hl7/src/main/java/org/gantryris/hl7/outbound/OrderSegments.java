package org.gantryris.hl7.outbound;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.common.Code;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.hl7.mapping.KeptField;
import org.gantryris.hl7.mapping.Sides;
import org.gantryris.hl7.message.SegmentBuilder;
import org.gantryris.hl7.message.Value;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.order.ScheduledStep;
import org.gantryris.order.Side;
import org.gantryris.order.StepStatus;
import org.gantryris.site.Hl7Destination;
import org.gantryris.site.Site;
import org.jspecify.annotations.Nullable;

/**
 * Writes one procedure's order messages in one destination's version.
 *
 * @param at when the change was made, for ORC-9; null leaves it out, so that two states can be compared
 * @param reason for ORC-16 of a cancel
 */
record OrderSegments(
        RequestedProcedure procedure,
        Filing filing,
        Hl7Destination to,
        Site site,
        @Nullable Instant at,
        String reason) {
    /** The steps as far as an archive cares when they change. */
    String plan() {
        return new OrderSegments(procedure, filing, to, site, null, "").steps("", "");
    }

    /** When the exam began; empty if it has not. */
    String performedTime() {
        return Fields.time(
                procedure.steps().stream()
                        .flatMap(step -> Stream.ofNullable(step.startedAt()))
                        .min(Comparator.naturalOrder())
                        .orElse(null),
                site,
                to);
    }

    /** OBR-27, which IHE requires beside ORC-7 or TQ1. */
    SegmentBuilder timing(SegmentBuilder obr, @Nullable Instant start) {
        return obr.set(27, "1", "", "", Fields.time(start, site, to), "", Fields.priority(procedure.priority()));
    }

    /** A procedure that is given up while its order goes on. A cancel would be taken for the whole order's. */
    Outgoing withoutProcedure(String statusOfOrder) {
        return forPlacer("XX", statusOfOrder, "X");
    }

    /** ORM with ZDS, or OMI: an order group for each step. */
    Outgoing forArchive(String control, String status) {
        StringBuilder body = new StringBuilder(PatientSegments.of(filing));
        body.append(steps(control, status));
        return isOld()
                ? new Outgoing(
                        "ORM",
                        "O01",
                        "ORM_O01",
                        body
                                + new SegmentBuilder("ZDS")
                                        .set(1, procedure.studyUid(), "GANTRY", "Application", "DICOM")
                                        .encode())
                : new Outgoing("OMI", "O23", "OMI_O23", body.toString());
    }
    /** The steps that are on the worklist or done; all of them once none is. */
    private String steps(String control, String status) {
        List<ScheduledStep> live = procedure.steps().stream()
                .filter(step -> step.start() != null && step.status() != StepStatus.CANCELLED)
                .toList();
        StringBuilder groups = new StringBuilder();
        int number = 0;
        for (ScheduledStep step : live.isEmpty() ? procedure.steps() : live) {
            number++;
            Code protocol = step.details().codes(Detail.PROTOCOLS).stream()
                    .findFirst()
                    .orElse(new Code("", "", step.details().text(Detail.STEP_DESCRIPTION)));
            String modality = requireNonNullElse(step.modality(), "");
            SegmentBuilder obr = timing(obr(), step.start())
                    .set(1, String.valueOf(number))
                    .set(7, at == null ? "" : performedTime())
                    .set(20, step.stepId())
                    .set(24, modality)
                    .nest(34, Fields.staffName(step.details().text(Detail.PERFORMER)));
            groups.append(orc(control, status, step.start(), status.equals("CA")));
            if (isOld()) {
                groups.append(obr.set(4, 4, 1, protocol.value())
                        .set(4, 5, 1, protocol.meaning())
                        .set(4, 6, 1, protocol.scheme())
                        .encode());
            } else {
                groups.append(obr.encode())
                        .append(ipc(step)
                                .set(5, modality)
                                .set(6, Fields.code(protocol))
                                .encode());
            }
        }
        return groups.toString();
    }
    /** ORM or OMG. */
    Outgoing forPlacer(String control, String status) {
        return forPlacer(control, status, "");
    }

    private Outgoing forPlacer(String control, String status, String resultStatus) {
        ScheduledStep first = procedure.steps().get(0);
        String body = PatientSegments.of(filing)
                + orc(control, status, first.start(), status.matches("CA|DC") || !resultStatus.isEmpty())
                + timing(obr(), first.start())
                        .set(7, performedTime())
                        .set(25, resultStatus)
                        .set(24, requireNonNullElse(first.modality(), ""))
                        .encode();
        return isOld() ? new Outgoing("ORM", "O01", "ORM_O01", body) : new Outgoing("OMG", "O19", "OMG_O19", body);
    }
    /** What was asked for, as far as a placer cares when it changes. */
    String request() {
        return obr().set(2, "", "", "", "")
                .set(5, Fields.priority(procedure.priority()))
                .encode();
    }

    SegmentBuilder obr() {
        Details details = procedure.details();
        String[] code = Fields.code(procedure.code());
        SegmentBuilder obr = new SegmentBuilder("OBR")
                .set(1, "1")
                .set(2, filing.placer())
                .set(3, Fields.filler(procedure))
                .set(4, code)
                .set(12, details.text(Detail.PATIENT_STATE))
                .set(13, details.text(Detail.CLINICAL_INFORMATION))
                .copyOr(
                        16,
                        KeptField.REQUESTING_PHYSICIAN.in(details),
                        Fields.staffName(details.text(Detail.REQUESTING_PHYSICIAN)))
                .set(17, procedure.order().details().text(Detail.CALLBACK_PHONE))
                .set(18, procedure.accessionNumber())
                .set(19, procedure.procedureId())
                .set(30, details.text(Detail.TRANSPORT))
                .set(44, code);
        List<Value> recipients = KeptField.RESULT_RECIPIENTS.in(details);
        if (recipients.isEmpty()) {
            details.list(Detail.RESULT_RECIPIENTS).forEach(name -> obr.repeat(28, Fields.staffName(name)));
        }
        obr.copy(28, recipients);
        details.codes(Detail.REASON).forEach(why -> obr.repeat(31, Fields.code(why)));
        Side side = procedure.label().side();
        if (side != null) {
            Code laterality = Sides.code(side);
            if (isOld()) {
                obr.set(15, 5, 1, laterality.value()).set(15, 5, 2, laterality.meaning());
            } else {
                obr.set(46, Fields.code(laterality));
            }
        }
        return obr;
    }

    private String orc(String control, String status, @Nullable Instant start, boolean givenUp) {
        Details order = procedure.order().details();
        String time = Fields.time(start, site, to);
        String priority = Fields.priority(procedure.priority());
        SegmentBuilder orc = new SegmentBuilder("ORC")
                .set(1, control)
                .set(2, filing.placer())
                .set(3, Fields.filler(procedure))
                .set(5, status)
                .set(9, Fields.time(at, site, to))
                .copyOr(10, KeptField.ENTERED_BY.in(order), Fields.staffName(order.text(Detail.ENTERED_BY)))
                .copyOr(
                        12,
                        KeptField.REQUESTING_PHYSICIAN.in(procedure.details()),
                        Fields.staffName(procedure.details().text(Detail.REQUESTING_PHYSICIAN)))
                .copyOr(13, KeptField.ENTERER_LOCATION.in(order), order.text(Detail.ENTERER_LOCATION))
                .set(14, order.text(Detail.CALLBACK_PHONE))
                .set(16, "", givenUp ? reason : "")
                .set(
                        17,
                        Fields.code(order.codes(Detail.INSTITUTION).stream()
                                .findFirst()
                                .orElse(new Code("", "", site.settings().name()))));
        return isOld()
                ? orc.set(7, "1", "", "", time, "", priority).encode()
                : orc.encode()
                        + new SegmentBuilder("TQ1")
                                .set(1, "1")
                                .set(7, time)
                                .set(9, priority)
                                .encode();
    }

    private SegmentBuilder ipc(ScheduledStep step) {
        Details details = procedure.details();
        SegmentBuilder ipc = new SegmentBuilder("IPC")
                .set(
                        1,
                        procedure.accessionNumber(),
                        details.text(Detail.ACCESSION_ISSUER),
                        details.text(Detail.ACCESSION_UNIVERSAL_ID),
                        details.text(Detail.ACCESSION_UNIVERSAL_ID_TYPE))
                .set(2, procedure.procedureId())
                .set(3, procedure.studyUid())
                .set(4, step.stepId());
        if (step.stations().size() == 1) {
            ipc.set(7, site.stationName(step.stations().get(0)))
                    .set(9, step.stations().get(0));
        }
        return ipc;
    }

    private boolean isOld() {
        return to.version().equals("2.3.1");
    }
}
