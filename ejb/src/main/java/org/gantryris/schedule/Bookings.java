package org.gantryris.schedule;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Refusal;
import org.gantryris.history.Event;
import org.gantryris.order.Orders;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.order.ScheduledStep;
import org.gantryris.order.StepState;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.order.Transition;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.site.Station;
import org.gantryris.store.Atomic;
import org.gantryris.store.Records;
import org.jspecify.annotations.Nullable;

/** Gives steps their slots. Booking a step books the later steps of its procedure too, each at its gap. */
@ApplicationScoped
@Atomic
@Needs(Permission.BOOK)
public class Bookings {
    /** The subject of a refusal because the time is not to be had. */
    public static final String SLOT = "start";

    private final EntityManager entities;
    private final Records records;
    private final SiteStore sites;
    private final Orders orders;
    private final Slots slots;
    private final Diaries diaries;
    private final Closures closures;
    private final Reservations reservations;
    private final CurrentUser user;
    private final Clock clock;

    @Inject
    public Bookings(
            EntityManager entities,
            Records records,
            SiteStore sites,
            Orders orders,
            Slots slots,
            Diaries diaries,
            Closures closures,
            Reservations reservations,
            CurrentUser user,
            Clock clock) {
        this.entities = entities;
        this.records = records;
        this.sites = sites;
        this.orders = orders;
        this.slots = slots;
        this.diaries = diaries;
        this.closures = closures;
        this.reservations = reservations;
        this.user = user;
        this.clock = clock;
    }

    /**
     * Books or moves. Asking again for what the step has already changes nothing.
     *
     * @param version of the step as the user saw it, if it matters to them
     * @param overbookReason if not null, a taken or closed station is no obstacle; a busy patient still is
     */
    public void book(
            long stepId, @Nullable Long version, String aeTitle, Instant wanted, @Nullable String overbookReason) {
        Site site = sites.current();
        Instant start = wanted.truncatedTo(ChronoUnit.SECONDS);
        Station station = site.stationCalled(aeTitle)
                .orElseThrow(() -> new Refusal(
                        Refusal.Reason.INVALID, "station", "unknown-station", "There is no station %s", aeTitle));
        if (overbookReason != null) {
            user.require(Permission.OVERBOOK);
            Refusal.requireReason("overbookReason", overbookReason);
        }
        ScheduledStep step = orders.step(stepId);
        if (holds(step, station.aeTitle(), start)) {
            return;
        }
        step.requireUnchanged(version);
        prepare(step);
        entities.flush();
        Demand demand = slots.demand(stepId);
        if (!demand.parts().get(0).suits(station)) {
            throw new Refusal(
                    Refusal.Reason.CONFLICT,
                    "station",
                    "station-unsuitable",
                    "%s is no %s station",
                    station.name(),
                    step.modality());
        }
        if (!station.canDo(demand.procedureCode())) {
            throw new Refusal(
                    Refusal.Reason.CONFLICT,
                    "station",
                    "station-cannot-do",
                    "%s cannot do %s",
                    station.name(),
                    step.procedure().label().title());
        }
        slots.earliestStart(stepId).filter(start::isBefore).ifPresent(earliest -> {
            throw new Refusal(
                    Refusal.Reason.CONFLICT,
                    SLOT,
                    "before-earlier-step",
                    "This step cannot start before %s, because of the step before it",
                    site.format(earliest));
        });
        closures.holdOff();
        reservations.awaitTurn();
        place(diaries.load(site, Interval.of(start, demand.length()), demand), demand, station, overbookReason != null);
        orders.record(
                Event.BOOKED,
                step.procedure(),
                station.name() + ", " + site.format(start)
                        + (overbookReason == null ? "" : "; overbooked: " + overbookReason.strip()));
    }

    /** Where and when one exam of a visit begins. */
    public record Wish(long stepId, @Nullable Long version, String station, Instant start) {}

