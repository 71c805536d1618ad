package org.gantryris.web.commands;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.gantryris.common.Refusal;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.schedule.Bookings;
import org.gantryris.schedule.Closures;
import org.gantryris.schedule.Slot;
import org.gantryris.schedule.Slots;
import org.gantryris.schedule.Warnings;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Input;
import org.gantryris.web.faces.Show;
import org.jspecify.annotations.Nullable;

/** Booking, moving, and what to do with a slot that has become free. */
@ApplicationScoped
public class BookingCommands implements Commands {
    private static final int SLOTS_OFFERED = 12;

    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private StepViews views;

    @Inject
    private Slots slots;

    @Inject
    private Bookings bookings;

    @Inject
    private Warnings warnings;

    @Inject
    private Closures closures;

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of(
                "book",
                target -> offerSlots(target.id()),
                "drop",
                this::drop,
                "fill",
                this::fill,
                "close-station",
                this::close,
                "reopen-station",
                target -> closures.reopen(target.id()));
    }

    void offerSlots(long stepId) {
        dialog.open(slotsForm(views.step(stepId), Instant.now(), ""));
    }

    private Form about(StepView step, String verb) {
        return new Form(verb + " " + step.procedure().title(), show.person(step.patient()))
                .warn(warnings.of(step.id()).value());
    }

    private Form slotsForm(StepView step, Instant from, String station) {
        Form form = about(step, step.reserved() ? "Move" : "Book");
        form.ask("from", "From", "date", show.getSite().day(from));
        stations(form.ask("station", "Station", "choice", station).option("", "Any"), step);
        List<Slot> found = slots.forStep(
                step.id(),
                from.isBefore(Instant.now()) ? Instant.now() : from,
                station.isEmpty() ? null : station,
                SLOTS_OFFERED);
        found.forEach(slot -> form.offer(
                show.when(slot.start()),
                slot.steps().stream()
                        .map(place ->
                                (place.start().equals(slot.start()) ? "" : "then " + show.time(place.start()) + " ")
                                        + show.getSite().stationName(place.station()))
                        .collect(Collectors.joining(", ")),
                () -> book(step, slot.station(), slot.start())));
        return form.say(found.isEmpty() ? "No station has a free slot for this within a year." : "")
                .aside("Another time…", () -> dialog.open(timeForm(step, station, from)))
                .onSubmit(
                        "Find slots",
                        () -> dialog.open(slotsForm(
                                step,
                                form.date("from")
                                        .atStartOfDay(show.getSite().zone())
                                        .toInstant(),
                                form.value("station"))));
    }

    private Form timeForm(StepView step, String station, Instant start) {
        Form form = about(step, "Book");
        stations(form.ask("station", "Station", "choice", station).width(4), step);
        form.ask("day", "Day", "date", show.getSite().day(start)).width(4);
        form.ask(Bookings.SLOT, "Time", "time", show.time(start)).width(4);
        if (show.may("OVERBOOK")) {
            form.ask("overbookReason", "Reason to overbook", "text", "")
                    .width(12)
                    .hint("Only with a reason is a taken or closed time booked");
        }
        return form.onSubmit(
                "Book",
                () -> place(
                        step,
                        form.value("station"),
                        form.instant("day", Bookings.SLOT, show.getSite().zone()),
                        form.value("overbookReason").isEmpty() ? null : form.value("overbookReason")));
    }

    private void stations(Input input, StepView step) {
        show.getSite().stations().stream()
                .filter(station -> step.modality() == null || station.modality().equals(step.modality()))
                .forEach(station -> input.option(station.aeTitle(), station.name()));
    }

    /** Whoever loses a slot is told so, and gets the next ones. */
    private void book(StepView step, String station, Instant start) {
        try {
            place(step, station, start, null);
        } catch (Refusal refusal) {
            if (!refusal.subject().equals(Bookings.SLOT)) {
                throw refusal;
            }
            dialog.open(
                    slotsForm(step, start, "").refuse("", refusal.getMessage() + ". These are the next free slots."));
        }
    }

    private void place(StepView step, String station, Instant start, @Nullable String overbookReason) {
        if (show.getSite().day(start).isBefore(show.getToday())) {
            throw new Refusal(Refusal.Reason.INVALID, "day", "day-is-over", "That day is over");
        }
        bookings.book(step.id(), step.version(), station, start, overbookReason);
        dialog.done("%s is booked on %s, %s"
                .formatted(step.patient().displayName(), show.getSite().stationName(station), show.when(start)));
        offerFreed(step);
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
                            step.patient().displayName(),
                            (show.word(step.procedure().priority()) + " · " + step.description() + " · waiting "
                                            + show.since(step.procedure().orderedAt()))
                                    .replaceFirst("^ · ", ""),
                            () -> bookAfterWarnings(step, station, start)));
        }
        return form.say(form.getChoices().isEmpty() ? "No waiting order fits here." : "");
    }

    private void bookAfterWarnings(StepView step, String station, Instant start) {
        Form form = about(step, "Book");
        if (form.getWarnings().isEmpty()) {
            book(step, station, start);
        } else {
            dialog.open(form.onSubmit("Book anyway", () -> book(step, station, start)));
        }
    }

    private void drop(Target target) {
        StepView step = views.step(target.id());
        if (!Objects.equals(target.version(), step.version())) {
            throw Refusal.stale("exam");
        }
        if (step.reserved()) {
            book(step, stationOf(target), timeOf(target));
        } else {
            bookAfterWarnings(step, stationOf(target), timeOf(target));
        }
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

    private void close(Target target) {
        Form form = new Form("Close a station", "Its bookings in that time are listed next, to be moved");
        Input station = form.ask("station", "Station", "choice", target.value()).width(12);
        show.getSite().stations().forEach(each -> station.option(each.aeTitle(), each.name()));
        form.ask("firstDay", "From day", "date", show.getToday()).width(3);
        form.ask("start", "From time", "time", "00:00").width(3);
        form.ask("lastDay", "Until day", "date", show.getToday().plusDays(1)).width(3);
        form.ask("end", "Until time", "time", "00:00").width(3);
        form.ask("reason", "Reason", "text", "").width(12);
        dialog.open(form.onSubmit("Close station", () -> {
            ZoneId zone = show.getSite().zone();
            closures.close(
                    form.value("station"),
                    form.instant("firstDay", "start", zone),
                    form.instant("lastDay", "end", zone),
                    form.value("reason"));
            Address.go("/closures.xhtml");
        }));
    }
}
