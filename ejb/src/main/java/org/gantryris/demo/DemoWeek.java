package org.gantryris.demo;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.gantryris.access.Actor;
import org.gantryris.access.CurrentUser;
import org.gantryris.common.Uids;
import org.gantryris.order.OrderEntry;
import org.gantryris.order.Priority;
import org.gantryris.order.StepActions;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.Admissions;
import org.gantryris.performed.Performance;
import org.gantryris.performed.PerformedDetails;
import org.gantryris.performed.PerformedSteps;
import org.gantryris.schedule.Bookings;
import org.gantryris.schedule.Demand;
import org.gantryris.schedule.Diaries;
import org.gantryris.schedule.Interval;
import org.gantryris.schedule.Slot;
import org.gantryris.schedule.SlotSearch;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Site;
import org.gantryris.site.Station;
import org.gantryris.store.Sql;

/** Books, receives and performs the demo's exams, up to the present moment. */
@ApplicationScoped
public class DemoWeek {
    private static final int DAYS_AROUND = 3;

    private final Sql sql;
    private final Admissions admissions;
    private final OrderEntry entry;
    private final StepViews views;
    private final Bookings bookings;
    private final Diaries diaries;
    private final StepActions actions;
    private final PerformedSteps performed;
    private final CurrentUser user;
    private final Clock clock;
    private final DemoPreparation preparation;

    private final Random random = new Random(7);
    private int people;

    @Inject
    public DemoWeek(
            Sql sql,
            Admissions admissions,
            OrderEntry entry,
            StepViews views,
            Bookings bookings,
            Diaries diaries,
            StepActions actions,
            PerformedSteps performed,
            CurrentUser user,
            Clock clock,
            DemoPreparation preparation) {
        this.sql = sql;
        this.admissions = admissions;
        this.entry = entry;
        this.views = views;
        this.bookings = bookings;
        this.diaries = diaries;
        this.actions = actions;
        this.performed = performed;
        this.user = user;
        this.clock = clock;
        this.preparation = preparation;
    }

    /** Today is busy; the other days only show that there is work. */
    void fill(Site site) {
        LocalDate today = site.day(clock.instant());
        for (int offset = -DAYS_AROUND; offset <= DAYS_AROUND; offset++) {
            for (Station station : site.stations()) {
                fill(site, station, today.plusDays(offset), offset == 0 ? 8 : 2);
            }
        }
        List<CatalogueProcedure> booked = site.procedures().stream()
                .filter(procedure -> procedure.booking() == CatalogueProcedure.Booking.REQUIRED)
                .toList();
        for (int i = 0; i < 2 * booked.size(); i++) {
            order(
                    site,
                    booked.get(i % booked.size()),
                    List.of(Priority.ROUTINE, Priority.HIGH, Priority.ROUTINE, Priority.STAT, Priority.LOW)
                            .get(i % 5));
        }
        backdate();
    }

    private void fill(Site site, Station station, LocalDate day, int exams) {
        List<CatalogueProcedure> offered = site.procedures().stream()
                .filter(procedure -> !procedure.steps().isEmpty()
                        && procedure.steps().get(0).modality().equals(station.modality())
                        && station.canDo(procedure.code()))
                .toList();
        Interval whole = Interval.ofDays(day, 1, site.zone());
        Instant from = day.atTime(8, 0).atZone(site.zone()).toInstant();
        for (int i = 0; i < exams && !offered.isEmpty(); i++) {
            CatalogueProcedure procedure = offered.get(random.nextInt(offered.size()));
            Demand demand = Demand.of(procedure, false);
            for (Slot slot : new SlotSearch(diaries.load(site, whole, demand), demand)
                    .earliest(new Interval(from, whole.end()), station::equals, 1)) {
                long id = order(site, procedure, random.nextInt(12) == 0 ? Priority.STAT : Priority.ROUTINE);
                bookings.book(views.procedure(id).get(0).id(), null, station.aeTitle(), slot.start(), null);
                if (slot.start().isBefore(clock.instant().plus(Duration.ofDays(1)))) {
                    preparation.protocol(site, views.procedure(id).get(0));
                }
                if (slot.start().isBefore(clock.instant().plus(Duration.ofMinutes(20)))) {
                    live(site, views.procedure(id));
                }
                from = slot.end().plus(Duration.ofMinutes(15L * random.nextInt(exams > 2 ? 4 : 12)));
            }
        }
    }