    /** Books all or none. One exam may take the old time of another. */
    public void bookVisit(List<Wish> wishes) {
        List<ScheduledStep> steps =
                wishes.stream().map(wish -> orders.step(wish.stepId())).toList();
        if (steps.stream().map(ScheduledStep::patientId).distinct().count() > 1) {
            throw Refusal.conflict("several-patients", "The exams of a visit must be one patient's");
        }
        List<Wish> open = new ArrayList<>();
        for (int i = 0; i < steps.size(); i++) {
            if (!holds(steps.get(i), wishes.get(i).station(), wishes.get(i).start())) {
                steps.get(i).requireUnchanged(wishes.get(i).version());
                steps.get(i)
                        .withLater()
                        .filter(step -> step.status().isWaiting())
                        .forEach(ScheduledStep::release);
                open.add(wishes.get(i));
            }
        }
        open.forEach(wish -> book(wish.stepId(), null, wish.station(), wish.start(), null));
    }

    private static boolean holds(ScheduledStep step, String station, Instant start) {
        return step.isReserved()
                && start.equals(step.start())
                && step.stations().equals(List.of(station));
    }

    /** Whether {@link #putBack} can bring the step back to this. */
    public static boolean canPutBack(StepView before) {
        return !before.overbooked()
                && Set.of(StepState.ORDERED, StepState.SCHEDULED, StepState.ARRIVED)
                        .contains(before.state());
    }

    /** Undoes a booking, a move or the cancelling of a booking, unless the steps have changed again since they were {@code after}. */
    public void putBack(List<StepView> before, List<StepView> after, String reason) {
        after.forEach(step -> orders.step(step.id()).requireUnchanged(step.version()));
        for (StepView former : before) {
            if (former.start() == null) {
                unbook(former.id(), null, reason);
            } else if (!former.reserved()) {
                ScheduledStep step = orders.step(former.id());
                step.schedule(
                        former.start(), Stream.ofNullable(former.station()).toList(), clock.instant());
                orders.record(Event.BOOKED, step.procedure(), reason);
            }
        }
        bookVisit(before.stream()
                .filter(StepView::reserved)
                .map(former ->
                        new Wish(former.id(), null, requireNonNull(former.station()), requireNonNull(former.start())))
                .toList());
        for (StepView former : before) {
            ScheduledStep step = orders.step(former.id());
            if (former.state() == StepState.ARRIVED && step.state() == StepState.SCHEDULED) {
                step.arrive(requireNonNull(former.arrivedAt()));
                orders.record(Event.ARRIVED, step.procedure(), reason);
            }
        }
    }

    /** A booking overrides a hold, of which the user was warned. A discontinued step first takes what was ordered since it began. */
    private void prepare(ScheduledStep step) {
        step.withLater().forEach(each -> each.liftHold(clock.instant()));
        step.require(Transition.BOOK);
        if (!step.status().isWaiting()) {
            step.procedure().requireUnreported();
        }
        if (step.state() == StepState.DISCONTINUED && step.procedure().orderedAs() != null) {
            step.awaitBooking(clock.instant());
            orders.record(Event.UNBOOKED, step.procedure(), "");
        }
    }

