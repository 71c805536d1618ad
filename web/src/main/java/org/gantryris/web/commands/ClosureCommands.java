package org.gantryris.web.commands;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.schedule.Closure;
import org.gantryris.schedule.Closures;
import org.gantryris.schedule.Displacements;
import org.gantryris.schedule.Interval;
import org.gantryris.schedule.PatientCalls;
import org.gantryris.schedule.Slot;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Input;
import org.gantryris.web.faces.Show;

/** Closing a station, moving its bookings, and ringing their patients. */
@ApplicationScoped
public class ClosureCommands implements Commands {
    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private Closures closures;

    @Inject
    private Displacements displacements;

    @Inject
    private PatientCalls calls;

    @Inject
    private StepViews views;

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of(
                "close-station",
                this::close,
                "reopen-station",
                this::reopen,
                "propose-moves",
                target -> propose(),
                "reached",
                target -> {
                    calls.record(target.id(), true, "");
                    dialog.done(
                            "Reached: " + target.value(),
                            () -> calls.record(target.id(), false, BookingCommands.UNDONE));
                },
                "not-reached",
                this::notReached);
    }

    private void close(Target target) {
        Form form = new Form("Close a station", "Its bookings in that time are listed next, to be moved");
        Input station = form.ask("station", "Station", "choice", target.value()).width(12);
        show.getSite().stations().forEach(each -> station.option(each.aeTitle(), each.name()));
        form.ask("firstDay", "From day", "date", show.getToday()).width(3);
        form.ask("start", "From time", "time", show.time(Instant.now())).width(3);
        form.ask("lastDay", "Until day", "date", show.getToday().plusDays(1)).width(3);
        form.ask("end", "Until time", "time", "00:00").width(3);
        form.ask("reason", "Reason", "text", "").width(12);
        dialog.open(form.onSubmit("Mark as closed", () -> {
            ZoneId zone = show.getSite().zone();
            closures.close(
                    form.value("station"),
                    form.instant("firstDay", "start", zone),
                    form.instant("lastDay", "end", zone),
                    form.value("reason"));
            Address.go("/closures.xhtml");
        }));
    }

    private void reopen(Target target) {
        Closure closure = closures.get(target.id());
        closures.reopen(closure.id());
        dialog.done(
                show.getSite().stationName(closure.station()) + " is open again",
                () -> closures.close(closure.station(), closure.start(), closure.end(), closure.reason()));
    }

    private void propose() {
        List<Displacements.Move> moves = displacements.propose(displacements.steps());
        long movable = moves.stream().filter(move -> move.to() != null).count();
        Form form = new Form(
                        "Move the affected bookings", "The most urgent first, each to the free slot nearest its own")
                .show(new Form.Grid(
                        List.of("Exam", "Now", "Proposed"),
                        moves.stream().map(this::row).toList()))
                .say(moves.isEmpty() ? "No booking is affected." : "");
        dialog.open(
                movable == 0
                        ? form
                        : form.onSubmit("Move " + movable + (movable == 1 ? " booking" : " bookings"), () -> {
                            List<Displacements.Move> left = displacements.move(moves).stream()
                                    .filter(move -> move.to() == null)
                                    .toList();
                            if (left.isEmpty()) {
                                Address.go("/closures.xhtml");
                            } else {
                                dialog.open(new Form(
                                                "Not all were moved",
                                                (moves.size() - left.size())
                                                        + " moved; their patients are on the call list")
                                        .warn(left.stream()
                                                .map(move ->
                                                        show.person(move.step().patient()) + ": " + move.failure())
                                                .toList())
                                        .aside("Propose again", this::propose));
                            }
                        }));
    }

    private Form.GridRow row(Displacements.Move move) {
        StepView step = move.step();
        Slot to = move.to();
        return new Form.GridRow(
                show.patientOf(step),
                Stream.of(
                                (show.word(step.procedure().priority()) + " " + step.description()).strip(),
                                show.when(step.start()) + ", " + show.station(step),
                                to == null
                                        ? move.failure()
                                        : show.when(to.start()) + ", "
                                                + show.getSite().stationName(to.station()) + othersOfDay(step))
                        .map(text -> new Form.Cell(List.of(), List.of(text)))
                        .toList());
    }

    private void notReached(Target target) {
        Form form = new Form("Not reached", target.value());
        form.ask("note", "Note", "text", "").width(12).suggest(List.of("No answer", "Left a message", "Wrong number"));
        dialog.open(form.onSubmit("Save", () -> calls.record(target.id(), false, form.value("note"))));
    }

    /** A move may tear a visit apart. */
    private String othersOfDay(StepView step) {
        Interval day = Interval.ofDays(
                show.getSite().day(requireNonNull(step.start())),
                1,
                show.getSite().zone());
        return views.ofPatient(step.patient().id(), day.start(), day.end()).stream()
                .filter(other -> other.procedure().id() != step.procedure().id()
                        && other.status().isWaiting())
                .map(other -> ". The patient also has " + other.description() + ", " + show.when(other.start()))
                .collect(Collectors.joining());
    }
}
