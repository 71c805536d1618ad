package org.gantryris.schedule;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Detail;
import org.gantryris.common.Page;
import org.gantryris.common.Refusal;
import org.gantryris.order.Patience;
import org.gantryris.order.ScheduledStep;
import org.gantryris.order.Selection;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.Visit;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.site.Station;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Finds slots for orders, and orders for slots. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class Slots {
    private static final Duration HORIZON = Duration.ofDays(366);
    private static final Duration LONGEST_WINDOW = Duration.ofDays(32);
    /** How many of the most urgent waiting orders are tried against a slot. */
    private static final int CANDIDATES = Page.MAX_LIMIT;

    /** Of each procedure, the first step that awaits booking or is on hold. */
    private static final String WAITING = """
            s.status in ('ORDERED', 'ON_HOLD') and not exists (
                select from scheduled_step e where e.procedure_id = s.procedure_id and e.status in ('ORDERED', 'ON_HOLD') and e.position < s.position)""";

    private static final String MOST_URGENT_FIRST = "order by urgency(r.priority), o.ordered_at, s.id";

    private final SiteStore sites;
    private final Diaries diaries;
    private final StepViews views;
    private final Sql sql;

    @Inject
    public Slots(SiteStore sites, Diaries diaries, StepViews views, Sql sql) {
        this.sites = sites;
        this.diaries = diaries;
        this.views = views;
        this.sql = sql;
    }

    /** For a procedure of the catalogue. The station may be left open. */
    public List<Slot> forProcedure(String code, boolean inpatient, Instant from, @Nullable String station, int limit) {
        return forProcedure(code, inpatient, from, Times.ANY, station, limit);
    }

    public List<Slot> forProcedure(
            String code, boolean inpatient, Instant from, Times times, @Nullable String station, int limit) {
        Site site = sites.current();
        CatalogueProcedure procedure = site.procedure(code)
                .orElseThrow(
                        () -> Refusal.unknown("unknown-procedure-catalogue", "procedure %s in the catalogue", code));
        return find(site, Demand.of(procedure, inpatient), from, times, station, limit);
    }

    /** For a step and those after it, at times when its patient is free. */
    public List<Slot> forStep(long stepId, Instant from, @Nullable String station, int limit) {
        return forStep(stepId, from, Times.ANY, station, limit);
    }

    public List<Slot> forStep(long stepId, Instant from, Times times, @Nullable String station, int limit) {
        Instant earliest = earliestStart(stepId).filter(from::isBefore).orElse(from);
        return find(sites.current(), demand(stepId), earliest, times, station, limit);
    }

    /** By priority, then by age. */
    public List<StepView> waiting(@Nullable String modality, Page page) {
        return waitingBy(Selection.of(modality), page);
    }

    public List<StepView> waitingBy(Selection selection, Page page) {
        return views.where(Fragment.of(WAITING)
                .then(andModality(selection.modality()))
                .then(selection.andPriority())
                .then(selection.orderBy("o.ordered_at, s.id", "p.name_key"))
                .paged(page));
    }

    public List<Selection.Count> countWaiting(@Nullable String modality) {
        return sql.list(
                Fragment.of(Patience.BOOKING.counting("o.ordered_at")
                                + " from scheduled_step s join requested_procedure r on r.id = s.procedure_id join imaging_order o on o.id = r.order_id where "
                                + WAITING)
                        .then(andModality(modality))
                        .then("group by 1 order by min(urgency(r.priority))"),
                Patience::count);
    }

    /** What could be booked in one visit. */
    public List<StepView> waitingOf(long patientId) {
        return views.where(Fragment.of(WAITING + " and s.status = 'ORDERED' and s.patient_id = ?", patientId)
                .then(MOST_URGENT_FIRST)
                .paged(Page.first(VisitSlots.MOST_EXAMS)));
    }

    private static Fragment andModality(@Nullable String modality) {
        return modality == null ? Fragment.of("") : Fragment.of("and s.modality = ?", modality);
    }

    /** The no-shows that nobody has booked again or cancelled, latest first; of each procedure, the first step. */
    public List<StepView> missed(@Nullable String modality, Page page) {
        return views.where(Fragment.of("""
                s.status = 'NO_SHOW' and r.status <> 'REPORTED' and not exists (
                    select from scheduled_step e where e.procedure_id = s.procedure_id and e.status = 'NO_SHOW' and e.position < s.position)""")
                .then(andModality(modality))
                .then("order by s.changed_at desc, s.id")
                .paged(page));
    }

    /** The waiting orders that could start at this place, most urgent first. */
    public List<StepView> fitting(String aeTitle, Instant start, int limit) {
        Site site = sites.current();
        Station station =
                site.station(aeTitle).orElseThrow(() -> Refusal.unknown("unknown-station", "station %s", aeTitle));
        Demand any = new Demand(
                "", false, null, List.of(new Demand.Part(0, station.modality(), Duration.ZERO, Duration.ZERO)));
        Diary diary = diaries.load(site, Interval.of(start, ScheduledStep.LONGEST), any);
        Instant next = diary.barriers(station, any).stream()
                .filter(barrier -> barrier.kind() != Diary.Barrier.Kind.BLOCKED
                        && barrier.time().overlaps(diary.period()))
                .map(barrier -> barrier.time().start())
                .min(Comparator.naturalOrder())
                .orElse(diary.period().end());
        return views
                .where(Fragment.of(
                                WAITING + " and s.status = 'ORDERED' and s.modality = ? and s.minutes <= ?",
                                station.modality(),
                                Duration.between(start, next).toMinutes())
                        .then(MOST_URGENT_FIRST)
                        .paged(Page.first(CANDIDATES)))
                .stream()
                .filter(step -> {
                    Demand demand = demand(step.id());
                    return !demand.parts().isEmpty()
                            && earliestStart(step.id()).filter(start::isBefore).isEmpty()
                            && new SlotSearch(diaries.load(site, Interval.of(start, demand.length()), demand), demand)
                                    .at(station, start)
                                    .isPresent();
                })
                .limit(limit)
                .toList();
    }

    /** Most searches end within days, so the diary is read in windows that grow. */
    private List<Slot> find(Site site, Demand demand, Instant from, Times times, @Nullable String aeTitle, int limit) {
        if (aeTitle != null && site.station(aeTitle).isEmpty()) {
            throw new Refusal(Refusal.Reason.INVALID, "station", "unknown-station", "There is no station %s", aeTitle);
        }
        Predicate<Station> wanted =
                station -> aeTitle == null || station.aeTitle().equals(aeTitle);
        if (demand.parts().isEmpty()
                || site.stations().stream()
                        .filter(wanted)
                        .noneMatch(station -> demand.fits(demand.parts().get(0), station))) {
            return List.of();
        }
        List<Slot> slots = new ArrayList<>();
        Map<String, Instant> offeredUntil = new HashMap<>();
        Interval window = Interval.of(from, Duration.ofDays(2));
        while (slots.size() < limit && window.start().isBefore(from.plus(HORIZON))) {
            // From a little earlier, so that a free time which began before the window is not taken to begin with it.
            Diary diary = diaries.load(
                    site,
                    new Interval(window.start().minusSeconds(1), window.end().plus(demand.length())),
                    demand);
            SlotSearch search = new SlotSearch(diary, demand);
            for (Slot slot : times.within(window, site.zone()).stream()
                    .flatMap(time -> search
                            .earliest(time, wanted, limit + site.stations().size())
                            .stream())
                    .toList()) {
                if (!slot.start().isBefore(offeredUntil.getOrDefault(slot.station(), from))) {
                    slots.add(slot);
                    offeredUntil.put(slot.station(), slot.end());
                }
            }
            Duration doubled = Duration.between(window.start(), window.end()).multipliedBy(2);
            window = Interval.of(window.end(), doubled.compareTo(LONGEST_WINDOW) > 0 ? LONGEST_WINDOW : doubled);
        }
        return slots.stream().limit(limit).toList();
    }

    /** The step and the later ones of its procedure, as far as they can still be booked. */
    Demand demand(long stepId) {
        StepView step = views.step(stepId);
        return new Demand(
                step.procedure().code().value(),
                step.procedure().details().text(Detail.PATIENT_CLASS).equals(Visit.INPATIENT),
                step.patient().id(),
                sql.list(
                        Fragment.of("""
                        select s.* from scheduled_step s join scheduled_step asked using (procedure_id)
                        where asked.id = ? and s.position >= asked.position and (s.status in ('ORDERED', 'ON_HOLD', 'SCHEDULED', 'ARRIVED', 'EXPIRED', 'NO_SHOW')
                            or (s.status = 'DISCONTINUED' and s.id = asked.id)) order by s.position""", stepId),
                        row -> new Demand.Part(
                                row.number("id"),
                                row.textOrNull("modality"),
                                Duration.ofMinutes(row.number("minutes")),
                                Duration.ofMinutes(row.number("gap_minutes")))));
    }

    /** The gap after the step before, if that one has a firm time. */
    Optional<Instant> earliestStart(long stepId) {
        return sql.first(Fragment.of("""
                select coalesce(e.finished_at, e.end_at) + make_interval(mins => s.gap_minutes) as earliest
                from scheduled_step s join scheduled_step e on e.procedure_id = s.procedure_id and e.position = s.position - 1
                where s.id = ? and (e.reserved or e.status in ('STARTED', 'COMPLETED'))""", stepId), row -> row.instant("earliest"));
    }
}
