package org.gantryris.hl7.outbound;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.gantryris.hl7.message.SegmentBuilder;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.order.ScheduledStep;
import org.gantryris.site.Hl7Destination;
import org.gantryris.site.Site;

/** Writes a procedure's booking as one appointment, with a resource group for each step that holds a slot. */
record AppointmentSegments(RequestedProcedure procedure, Filing filing, Hl7Destination to, Site site) {
    /** Empty if nothing is booked. */
    String slots() {
        return booked().stream()
                .map(step -> step.stations() + " " + step.start() + " " + step.end())
                .collect(Collectors.joining(", "));
    }

    Outgoing message(String event, String status, String reason) {
        List<ScheduledStep> steps = booked().isEmpty() ? procedure.steps() : booked();
        Instant from = steps.get(0).start();
        Instant until = steps.get(steps.size() - 1).end();
        String start = Fields.time(from, site, to);
        String end = Fields.time(until, site, to);
        SegmentBuilder sch = new SegmentBuilder("SCH")
                .set(1, Fields.entity(procedure.order().numbers().appointment()))
                .set(2, "AP" + procedure.id(), "GANTRY")
                .set(6, event, reason)
                .set(7, Fields.code(procedure.code()))
                .set(11, "", "", "", start, end)
                .set(16, "GANTRY")
                .set(20, "GANTRY")
                .set(25, status)
                .set(26, filing.placer())
                .set(27, Fields.filler(procedure));
        if (from != null && until != null) {
            sch.set(9, String.valueOf(Duration.between(from, until).toMinutes()))
                    .set(10, "min");
        }
        StringBuilder body = new StringBuilder(sch.encode());
        if (!to.version().equals("2.3.1")) {
            body.append(new SegmentBuilder("TQ1")
                    .set(1, "1")
                    .set(7, start)
                    .set(8, end)
                    .encode());
        }
        body.append(PatientSegments.of(filing));
        for (int i = 0; i < steps.size(); i++) {
            body.append(resources(String.valueOf(i + 1), steps.get(i)));
        }
        return new Outgoing("SIU", event, "SIU_S12", body.toString());
    }

    private String resources(String number, ScheduledStep step) {
        String start = Fields.time(step.start(), site, to);
        return new SegmentBuilder("RGS").set(1, number).encode()
                + new SegmentBuilder("AIS")
                        .set(1, number)
                        .set(3, Fields.code(procedure.code()))
                        .set(4, start)
                        .set(7, String.valueOf(step.duration().toMinutes()))
                        .set(8, "min")
                        .encode()
                + step.stations().stream()
                        .limit(1)
                        .map(station -> new SegmentBuilder("AIG")
                                .set(1, number)
                                .set(3, station, site.stationName(station))
                                .set(4, requireNonNullElse(step.modality(), ""))
                                .set(8, start)
                                .encode())
                        .collect(Collectors.joining());
    }

    private List<ScheduledStep> booked() {
        return procedure.steps().stream().filter(ScheduledStep::isReserved).toList();
    }
}