    private long order(Site site, CatalogueProcedure procedure, Priority priority) {
        DemoPeople demo = new DemoPeople(site);
        long patient = admissions.recordPerson(demo.patient(people++));
        return entry.enter(patient, procedure.code(), priority, demo.referral(people));
    }

    private void live(Site site, List<StepView> steps) {
        Instant now = clock.instant();
        if (requireNonNull(steps.get(0).end()).isBefore(now) && people % 11 == 0) {
            actions.noShow(steps.get(0).id(), null);
            return;
        }
        actions.arrive(steps.get(0).id(), null);
        if (requireNonNull(steps.get(0).start()).isBefore(now)) {
            preparation.screen(site, steps.get(0));
            preparation.record(steps.get(0));
        }
        steps.stream()
                .filter(step -> requireNonNull(step.start()).isBefore(now))
                .forEach(step -> perform(
                        site,
                        step,
                        step.procedure().studyUid(),
                        requireNonNull(step.start()),
                        requireNonNull(step.end())));
    }

    /** Under a study that is not the step's, the exam is an unscheduled one. */
    void perform(Site site, StepView step, String studyUid, Instant start, Instant end) {
        boolean over = end.isBefore(clock.instant());
        boolean xray = "DX".equals(step.modality());
        Performance.Dose dose =
                new Performance.Dose(null, null, xray ? BigDecimal.valueOf(9L + random.nextInt(7), 1) : null, null, "");
        Function<Performance.Status, Performance> as = status -> new Performance(
                status,
                String.valueOf(step.station()),
                String.valueOf(step.modality()),
                step.description(),
                new Performance.NamedPatient(
                        step.patient().identifier(), step.patient().name(), null, null),
                List.of(new Performance.StepReference(studyUid, List.of(), "", "", step.stepId())),
                start,
                end,
                false,
                PerformedDetails.NONE,
                null,
                dose,
                over
                        ? List.of(new Performance.Series(
                                Uids.next(),
                                step.description(),
                                "Routine",
                                "Demo^Operator",
                                "",
                                "",
                                step.minutes() * 4,
                                0,
                                0))
                        : List.of(),
                List.of(),
                List.of(),
                ByteBuffer.allocate(0));
        try (CurrentUser.Turn turn = user.begin(Actor.device(String.valueOf(step.station()), ""))) {
            performed.begin(
                    Uids.next(), as.apply(over ? Performance.Status.COMPLETED : Performance.Status.IN_PROGRESS), site);
        }
    }

    /** The use cases stamp the present; the demo's past should look lived. */
    private void backdate() {
        sql.update(
                "update scheduled_step set arrived_at = least(now(), start_at - make_interval(mins => (4 + id * 7 % 31)::int)) where arrived_at is not null");
        sql.update("""
                update imaging_order o set ordered_at = least(now(), (select min(start_at) from scheduled_step where patient_id = o.patient_id))
                    - make_interval(hours => (2 + id * 13 % 140)::int)""");
        sql.update("""
                update history h set at = coalesce(case event when 'ARRIVED' then s.arrived_at when 'STARTED' then s.started_at when 'COMPLETED' then s.finished_at
                    when 'NO_SHOW' then s.end_at
                    when 'SCREENED' then s.arrived_at when 'EXAM_RECORDED' then s.started_at end, o.ordered_at)
                from imaging_order o join scheduled_step s on s.patient_id = o.patient_id and s.position = 0 where o.patient_id = h.patient_id""");
        sql.update(
                "update screening c set recorded_at = s.arrived_at from scheduled_step s where s.procedure_id = c.procedure_id and s.position = 0");
        sql.update(
                "update exam_record r set recorded_at = s.started_at from scheduled_step s where s.procedure_id = r.procedure_id and s.position = 0");
    }
}
