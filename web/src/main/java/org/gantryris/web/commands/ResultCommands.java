package org.gantryris.web.commands;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.util.Map;
import java.util.function.Consumer;
import org.gantryris.order.StepView;
import org.gantryris.report.CriticalResults;
import org.gantryris.report.FollowUps;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Show;

/** What follows a report: telling somebody of a critical result, and seeing to a follow-up. */
@ApplicationScoped
public class ResultCommands implements Commands {
    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private CriticalResults critical;

    @Inject
    private FollowUps followUps;

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of(
                "acknowledge",
                target -> acknowledge(critical.get(target.id())),
                "reopen-result",
                target -> reopen(critical.get(target.id())),
                "close-follow-up",
                target -> close(followUps.get(target.id())),
                "reopen-follow-up",
                target -> followUps.reopen(target.id()));
    }

    private void acknowledge(CriticalResults.CriticalResult result) {
        StepView exam = result.exam();
        Form form = new Form("Who was told of " + exam.procedure().title() + "?", show.patientOf(exam))
                .say("Referrer: " + show.referrer(exam));
        form.ask("recipient", "Who was told", "text", "").hint("Name and role");
        form.ask("day", "Day", "date", show.getToday()).width(3);
        form.ask("toldAt", "Time; empty for now", "time", "").width(3);
        dialog.open(form.onSubmit("Record", () -> {
            boolean isNow = form.value("toldAt").isEmpty() && form.date("day").equals(show.getToday());
            critical.acknowledge(
                    result.id(),
                    form.value("recipient"),
                    isNow ? null : form.instant("day", "toldAt", show.getSite().zone()));
            dialog.done(
                    "Acknowledged: " + show.patientOf(exam),
                    () -> critical.reopen(result.id(), BookingCommands.UNDONE));
        }));
    }

    private void reopen(CriticalResults.CriticalResult result) {
        dialog.open(CorrectionCommands.withReason(
                new Form("Take back that " + result.recipient() + " was told", show.patientOf(result.exam())),
                "Take back",
                reason -> critical.reopen(result.id(), reason)));
    }

    private void close(FollowUps.FollowUp followUp) {
        dialog.open(CorrectionCommands.withReason(
                new Form(
                        "Close the follow-up of " + followUp.exam().procedure().title(),
                        show.patientOf(followUp.exam())),
                "Close it",
                reason -> {
                    followUps.close(followUp.id(), reason);
                    dialog.done(
                            "Follow-up closed: " + show.patientOf(followUp.exam()),
                            () -> followUps.reopen(followUp.id()));
                }));
    }
}
