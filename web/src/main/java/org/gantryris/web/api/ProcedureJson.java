package org.gantryris.web.api;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.gantryris.order.Priority;
import org.gantryris.order.ProcedureLabel;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.Side;
import org.gantryris.order.StepView;
import org.jspecify.annotations.Nullable;

/** A requested procedure in the API. */
public record ProcedureJson(
        long id,
        String accessionNumber,
        String requestedProcedureId,
        String studyInstanceUid,
        String placerOrderNumber,
        String code,
        String description,
        @Nullable Side side,
        @Nullable Ordered ordered,
        @Nullable Priority priority,
        ProcedureStatus status,
        String state,
        Instant orderedAt,
        Map<String, Object> details,
        PatientJson patient,
        List<StepJson> steps) {

    /** What the placer has asked for since the exam began. */
    public record Ordered(
            String code, String description, @Nullable Side side) {
        static @Nullable Ordered of(@Nullable ProcedureLabel label) {
            return label == null
                    ? null
                    : new Ordered(label.code().value(), label.code().text(), label.side());
        }
    }

    static ProcedureJson of(List<StepView> steps) {
        StepView.Procedure procedure = steps.get(0).procedure();
        return new ProcedureJson(
                procedure.id(),
                procedure.accessionNumber(),
                procedure.procedureId(),
                procedure.studyUid(),
                procedure.placerNumber(),
                procedure.code().value(),
                procedure.code().text(),
                procedure.side(),
                Ordered.of(procedure.orderedAs()),
                procedure.priority(),
                procedure.status(),
                StepView.stateOf(steps),
                procedure.orderedAt(),
                DetailMembers.write(procedure.details()),
                PatientJson.of(steps.get(0).patient()),
                steps.stream().map(StepJson::of).toList());
    }
}
