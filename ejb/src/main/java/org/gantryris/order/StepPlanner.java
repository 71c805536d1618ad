package org.gantryris.order;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Site;
import org.gantryris.site.Station;
import org.jspecify.annotations.Nullable;

/** Brings a procedure's steps in line with a request and the catalogue. Steps that have begun are left alone. */
final class StepPlanner {
    private final RequestedProcedure procedure;
    private final ProcedureRequest request;
    private final Site site;
    private final @Nullable CatalogueProcedure catalogued;
    private final boolean redefined;
    private final boolean reinstate;
    private final Instant now;
    private final Set<ScheduledStep> planned = new HashSet<>();

    /**
     * @param redefined whether the procedure is new or has another code now, so that the catalogue has its say
     * @param reinstate whether a procedure that was cancelled or missed is wanted again
     */
    StepPlanner(
            RequestedProcedure procedure,
            ProcedureRequest request,
            Site site,
            boolean redefined,
            boolean reinstate,
            Instant now) {
        this.now = now;
        this.procedure = procedure;
        this.request = request;
        this.site = site;
        this.catalogued = request.catalogued(site)
                .or(() -> site.procedure(procedure.code().value()))
                .orElse(null);
        this.redefined = redefined;
        this.reinstate = reinstate;
    }

    void plan() {
        List<CatalogueProcedure.Step> usual = catalogued == null ? List.of() : catalogued.steps();
        // A sender that lists several steps has planned them itself; one step stands for the whole procedure.
        boolean whole = request.steps().size() == 1 && startsAtFirstStep();
        int count = !whole
                ? request.steps().size()
                : Math.max(1, redefined ? usual.size() : procedure.steps().size());
        boolean revive = reinstate
                && Set.of(ProcedureStatus.CANCELLED, ProcedureStatus.NO_SHOW).contains(procedure.status());
        ScheduledStep before = null;
        boolean shifted = false;
        for (int i = 0; i < count; i++) {
            StepRequest asked =
                    whole && i > 0 ? StepRequest.NONE : request.steps().get(i);
            ScheduledStep step = find(asked.stepId(), i);
            planned.add(step);
            // A step that the code before had no use for comes back with the code that has.
            boolean wantedAgain =
                    redefined && step.state() == StepState.CANCELLED && procedure.status() != ProcedureStatus.CANCELLED;
            if ((revive || wantedAgain)
                    && step.may(Transition.REINSTATE)
                    && !step.status().hasBegun()) {
                step.reinstate(now);
            }
            if (step.status().isWaiting()) {
                shifted = plan(
                        step,
                        asked,
                        step.position() < usual.size() ? usual.get(step.position()) : null,
                        before,
                        shifted);
            }
            before = step;
        }
        if (redefined) {
            procedure.steps().stream()
                    .filter(s -> !planned.contains(s)
                            && s.status().isWaiting()
                            && s.stepId().equals(ownId(s.position())))
                    .forEach(step -> step.cancel(now));
        }
        procedure.followSteps();
    }

    private boolean startsAtFirstStep() {
        String stepId = request.steps().get(0).stepId();
        return stepId.isEmpty()
                || procedure.steps().isEmpty()
                || procedure.steps().get(0).stepId().equals(stepId);
    }

    private ScheduledStep find(String stepId, int index) {
        List<ScheduledStep> steps = procedure.steps();
        Optional<ScheduledStep> named =
                steps.stream().filter(s -> s.stepId().equals(stepId)).findFirst();
        if (named.isPresent()) {
            return named.get();
        }
        // A step ID that arrives late does not make a second step of one that Gantry had to name itself.
        if (index < steps.size()
                && !planned.contains(steps.get(index))
                && (stepId.isEmpty()
                        || (steps.get(index).stepId().equals(ownId(index))
                                && !steps.get(index).status().hasBegun()))) {
            return steps.get(index);
        }
        ScheduledStep step =
                new ScheduledStep(procedure, steps.size(), stepId.isEmpty() ? ownId(steps.size()) : stepId, now);
        procedure.add(step);
        return step;
    }

    private String ownId(int position) {
        return ownId(procedure, position);
    }

    /** Unique across studies as far as 16 characters allow, since some devices keep their list by step ID. */
    static String ownId(RequestedProcedure procedure, int position) {
        String stem = Long.toString(Integer.toUnsignedLong(procedure.studyUid().hashCode()), Character.MAX_RADIX);
        return "S" + stem.toUpperCase(Locale.ROOT) + "-" + (position + 1);
    }

    /** Returns whether the step was given a new time, which the steps after it then follow. */
    private boolean plan(
            ScheduledStep step,
            StepRequest asked,
            CatalogueProcedure.@Nullable Step usual,
            @Nullable ScheduledStep before,
            boolean shifted) {
        boolean undefined = redefined || step.modality() == null;
        boolean unplaced = step.status() == StepStatus.ORDERED;
        // A change often repeats the time first asked for, which must not undo a move made here since.
        boolean newTime = asked.start() != null && !asked.start().equals(step.requestedStart());
        boolean newStation = !asked.stations().isEmpty() && !asked.stations().equals(step.stations());
        if (undefined) {
            step.define(fromCatalogue(usual, asked), usual == null ? Duration.ZERO : usual.gap(), now);
        }
        step.forgetOtherSide();
        step.define(asked, step.gap(), now);

        Instant afterBefore = before == null || before.end() == null || step.requestedStart() != null
                ? null
                : before.end().plus(step.gap());
        newTime |= afterBefore != null && shifted;
        if (step.isReserved() || step.isHeld() || !(undefined || newTime || newStation || (unplaced && reinstate))) {
            return false;
        }
        if (step.modality() == null
                || (needsBooking(step) && afterBefore == null && step.status() != StepStatus.ARRIVED)) {
            step.awaitBooking(now);
            return false;
        }
        if (!newTime && !unplaced) {
            return false;
        }
        Instant wanted = afterBefore == null ? step.requestedStart() : afterBefore;
        step.schedule(wanted == null ? now.truncatedTo(ChronoUnit.SECONDS) : wanted, now);
        return true;
    }

    private boolean needsBooking(ScheduledStep step) {
        boolean placed = !step.stations().isEmpty() && step.requestedStart() != null;
        return catalogued != null && catalogued.booking() == CatalogueProcedure.Booking.REQUIRED && !placed;
    }

    /** What holds where the request is silent. A station that it names tells the modality too. */
    private StepRequest fromCatalogue(CatalogueProcedure.@Nullable Step usual, StepRequest asked) {
        Details details = Details.builder()
                .text(Detail.STEP_DESCRIPTION, usual == null ? "" : usual.description())
                .codes(Detail.PROTOCOLS, usual == null ? List.of() : usual.protocols())
                .clear(Detail.PROTOCOL_DECISION)
                .text(Detail.CONTRAST, catalogued == null ? "" : catalogued.contrast())
                .build();
        String modality = usual != null
                ? usual.modality()
                : asked.stations().stream()
                        .flatMap(title -> site.station(title).stream())
                        .map(Station::modality)
                        .findFirst()
                        .orElse("");
        return new StepRequest(
                "",
                asked.modality().isEmpty() ? modality : asked.modality(),
                List.of(),
                null,
                usual == null ? null : usual.duration(),
                details);
    }
}
