package org.gantryris.order;

import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Column;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.FetchType;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Version;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.common.Described;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Refusal;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.patient.Patient;
import org.gantryris.site.Station;
import org.jspecify.annotations.Nullable;

/** One visit to a device. Each change of state also brings the procedure's status up to date. */
@Entity
public class ScheduledStep extends Described {
    /** No step is longer, which lets a search for overlaps use the index on the start. */
    public static final Duration LONGEST = Duration.ofDays(1);

    /** Stands in where a step without a modality is performed all the same. */
    private static final String OTHER_MODALITY = "OT";

    @Version
    private long version;

    @ManyToOne(fetch = FetchType.LAZY)
    private RequestedProcedure procedure;

    private long patientId;
    private int position;
    private String stepId;

    @Enumerated(EnumType.STRING)
    @Column(name = "status")
    private StepState state = StepState.ORDERED;

    /** Whether the placer's hold stands, which it may beside a start. */
    private boolean held;

    /** Whether its start is only the time at which it was performed: it had none before. */
    private boolean unplanned;

    @Enumerated(EnumType.STRING)
    private ExceptionCase.@Nullable Kind flaggedAs;

    private @Nullable String modality;

    private int gapMinutes;
    private @Nullable Instant requestedStart;

    @Embedded
    private Placement placement = new Placement();

    @Embedded
    private Attempt attempt = new Attempt();

    @SuppressWarnings("unused") // Read in SQL.
    private Instant changedAt;

    private @Nullable Instant arrivedAt;

    private @Nullable Instant cancelledAt;

    protected ScheduledStep() {}

    ScheduledStep(RequestedProcedure procedure, int position, String stepId, Instant now) {
        changedAt = now;
        this.procedure = procedure;
        this.position = position;
        this.stepId = stepId;
        patientId = procedure.order().patient().id();
    }

    /** Takes what is to be done. A booking survives, unless it is on a device of another modality. */
    void define(StepRequest request, Duration gap, Instant now) {
        describe(request.details(), Detail.Owner.STEP);
        if (!request.modality().isEmpty() && !request.modality().equals(modality)) {
            note("modality", modality, request.modality());
            modality = request.modality();
            offerTo(List.of());
            release();
        }
        if (!isReserved()) {
            offerTo(request.stations().isEmpty() ? stations() : request.stations());
            resize(requireNonNullElse(request.duration(), duration()));
        }
        requestedStart = request.start() == null ? requestedStart : request.start();
        gapMinutes = (int) gap.toMinutes();
        changedAt = now;
        if (may(Transition.RENEW)) {
            move(Transition.RENEW, waitingState(), now);
        }
    }

    /** A description or protocol that names a side which the procedure no longer has must not reach the scanner. */
    void forgetOtherSide() {
        describe(procedure.label().clearingOtherSide(details()), Detail.Owner.STEP);
    }

    /** Gives up the slot, which may be too short now. */
    public void resize(Duration duration) {
        placement.resize(duration);
    }

    /** Puts the step on the worklist without holding a slot. */
    public void schedule(Instant start, Instant now) {
        beginAnew(Transition.BOOK, state == StepState.ARRIVED ? state : StepState.SCHEDULED, now);
        place(start);
    }

    /** As {@link #schedule}, on these stations, or on any. */
    public void schedule(Instant start, List<String> aeTitles, Instant now) {
        schedule(start, now);
        offerTo(aeTitles);
    }

    /** Takes a time that was agreed elsewhere. The step stays off the worklist while it is on hold, or its modality is unknown. */
    public void appoint(StepRequest appointment, Instant start, Instant now) {
        release();
        define(appointment, gap(), now);
        if (state == StepState.ON_HOLD) {
            requestedStart = start;
        } else if (modality == null) {
            awaitBooking(now);
        } else {
            schedule(start, now);
        }
    }

    /** Gives the step a slot of its own, or one that it shares if {@code overbook}. */
    public void book(Station station, Instant start, boolean overbook, Instant now) {
        schedule(start, now);
        modality = station.modality();
        offerTo(List.of(station.aeTitle()));
        describe(
                Details.builder()
                        .text(Detail.STATION_NAME, "")
                        .text(Detail.STEP_LOCATION, "")
                        .build(),
                Detail.Owner.STEP);
        placement.reserve(overbook);
    }

    /** Takes the step off the worklist until somebody books it. */
    public void awaitBooking(Instant now) {
        beginAnew(Transition.UNBOOK, StepState.ORDERED, now);
        if (held) {
            hold(now);
        }
    }

    void reinstate(Instant now) {
        Transition.REINSTATE.require(state);
        cancelledAt = null;
        beginAnew(Transition.REINSTATE, StepState.ORDERED, now);
        if (held) {
            hold(now);
        }
    }

