package org.gantryris.schedule;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutNobody;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Mentions;
import org.gantryris.common.Refusal;
import org.gantryris.order.Priority;
import org.gantryris.order.StepState;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.site.Station;
import org.gantryris.site.WeeklyHours;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Bookings that their station can no longer keep, and their moving. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class Displacements {
    /** How far from its own time a slot is looked for, step by step, since most are near. */
    private static final List<Duration> REACHES =
            List.of(Duration.ofDays(3), Duration.ofDays(30), Duration.ofDays(366));

    /** Nobody can be rung and come sooner. */
    private static final Duration NOTICE = Duration.ofMinutes(30);

    private static final int MOST = 500;

    private final Sql sql;
    private final SiteStore sites;
    private final StepViews views;
    private final Slots slots;
    private final Diaries diaries;
    private final PatientCalls calls;
    private final Clock clock;

    @Inject
    public Displacements(
            Sql sql, SiteStore sites, StepViews views, Slots slots, Diaries diaries, PatientCalls calls, Clock clock) {
        this.sql = sql;
        this.sites = sites;
        this.views = views;
        this.slots = slots;
        this.diaries = diaries;
        this.calls = calls;
        this.clock = clock;
    }

    /** The slot is null where none was found; the failure says why a step was not moved. */
    public record Move(StepView step, @Nullable Slot to, String failure) implements AboutPatients {
        @Override
        public void mention(Mentions mentions) {
            step.mention(mentions);
        }
    }

    /** What is wrong with each such step from today on, by its key, earliest first. */
    @AboutNobody
    public Map<Long, String> reasons() {
        Site site = sites.current();
        Instant today = site.day(clock.instant()).atStartOfDay(site.zone()).toInstant();
        List<Closure> closures = diaries.closures(Interval.of(today, Duration.ofDays(36_500)));
        Map<Long, String> reasons = new LinkedHashMap<>();
        sql
                .list(
                        Fragment.of(
                                """
      select id, stations[1] as station, start_at, end_at, modality, overbooked,
        case when stations[1] = any(?) then (select code from requested_procedure where id = s.procedure_id) end as code
      from scheduled_step s where status in ('SCHEDULED', 'ARRIVED') and reserved and start_at >= ? order by start_at, id""",
                                site.stations().stream()
                                        .filter(station -> !station.procedures().isEmpty())
                                        .map(Station::aeTitle)
                                        .toArray(String[]::new),
                                today),
                        row -> Map.entry(
                                row.number("id"),
                                new Booking(
                                                row.text("station"),
                                                new Interval(row.instant("start_at"), row.instant("end_at")),
                                                row.text("modality"),
                                                row.text("code"),
                                                row.flag("overbooked"))
                                        .obstacle(site, closures)))
                .stream()
                .filter(step -> !step.getValue().isEmpty())
                .forEach(step -> reasons.put(step.getKey(), step.getValue()));
        return reasons;
    }

    /** Empty if nothing keeps the step from its station and time. */
    @AboutNobody
    public String reason(StepView step) {
        if (!step.reserved() || !step.status().isWaiting()) {
            return "";
        }
        Interval time = new Interval(requireNonNull(step.start()), requireNonNull(step.end()));
        return new Booking(
                        requireNonNull(step.station()),
                        time,
                        String.valueOf(step.modality()),
                        step.procedure().code().value(),
                        step.overbooked())
                .obstacle(sites.current(), diaries.closures(time));
    }

    private record Booking(String aeTitle, Interval time, String modality, String code, boolean overbooked) {
        String obstacle(Site site, List<Closure> closures) {
            Station station = site.station(aeTitle).orElse(null);
            if (station == null) {
                return aeTitle + " is no longer a station";
            }
            for (Closure closure : closures) {
                if (closure.station().equals(aeTitle) && closure.time().overlaps(time)) {
                    return station.name() + " is closed (" + closure.reason() + ")";
                }
            }
            if (!station.modality().equals(modality) || !station.canDo(code)) {
                return station.name() + " cannot do this exam";
            }
            // An overbooking outside the hours was meant.
            return overbooked || isOpen(station, site) ? "" : station.name() + " is not open then";
        }

        private boolean isOpen(Station station, Site site) {
            return station.hours().equals(WeeklyHours.ALWAYS)
                    || Stream.of(time.start(), time.end().minusSeconds(1))
                            .map(at -> LocalDateTime.ofInstant(at, site.zone()))
                            .allMatch(at -> station.hours().contains(at)
                                    && !site.settings().isHoliday(at.toLocalDate()));
        }
    }

    /** The first of those that {@link #reasons} names, by start. */
    public List<StepView> steps() {
        return views.where(Fragment.of("s.id = any(?) order by s.start_at, s.id", (Object)
                reasons().keySet().stream().limit(MOST).toArray(Long[]::new)));
    }

    /** The nearest free slot for each exam. The most urgent chooses first, and no two get the same. */
    public List<Move> propose(List<StepView> displaced) {
        Site site = sites.current();
        // Moving a step moves the later ones of its exam too.
        List<StepView> steps = StepView.byProcedure(displaced).stream()
                .map(exam -> exam.get(0))
                .sorted(Comparator.comparing(
                        step -> requireNonNullElse(step.procedure().priority(), Priority.ROUTINE)))
                .toList();
        Map<StepView, Slot> found = new LinkedHashMap<>();
        Map<StepView, Demand> demands =
                steps.stream().collect(Collectors.toMap(step -> step, step -> slots.demand(step.id())));
        Map<Interval, Diary> loaded = new HashMap<>();
        for (StepView step : steps) {
            Demand demand = requireNonNull(demands.get(step));
            Instant own = requireNonNull(step.start());
            Instant soonest = clock.instant().plus(step.state() == StepState.ARRIVED ? Duration.ZERO : NOTICE);
            Instant earliest =
                    slots.earliestStart(step.id()).filter(soonest::isBefore).orElse(soonest);
            for (Duration reach : demand.parts().isEmpty() ? List.<Duration>of() : REACHES) {
                Interval window = new Interval(Collections.max(List.of(earliest, own.minus(reach))), own.plus(reach));
                Interval days = Interval.ofDays(
                        site.day(own).minusDays(reach.toDays() + 1),
                        (int) (2 * reach.toDays() + demand.length().toDays() + 4),
                        site.zone());
                Diary diary = loaded.computeIfAbsent(days, period -> diaries.load(site, period, station -> true, null));
                for (Map.Entry<StepView, Slot> taken : found.entrySet()) {
                    diary = diary.with(requireNonNull(demands.get(taken.getKey())), taken.getValue());
                }
                Optional<Slot> slot = new SlotSearch(diary, demand).nearest(own, window);
                if (slot.isPresent()) {
                    found.put(step, slot.get());
                    break;
                }
            }
        }
        return steps.stream()
                .map(step -> new Move(
                        step,
                        found.get(step),
                        found.containsKey(step) ? "" : "No station has a free slot within a year"))
                .toList();
    }

    /** Each in a transaction of its own, so that one that has been taken or changed since holds up no other. */
    @Needs(Permission.BOOK)
    public List<Move> move(List<Move> proposals) {
        List<Move> done = new ArrayList<>();
        for (Move move : proposals) {
            try {
                if (move.to() != null) {
                    calls.moveAndList(move.step(), move.to());
                }
                done.add(move);
            } catch (Refusal refusal) {
                done.add(new Move(move.step(), null, refusal.getMessage()));
            }
        }
        return done;
    }
}
