package org.gantryris.web.commands;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.gantryris.dicom.services.DicomCalls;
import org.gantryris.inbox.MessageLog;
import org.gantryris.inbox.Outcome;
import org.gantryris.inbox.Replay;
import org.gantryris.outbox.Queues;
import org.gantryris.outbox.Recipient;
import org.gantryris.site.Callers;
import org.gantryris.site.DicomPeer;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;

/** Looking after feeds and devices. */
@ApplicationScoped
public class InterfaceCommands implements Commands {
    @Inject
    private Dialog dialog;

    @Inject
    private ExceptionCommands exceptions;

    @Inject
    private Callers callers;

    @Inject
    private DicomCalls calls;

    @Inject
    private Queues queues;

    @Inject
    private MessageLog messages;

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of(
                "retry-message",
                this::retry,
                "show-refused",
                target -> Address.go("/messages.xhtml?exception=" + target.id()),
                "admit",
                this::admit,
                "retry-queue",
                target -> queues.retryAll(recipient(target)),
                "release-queues",
                target -> dialog.open(new Form("Release the queues?", "")
                        .warn(List.of("Every waiting message goes to its destination. In a drill, leave them held"))
                        .onSubmit("Release", queues::release)),
                "retry-queued",
                target -> queues.retry(target.id()),
                "skip-queue",
                target -> confirmSkip("all messages for " + target.value(), () -> queues.skipAll(recipient(target))),
                "skip-queued",
                target -> confirmSkip("this message", () -> queues.skip(target.id())),
                "echo",
                target -> dialog.done(target.value() + " answered in "
                        + calls.echo(target.value()).toMillis() + " ms"));
    }

    private void retry(Target target) {
        MessageLog.Entry message = messages.get(target.id());
        Runnable apply = () -> exceptions.apply(message.id(), Replay.Trusted.NEITHER);
        if (message.outcome() == Outcome.Kind.OVERTAKEN) {
            dialog.open(new Form("Apply the older message?", message.type() + " from " + message.sender())
                    .warn(List.of(message.reason()))
                    .say("It will replace what the newer one said.")
                    .onSubmit("Apply", apply));
        } else {
            apply.run();
        }
    }

    private void admit(Target target) {
        dialog.open(new Form(
                        "Admit " + target.value(),
                        "It will see patients' names and exams. To book on it, add it as a station instead.")
                .offer(
                        "As a modality",
                        "Sees the steps that are still to do",
                        () -> callers.admit(target.value(), DicomPeer.Role.MODALITY))
                .offer(
                        "As an archive",
                        "Sees finished steps too",
                        () -> callers.admit(target.value(), DicomPeer.Role.ARCHIVE)));
    }

    // A queue is written "HL7 NAME".
    private static Recipient recipient(Target target) {
        return new Recipient(target.value().split(" ", 2)[0], target.value().replaceFirst("^\\S+ ?", ""));
    }

    private void confirmSkip(String what, Runnable skip) {
        dialog.open(new Form("Skip " + what + "?", "")
                .warn(List.of("The destination will never get what is skipped"))
                .onSubmit("Skip", skip));
    }
}