    /** A step that has begun goes on, but is on hold if its start is taken back. */
    void hold(Instant now) {
        if (state != StepState.CANCELLED) {
            setHeld(true);
        }
        if (may(Transition.HOLD)) {
            beginAnew(Transition.HOLD, StepState.ON_HOLD, now);
        }
    }

    public void liftHold(Instant now) {
        setHeld(false);
        if (may(Transition.RELEASE)) {
            move(Transition.RELEASE, StepState.ORDERED, now);
        }
    }

    public void arrive(Instant now) {
        procedure.requireUnreported();
        move(Transition.ARRIVE, StepState.ARRIVED, now);
        arrivedAt = now;
    }

    public void noShow(Instant now) {
        move(Transition.MISS, StepState.NO_SHOW, now);
        placement.lapse();
        arrivedAt = null;
    }

    void expire(Instant now) {
        move(Transition.EXPIRE, StepState.EXPIRED, now);
        placement.lapse();
    }

    /** The order is no longer wanted. What is under way is discontinued, and what has ended stays, until that is taken back. */
    public void cancel(Instant now) {
        if (state == StepState.CANCELLED) {
            return;
        }
        if (state == StepState.DISCONTINUED && cancelledAt == null) {
            note("wanted", "yes", "no");
        }
        cancelledAt = now;
        held = false;
        if (state == StepState.STARTED) {
            perform(Transition.RECORD, StepState.DISCONTINUED, now, null, now);
        } else if (!status().hasBegun()) {
            abandon(now);
        }
    }

    /** Cancels a step that was discontinued too: it will not be tried again. */
    public void abandon(Instant now) {
        move(Transition.CANCEL, StepState.CANCELLED, now);
        cancelledAt = now;
        held = false;
        release();
    }

    /** Records that it was started, completed or discontinued at a time. The station is null where it is not known. */
    public void perform(Transition how, StepState reached, Instant at, @Nullable String station, Instant now) {
        move(how, reached, now);
        unplanned |= start() == null;
        modality = requireNonNullElse(modality, OTHER_MODALITY);
        place(requireNonNullElse(start(), at));
        attempt.record(at, reached != StepState.STARTED, station);
        if (reached != StepState.STARTED) {
            placement.lapse();
        }
    }

    void completeByReport(Instant now) {
        attempt.restOnReport();
        perform(Transition.RECORD, StepState.COMPLETED, now, null, now);
    }

    /** A device has reported on it, so its state no longer rests on the report or on an archive. */
    public void confirmPerformed() {
        if (attempt.isCompletedByReport()) {
            note("completed by", "the report", "the modality");
        }
        attempt.confirm();
    }

    /** As {@link #perform}, from the images in an archive. */
    public void infer(StepState reached, @Nullable String station, Instant at, Instant now) {
        perform(Transition.RECORD, reached, at, station, now);
        attempt.restOnArchive();
    }

    void markUnfinished() {
        attempt.markUnfinished();
    }

    /** Takes back the last thing that was recorded. A patient who arrived on an earlier day is no longer here. */
    public void reopen(Instant now, ZoneId zone) {
        Transition.REOPEN.require(state);
        boolean stillHere = status().hasBegun()
                && arrivedAt != null
                && LocalDate.ofInstant(arrivedAt, zone).equals(LocalDate.ofInstant(now, zone));
        arrivedAt = stillHere ? arrivedAt : null;
        if (cancelledAt != null) {
            beginAnew(Transition.REOPEN, StepState.CANCELLED, now);
        } else if (held || unplanned || start() == null) {
            modality = unplanned && OTHER_MODALITY.equals(modality) ? null : modality;
            beginAnew(Transition.REOPEN, held ? StepState.ON_HOLD : StepState.ORDERED, now);
        } else {
            forgetAttempt();
            move(Transition.REOPEN, waitingState(), now);
        }
    }

    /** Whether it is on the worklist at the time and place of a slot that it has given up. */
    public boolean mayRegainSlot() {
        return placement.hasLapsed() && (state == StepState.SCHEDULED || state == StepState.ARRIVED);
    }

    /** The caller has seen that the slot is free. */
    public void regainSlot() {
        placement.reserve(false);
    }

    /** Another booking has its slot now, so it shares that time without holding it. */
    public void loseSlot() {
        placement.share();
    }