    private void place(Diary diary, Demand demand, Station first, boolean overbook) {
        SlotSearch search = new SlotSearch(diary, demand);
        List<ScheduledStep> steps = demand.parts().stream()
                .map(part -> records.get(ScheduledStep.class, part.stepId()))
                .toList();
        // One step may move into the old slot of the next.
        steps.forEach(ScheduledStep::release);
        entities.flush();
        Instant end = diary.period().start();
        for (int i = 0; i < steps.size(); i++) {
            Demand.Part part = demand.parts().get(i);
            Interval time = Interval.of(i == 0 ? end : end.plus(part.gap()), part.duration());
            List<Station> suitable = (i == 0 ? Stream.of(first) : search.choices(first))
                    .filter(each -> demand.fits(part, each))
                    .toList();
            Station station = suitable.stream()
                    .filter(each -> search.isFree(each, time))
                    .findFirst()
                    .or(() -> suitable.stream().findFirst())
                    .orElseThrow(() -> Refusal.conflict(
                            "no-station-for-later-step",
                            "A later step needs a %s station, and there is none",
                            part.modality()));
            boolean shared = !search.isFree(station, time);
            if (shared) {
                refuse(diary, demand, station, time, overbook);
            }
            ScheduledStep step = steps.get(i);
            if (step.status() == StepStatus.ARRIVED
                    && !diary.site().day(time.start()).equals(diary.site().day(clock.instant()))) {
                step.awaitBooking(clock.instant());
            }
            step.book(station, time.start(), shared, clock.instant());
            end = time.end();
        }
    }

    private static void refuse(Diary diary, Demand demand, Station station, Interval time, boolean overbook) {
        List<Diary.Barrier> barriers = diary.barriers(station, demand).stream()
                .filter(barrier -> barrier.time().overlaps(time))
                .toList();
        String when = diary.site().format(time.start());
        if (barriers.stream().anyMatch(barrier -> barrier.kind() == Diary.Barrier.Kind.PATIENT_BUSY)) {
            throw new Refusal(
                    Refusal.Reason.CONFLICT, SLOT, "patient-busy", "The patient has another booking at %s", when);
        }
        if (!overbook) {
            throw new Refusal(
                    Refusal.Reason.CONFLICT,
                    SLOT,
                    "slot-not-free",
                    "%s %s at %s",
                    station.name(),
                    barriers.get(0).reason(),
                    when);
        }
    }

    /** Gives the slots of the step and the later ones back; the order waits for a new booking. */
    public void unbook(long stepId, @Nullable Long version, String reason) {
        Refusal.requireReason("reason", reason);
        ScheduledStep step = orders.step(stepId);
        if (step.status() != StepStatus.ORDERED) {
            step.requireUnchanged(version);
            step.require(Transition.UNBOOK);
            step.procedure().requireUnreported();
            step.awaitBooking(clock.instant());
            step.withLater()
                    .filter(each ->
                            each.may(Transition.UNBOOK) && !each.status().hasBegun())
                    .forEach(each -> each.awaitBooking(clock.instant()));
            orders.record(Event.UNBOOKED, step.procedure(), reason.strip());
        }
    }

    /** Cancels the order itself. What is under way is discontinued, what was discontinued is given up, and what is completed stays. */
    public void cancel(long procedureId, String reason) {
        Refusal.requireReason("reason", reason);
        RequestedProcedure procedure = orders.procedure(procedureId);
        boolean nothingLeft = procedure.steps().stream().noneMatch(step -> step.may(Transition.CANCEL));
        if (procedure.isReported() || (procedure.status() == ProcedureStatus.COMPLETED && nothingLeft)) {
            throw Refusal.conflict("exam-done", "The exam is done, so it cannot be cancelled");
        }
        for (ScheduledStep step : procedure.steps()) {
            if (step.state() == StepState.DISCONTINUED) {
                step.abandon(clock.instant());
            } else {
                step.cancel(clock.instant());
            }
        }
        orders.recordIfChanged(Event.CANCELLED, procedure, reason.strip());
    }

    /** Cancels orders that were just entered, unless their steps have changed since. Whoever may enter them may do this. */
    @Needs(Permission.REGISTER)
    public void takeBackOrders(List<StepView> asEntered, String reason) {
        for (StepView step : asEntered) {
            orders.step(step.id()).requireUnchanged(step.version());
            cancel(step.procedure().id(), reason);
        }
    }

    /** As {@link #cancel}, by the radiologist who finds the exam not justified. */
    @Needs(Permission.PROTOCOL)
    public void reject(long procedureId, String reason) {
        cancel(procedureId, reason);
    }
}
