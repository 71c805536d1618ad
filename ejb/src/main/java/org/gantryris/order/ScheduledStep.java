package org.gantryris.order;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.FetchType;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Version;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.common.Described;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Refusal;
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
    private StepStatus status = StepStatus.ORDERED;

    private @Nullable String modality;

    @Column(columnDefinition = "text[]")
    private String[] stations = {};

    private @Nullable String performedOn;
    private int minutes = 15;
    private int gapMinutes;
    private @Nullable Instant requestedStart;
    private @Nullable Instant startAt;
    private @Nullable Instant endAt;
    private boolean reserved;

    @SuppressWarnings("unused") // Read in SQL.
    private boolean overbooked;

    @SuppressWarnings("unused") // Read in SQL.
    private Instant changedAt = Instant.now();

    private @Nullable Instant arrivedAt;
    private @Nullable Instant startedAt;
    private @Nullable Instant finishedAt;
    private @Nullable Instant cancelledAt;

    protected ScheduledStep() {}

    ScheduledStep(RequestedProcedure procedure, int position, String stepId) {
        this.procedure = procedure;
        this.position = position;
        this.stepId = stepId;
        patientId = procedure.order().patient().id();
    }

    /** Takes what is to be done. A booking survives, unless it is on a device of another modality. */
    void define(StepRequest request, Duration gap) {
        describe(request.details(), Detail.Owner.STEP);
        if (!request.modality().isEmpty() && !request.modality().equals(modality)) {
            modality = request.modality();
            stations = new String[0];
            release();
        }
        if (!reserved) {
            stations =
                    request.stations().isEmpty() ? stations : request.stations().toArray(String[]::new);
            Duration duration = request.duration();
            minutes =
                    duration == null ? minutes : (int) Math.max(1, Math.min(duration.toMinutes(), LONGEST.toMinutes()));
            place(startAt);
        }
        requestedStart = request.start() == null ? requestedStart : request.start();
        gapMinutes = (int) gap.toMinutes();
        changedAt = Instant.now();
    }

    /** Puts the step on the worklist without holding a slot. */
    public void schedule(Instant start) {
        release();
        place(start);
        cancelledAt = null;
        become(status == StepStatus.ARRIVED ? status : StepStatus.SCHEDULED);
    }

    /** Takes a time that was agreed elsewhere. The step stays off the worklist while its modality is unknown. */
    public void appoint(StepRequest appointment, Instant start) {
        release();
        define(appointment, gap());
        if (modality == null) {
            awaitBooking();
        } else {
            schedule(start);
        }
    }

    /** Gives the step a slot of its own, or one that it shares if {@code overbook}. */
    public void book(Station station, Instant start, boolean overbook) {
        modality = station.modality();
        schedule(start);
        stations = new String[] {station.aeTitle()};
        describe(
                Details.builder()
                        .text(Detail.STATION_NAME, "")
                        .text(Detail.STEP_LOCATION, "")
                        .build(),
                Detail.Owner.STEP);
        reserved = true;
        overbooked = overbook;
    }

    /** Takes the step off the worklist until somebody books it. */
    public void awaitBooking() {
        release();
        place(null);
        arrivedAt = null;
        cancelledAt = null;
        become(StepStatus.ORDERED);
    }

    public void arrive() {
        arrivedAt = Instant.now();
        become(StepStatus.ARRIVED);
    }

    public void noShow() {
        release();
        arrivedAt = null;
        become(StepStatus.NO_SHOW);
    }

    /** What has begun is discontinued instead, and what is finished stays. */
    public void cancel() {
        if (status == StepStatus.STARTED) {
            cancelledAt = Instant.now();
            perform(StepStatus.DISCONTINUED, cancelledAt, null);
        } else if (!status.hasBegun() && status != StepStatus.CANCELLED) {
            cancelledAt = Instant.now();
            release();
            become(StepStatus.CANCELLED);
        }
    }

    /** Records that it was started, completed or discontinued, whatever was planned. */
    public void perform(StepStatus reached, Instant at, @Nullable String station) {
        modality = requireNonNullElse(modality, OTHER_MODALITY);
        place(requireNonNullElse(startAt, at));
        performedOn = station == null ? performedOn : station;
        startedAt = requireNonNullElse(startedAt, at);
        finishedAt = reached == StepStatus.STARTED ? null : at;
        if (finishedAt != null) {
            release();
        }
        become(reached);
    }

    /** Undoes a start that was meant for somebody else. */
    public void reopen() {
        startedAt = null;
        finishedAt = null;
        performedOn = null;
        become(
                cancelledAt != null
                        ? StepStatus.CANCELLED
                        : arrivedAt != null ? StepStatus.ARRIVED : StepStatus.SCHEDULED);
    }

    /** Two records of one person may have been booked for the same time; both bookings stay. */
    void moveTo(long survivorId, boolean clashes) {
        patientId = survivorId;
        overbooked |= clashes;
    }

    /** Null asks for no check. */
    public void requireUnchanged(@Nullable Long seenVersion) {
        if (seenVersion != null && seenVersion != version) {
            throw Refusal.stale("exam");
        }
    }

    /** The action is a participle, such as "booked". */
    public void require(String action, StepStatus... allowed) {
        if (!List.of(allowed).contains(status)) {
            throw Refusal.conflict(
                    "transition-not-allowed", "The step's status is %s, so it cannot be %s", status, action);
        }
    }

    /** This step and those after it. */
    public Stream<ScheduledStep> withLater() {
        return procedure.steps().stream().filter(step -> step.position() >= position);
    }

    boolean overlaps(ScheduledStep other) {
        return reserved
                && other.reserved
                && requireNonNull(startAt).isBefore(other.endAt)
                && requireNonNull(other.startAt).isBefore(endAt);
    }

    private void place(@Nullable Instant start) {
        startAt = start;
        endAt = start == null ? null : start.plus(duration());
    }

    /** Gives up the slot, and keeps the time. */
    public void release() {
        reserved = false;
        overbooked = false;
    }

    private void become(StepStatus next) {
        status = next;
        changedAt = Instant.now();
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

    public StepStatus status() {
        return status;
    }

    public @Nullable String modality() {
        return modality;
    }

    public List<String> stations() {
        return List.of(stations);
    }

    public Duration duration() {
        return Duration.ofMinutes(minutes);
    }

    /** The time between the end of the step before and this one's start. */
    public Duration gap() {
        return Duration.ofMinutes(gapMinutes);
    }

    public @Nullable Instant requestedStart() {
        return requestedStart;
    }

    public @Nullable Instant start() {
        return startAt;
    }

    public @Nullable Instant end() {
        return endAt;
    }

    public boolean isReserved() {
        return reserved;
    }
}
