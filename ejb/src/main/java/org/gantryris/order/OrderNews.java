package org.gantryris.order;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.stream.IntStream;
import org.gantryris.common.Change;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.inbox.Claims;
import org.jspecify.annotations.Nullable;

/** What of a request is not older than what the same sender has since said about the procedure. */
final class OrderNews {
    /** Whether it is wanted, held or cancelled. */
    static final String STATUS = "status";

    static final String CODE = "procedure code";
    static final String START = "start";

    private OrderNews() {}

    static ProcedureRequest of(ProcedureRequest asked, RequestedProcedure procedure, Claims claims) {
        ProcedureLabel ordered = requireNonNullElse(procedure.orderedAs(), procedure.label());
        boolean coded = !asked.codes().isEmpty();
        boolean newestCode = coded
                && claims.admits(
                        CODE,
                        !asked.codes().get(0).value().equals(ordered.code().value()));
        // A change often repeats the exam first asked for, which must not undo a correction made here since.
        boolean repeated = coded && asked.label().equals(procedure.details().text(Detail.LABEL_AS_SENT));
        boolean takesCode = newestCode && !repeated;
        // Side, modality and protocol belong to the code that they came with.
        boolean ofFormerCode = coded
                && !takesCode
                && !asked.codes().get(0).value().equals(ordered.code().value());
        Change<Side> side = claims.admitted("side", asked.side(), ordered.side());
        List<StepRequest> steps = IntStream.range(0, asked.steps().size())
                .mapToObj(i -> step(
                        asked.steps().get(i),
                        i < procedure.steps().size() ? procedure.steps().get(i) : null,
                        claims,
                        ofFormerCode))
                .toList();
        return new ProcedureRequest(
                asked.accessionNumber(),
                asked.procedureId(),
                asked.studyUid(),
                takesCode ? asked.codes() : List.of(),
                ofFormerCode || repeated ? Change.keep() : side,
                claims.admitted("priority", asked.priority(), procedure.priority()),
                claims.admitted(asked.details(), procedure.details(), Detail.Owner.PROCEDURE).toBuilder()
                        .text(Detail.LABEL_AS_SENT, takesCode ? asked.label() : null)
                        .build(),
                ofFormerCode ? steps.subList(0, 1) : steps);
    }

    private static StepRequest step(
            StepRequest asked, @Nullable ScheduledStep step, Claims claims, boolean ofFormerCode) {
        boolean modality = !ofFormerCode
                && !asked.modality().isEmpty()
                && claims.admits("modality", step != null && !asked.modality().equals(step.modality()));
        boolean stations = !ofFormerCode
                && !asked.stations().isEmpty()
                && claims.admits("station", step != null && !asked.stations().equals(step.stations()));
        boolean start = asked.start() != null
                && claims.admits(START, step != null && !asked.start().equals(step.requestedStart()));
        return new StepRequest(
                ofFormerCode ? "" : asked.stepId(),
                modality ? asked.modality() : "",
                stations ? asked.stations() : List.of(),
                start ? asked.start() : null,
                asked.duration(),
                ofFormerCode
                        ? Details.NONE
                        : claims.admitted(
                                asked.details(), step == null ? Details.NONE : step.details(), Detail.Owner.STEP));
    }
}