    /** The exception that the step's state calls for, if any: it is wanted, not known to be done, and on no list. */
    public ExceptionCase.@Nullable Kind doubt() {
        if (procedure.isReported()) {
            return null;
        }
        return switch (state) {
            case SCHEDULED -> placement.isInAnothersSlot() ? ExceptionCase.Kind.LOST_SLOT : null;
            case EXPIRED -> ExceptionCase.Kind.EXPIRED_STEP;
            case DISCONTINUED -> cancelledAt == null ? ExceptionCase.Kind.DISCONTINUED_STEP : null;
            case STARTED -> attempt.isUnfinished() ? ExceptionCase.Kind.UNFINISHED_STEP : null;
            case COMPLETED -> attempt.isCompletedByReport() ? ExceptionCase.Kind.UNCONFIRMED_COMPLETION : null;
            default -> null;
        };
    }

    /** Returns whether the doubt is another than when this was last asked, so that a dismissed one is not raised again. */
    boolean takeDoubt() {
        ExceptionCase.Kind before = flaggedAs;
        flaggedAs = doubt();
        return flaggedAs != before;
    }

    /** The new patient may have a booking at the same time; both stay. */
    void moveTo(Patient patient, boolean clashes) {
        patientId = patient.id();
        if (clashes) {
            placement.share();
        }
    }

    /** Null asks for no check. */
    public void requireUnchanged(@Nullable Long seenVersion) {
        if (seenVersion != null && seenVersion != version) {
            throw Refusal.stale("exam");
        }
    }

    /** For a use case that has work to do before the change itself. */
    public void require(Transition transition) {
        transition.require(state);
    }

    public boolean may(Transition transition) {
        return transition.leaves(state);
    }

    /** This step and those after it. */
    public Stream<ScheduledStep> withLater() {
        return procedure.steps().stream().filter(step -> step.position() >= position);
    }

    boolean overlaps(ScheduledStep other) {
        return placement.overlaps(other.placement);
    }

    private void place(@Nullable Instant start) {
        note("start", start(), start);
        placement.startAt(start);
    }

    private void offerTo(List<String> aeTitles) {
        note("station", String.join(", ", stations()), String.join(", ", aeTitles));
        placement.offerTo(aeTitles);
    }

    private void setHeld(boolean onHold) {
        if (status().hasBegun() && state != StepState.COMPLETED) {
            note("on hold", held ? "yes" : "no", onHold ? "yes" : "no");
        }
        held = onHold;
    }

    /** Gives up the slot, and keeps the time. */
    public void release() {
        placement.release();
    }

    /** Leaves slot, arrival and any earlier attempt behind; a step that waits for a booking or a release has no time either. */
    private void beginAnew(Transition how, StepState next, Instant now) {
        how.require(state);
        if (state == StepState.DISCONTINUED && cancelledAt != null && next != StepState.CANCELLED) {
            throw Refusal.conflict(
                    "order-cancelled",
                    "Order %s is cancelled; place it anew to have it done",
                    procedure.order().numbers());
        }
        forgetAttempt();
        release();
        arrivedAt = next == StepState.ARRIVED ? arrivedAt : null;
        unplanned = false;
        if (next == StepState.ORDERED || next == StepState.ON_HOLD) {
            place(null);
        }
        move(how, next, now);
    }

    private void forgetAttempt() {
        note("started", startedAt(), null);
        note("finished", attempt.finishedAt(), null);
        attempt.forget();
    }

    private StepState waitingState() {
        return arrivedAt == null ? StepState.SCHEDULED : StepState.ARRIVED;
    }

    private void move(Transition how, StepState next, Instant now) {
        how.require(state);
        if (!how.reaches(next)) {
            throw new IllegalArgumentException(how + " does not lead to " + next);
        }
        note("state", state, next);
        state = next;
        changedAt = now;
        procedure.followSteps();
    }

    public long version() {
        return version;
    }

    public RequestedProcedure procedure() {
        return procedure;
    }

    public long patientId() {
        return patientId;
    }

    public int position() {
        return position;
    }

    public String stepId() {
        return stepId;
    }

    public StepState state() {
        return state;
    }

    public StepStatus status() {
        return state.status(arrivedAt != null);
    }

    public @Nullable Instant startedAt() {
        return attempt.startedAt();
    }

    public boolean isHeld() {
        return held;
    }

    public boolean isRepeated() {
        return attempt.isRepeated();
    }

    public boolean isInferred() {
        return attempt.isInferred();
    }

    public @Nullable String modality() {
        return modality;
    }

    public List<String> stations() {
        return placement.stations();
    }

    public Duration duration() {
        return placement.duration();
    }

    /** The time between the end of the step before and this one's start. */
    public Duration gap() {
        return Duration.ofMinutes(gapMinutes);
    }

    public @Nullable Instant requestedStart() {
        return requestedStart;
    }

    public @Nullable Instant start() {
        return placement.start();
    }

    public @Nullable Instant end() {
        return placement.end();
    }

    public boolean isReserved() {
        return placement.isReserved();
    }
}
