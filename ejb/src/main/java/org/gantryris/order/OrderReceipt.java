package org.gantryris.order;

import java.util.List;
import org.gantryris.common.Code;

/**
 * What became of a command about an order.
 *
 * @param done false if the exam was already past the point where the command could take effect
 *
 */
public record OrderReceipt(OrderNumbers numbers, List<Procedure> procedures, boolean done) {
    public record Procedure(
            long id,
            String accessionNumber,
            String procedureId,
            String studyUid,
            Code code,
            ProcedureStatus status,
            List<String> stepIds) {}

    public static OrderReceipt of(ImagingOrder order, List<RequestedProcedure> procedures, boolean done) {
        return new OrderReceipt(
                order.numbers(),
                procedures.stream()
                        .map(p -> new Procedure(
                                p.id(),
                                p.accessionNumber(),
                                p.procedureId(),
                                p.studyUid(),
                                p.code(),
                                p.status(),
                                p.steps().stream().map(ScheduledStep::stepId).toList()))
                        .toList(),
                done);
    }
}
