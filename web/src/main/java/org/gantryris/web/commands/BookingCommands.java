package org.gantryris.web.commands;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Refusal;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.schedule.Bookings;
import org.gantryris.schedule.Displacements;
import org.gantryris.schedule.Interval;
import org.gantryris.schedule.PatientCalls;
import org.gantryris.schedule.Slot;
import org.gantryris.schedule.Slots;
import org.gantryris.schedule.VisitSlots;
import org.gantryris.schedule.Warnings;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Input;
import org.gantryris.web.faces.Show;

/** Booking, moving, and what to do with a slot that has become free. */
@ApplicationScoped
public class BookingCommands implements Commands {
    static final String UNDONE = "Undone at once";
    private static final int SLOTS_OFFERED = 12;
    private static final Duration FAR_AHEAD = Duration.ofDays(366);

    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private StepViews views;

    @Inject
    private Slots slots;

    @Inject
    private VisitSlots visits;

    @Inject
    private WeekGrid grid;

    @Inject
    private Bookings bookings;

    @Inject
    private Warnings warnings;

    @Inject
    private SeenWarnings seenWarnings;

    @Inject
    private Displacements displacements;

    @Inject
    private PatientCalls calls;

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of("book", target -> offerSlots(List.of(target.id())), "drop", this::drop, "fill", this::fill);
    }

    /** Opens at the present booking or the wanted day, or else at the first week that has room. */
    void offerSlots(List<Long> stepIds) {
        List<StepView> exams = visits.inOrder(stepIds);
        StepView first = exams.get(0);
        Instant wanted = first.reserved() ? first.start() : first.requestedStart();
        LocalDate day = wanted == null
                        || show.getSite().day(wanted).isBefore(show.getToday().plusDays(WeekGrid.DAYS))
                ? show.getToday()
                : show.getSite().day(wanted).minusDays(2);
        Form week = week(exams, day, "");
        if (week.choicesIn("GRID").isEmpty()) {
            Optional<Slot> next = slots
                    .forStep(
                            first.id(),
                            Collections.max(List.of(
                                    Instant.now(),
                                    day.atStartOfDay(show.getSite().zone()).toInstant())),
                            null,
                            1)
                    .stream()
                    .findFirst();
            week = next.isPresent()
                    ? week(exams, show.getSite().day(next.get().start()), "")
                    : week.say("No station has a free slot for this within a year.");
        }
        dialog.open(week);
    }

    private Form about(List<StepView> exams, String verb) {
        return new Form(
                        verb + " "
                                + exams.stream()
                                        .map(exam -> exam.procedure().title())
                                        .collect(Collectors.joining(", then ")),
                        show.patientOf(exams.get(0)))
                .warn(exams.stream()
                        .flatMap(exam -> warnings.of(exam.id()).value().stream())
                        .distinct()
                        .toList());
    }

    private Form week(List<StepView> exams, LocalDate asked, String station) {
        StepView step = exams.get(0);
        LocalDate first = Collections.max(List.of(asked, show.getToday()));
        Form form = about(exams, step.reserved() ? "Move" : "Book");
        form.ask("from", "From", "date", first);
        stations(form.ask("station", "Station", "choice", station).option("", "Any"), step);
        if (first.isAfter(show.getToday())) {
            form.choice(
                    "Earlier week",
                    "",
                    Form.Place.ABOVE_GRID,
                    () -> dialog.open(week(exams, first.minusDays(WeekGrid.DAYS), form.value("station"))));
        }
        form.choice(
                "Later week",
                "",
                Form.Place.ABOVE_GRID,
                () -> dialog.open(week(exams, first.plusDays(WeekGrid.DAYS), form.value("station"))));
        List<VisitSlots.VisitSlot> free = grid.free(exams, first, station);
        form.show(grid.layOut(
                form,
                exams,
                first,
                free,
                visit -> book(
                        form,
                        exams,
                        visit.exams().stream()
                                .map(stop -> wish(
                                        exams,
                                        stop.stepId(),
                                        stop.slot().station(),
                                        stop.slot().start()))
                                .toList())));
        form.say((step.reserved() ? "Now booked on " + show.station(step) + ", " + show.when(step.start()) + ". " : "")
                + (free.isEmpty() ? "Nothing is free in this week." : ""));
        offerOtherWays(form, exams, first);
        return form.onSubmit("Find slots", () -> dialog.open(week(exams, form.date("from"), form.value("station"))));
    }

    private void offerOtherWays(Form form, List<StepView> exams, LocalDate shown) {
        StepView step = exams.get(0);
        if (exams.size() > 1) {
            exams.forEach(exam -> form.aside("Only " + exam.procedure().title(), () -> offerSlots(List.of(exam.id()))));
            return;
        }
        form.aside("Another time…", () -> dialog.open(timeForm(step, form.value("station"), shown)));
        Stream<StepView> sameDay = step.reserved() ? sameVisit(step).stream() : Stream.empty();
        List<Long> together = StepView.byProcedure(Stream.of(
                                Stream.of(step),
                                sameDay,
                                slots.waitingOf(step.patient().id()).stream())
                        .flatMap(steps -> steps)
                        .toList())
                .stream()
                .map(exam -> exam.get(0).id())
                .limit(VisitSlots.MOST_EXAMS)
                .toList();
        if (together.size() > 1) {
            form.aside("All " + together.size() + " exams in one visit", () -> offerSlots(together));
        }
    }

    private List<StepView> sameVisit(StepView step) {
        Interval day = Interval.ofDays(
                show.getSite().day(requireNonNull(step.start())),
                1,
                show.getSite().zone());
        return views.ofPatient(step.patient().id(), day.start(), day.end()).stream()
                .filter(other -> other.reserved() && other.status().isWaiting())
                .toList();
    }

    /** A booking keeps its day and station unless the user changes them. */
    private Form timeForm(StepView step, String station, LocalDate shown) {
        Form form = about(List.of(step), "Book");
        stations(
                form.ask("station", "Station", "choice", station.isEmpty() ? step.station() : station)
                        .width(4),
                step);
        form.ask("day", "Day", "date", step.reserved() ? show.getSite().day(requireNonNull(step.start())) : shown)
                .width(4);
        form.ask(Bookings.SLOT, "Time", "time", step.reserved() ? show.time(step.start()) : "")
                .width(4);
        if (show.may("OVERBOOK")) {
            form.ask("overbookReason", "Reason to overbook", "text", "")
                    .width(12)
                    .hint("Only with a reason is a taken or closed time booked");
        }
        return form.onSubmit("Book", () -> {
            Instant start = form.instant("day", Bookings.SLOT, show.getSite().zone());
            String reason = form.value("overbookReason");
            dialog.askFirst(new Form(form.getTitle(), form.getSubject()).warn(ifOdd(start)), "Book", () -> {
                bookings.book(
                        step.id(), step.version(), form.value("station"), start, reason.isEmpty() ? null : reason);
                booked(form, List.of(step));
            });
        });
    }

    private List<String> ifOdd(Instant start) {
        if (start.isAfter(Instant.now().plus(FAR_AHEAD))) {
            return List.of(show.when(start) + " is more than a year ahead");
        }
        return start.plus(Duration.ofMinutes(5)).isBefore(Instant.now())
                ? List.of(show.when(start) + " is in the past")
                : List.of();
    }

    private void stations(Input input, StepView step) {
        show.getSite().stations().stream()
                .filter(station ->
                        (step.modality() == null || station.modality().equals(step.modality()))
                                && station.canDo(step.procedure().code().value()))
                .forEach(station -> input.option(station.aeTitle(), station.name()));
    }

    private static Bookings.Wish wish(List<StepView> exams, long stepId, String station, Instant start) {
        return new Bookings.Wish(
                stepId,
                exams.stream()
                        .filter(exam -> exam.id() == stepId)
                        .findFirst()
                        .orElseThrow()
                        .version(),
                station,
                start);
    }

    /** Whoever loses a slot is told so, and sees what is free now. */
    private void book(Form shown, List<StepView> exams, List<Bookings.Wish> wishes) {
        try {
            bookings.bookVisit(wishes);
        } catch (Refusal refusal) {
            if (!refusal.subject().equals(Bookings.SLOT)) {
                throw refusal;
            }
            dialog.open(week(exams, show.getSite().day(wishes.get(0).start()), "")
                    .refuse("", refusal.getMessage() + ". These times are free."));
            return;
        }
        booked(shown, exams);
    }

    private void booked(Form shown, List<StepView> before) {
        seenWarnings.note(shown, before, "booking");
        before.stream().filter(step -> !displacements.reason(step).isEmpty()).forEach(calls::add);
        doneWithUndo(
                before,
                after -> show.person(after.get(0).patient()) + " is booked: "
                        + after.stream()
                                .map(step -> show.when(step.start()) + " on " + show.station(step))
                                .collect(Collectors.joining(", ")));
        offerFreed(before.get(0));
    }

    /** For a change of these steps' bookings. */
    void doneWithUndo(List<StepView> before, Function<List<StepView>, String> text) {
        List<StepView> after =
                before.stream().map(step -> views.step(step.id())).toList();
        if (before.stream().allMatch(Bookings::canPutBack)) {
            dialog.done(text.apply(after), () -> bookings.putBack(before, after, UNDONE));
        } else {
            dialog.done(text.apply(after));
        }
    }

    /** The step is as it was before it gave up its slot. */
    void offerFreed(StepView step) {
        if (step.reserved() && show.may("BOOK") && requireNonNull(step.end()).isAfter(Instant.now())) {
            Instant now = Instant.now().truncatedTo(ChronoUnit.MINUTES);
            Form form = fitting(
                    requireNonNull(step.station()),
                    Collections.max(List.of(requireNonNull(step.start()), now)),
                    step.id());
            if (!form.getChoices().isEmpty()) {
                dialog.open(form);
            }
        }
    }

    private Form fitting(String station, Instant start, long except) {
        Form form = new Form(
                "Waiting orders that fit this slot", show.getSite().stationName(station) + ", " + show.when(start));
        if (show.getSite().station(station).isPresent()) {
            slots.fitting(station, start, SLOTS_OFFERED).stream()
                    .filter(step -> step.id() != except)
                    .forEach(step -> form.offer(
                            step.patient().displayName() + " · " + show.brief(step.patient()),
                            (show.word(step.procedure().priority()) + " · " + step.description() + " · waiting "
                                            + show.since(step.procedure().orderedAt()))
                                    .replaceFirst("^ · ", ""),
                            () -> bookAt(step, station, start)));
        }
        return form.say(form.getChoices().isEmpty() ? "No waiting order fits here." : "");
    }

    /** The patient's warnings were seen when the step got its first slot. */
    private void bookAt(StepView step, String station, Instant start) {
        Form form = step.reserved()
                ? new Form("Move " + step.procedure().title(), show.patientOf(step))
                : about(List.of(step), "Book");
        dialog.askFirst(
                form.warn(ifOdd(start)),
                "Book",
                () -> book(form, List.of(step), List.of(new Bookings.Wish(step.id(), step.version(), station, start))));
    }

    private void drop(Target target) {
        StepView step = views.step(target.id());
        if (!Objects.equals(target.version(), step.version())) {
            throw Refusal.stale("exam");
        }
        bookAt(step, stationOf(target), timeOf(target));
    }

    private void fill(Target target) {
        dialog.open(fitting(stationOf(target), timeOf(target), 0));
    }

    // A place in the calendar is written "2030-01-31T09:30 CT1".
    private static String stationOf(Target target) {
        return target.value().substring(target.value().indexOf(' ') + 1);
    }

    private Instant timeOf(Target target) {
        return LocalDateTime.parse(target.value().split(" ", 2)[0])
                .atZone(show.getSite().zone())
                .toInstant();
    }
}
