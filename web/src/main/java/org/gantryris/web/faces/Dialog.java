package org.gantryris.web.faces;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.inject.Instance;
import jakarta.faces.application.FacesMessage;
import jakarta.faces.context.FacesContext;
import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.gantryris.common.Refusal;
import org.gantryris.web.Problem;
import org.jspecify.annotations.Nullable;

/** Runs the commands of one browser tab, and holds the dialog that they open. */
@Named
@ViewScoped
public class Dialog implements Serializable {
    private static final long serialVersionUID = 1L;

    @Inject
    private Instance<Commands> beans;

    private transient @Nullable Form form;
    private transient @Nullable Undo undo;

    /** Opens the form anew, with what is stored now. Null unless a command has done nothing but open it. */
    private transient @Nullable Runnable reopen;

    private long serial;

    public record Undo(long number, String done, Runnable action) {}

    public void open(Form next) {
        form = next;
        reopen = null;
        serial++;
    }

    /** Tells the user that something was done. */
    public void done(String text) {
        undo = null;
        FacesContext.getCurrentInstance().addMessage(null, new FacesMessage(FacesMessage.SEVERITY_INFO, text, ""));
    }

    /** As {@link #done}, with a way back until the next command. */
    public void done(String text, Runnable wayBack) {
        undo = new Undo(++serial, text, wayBack);
    }

    /** Runs the action at once if there is nothing to warn of, and else once the user has confirmed. */
    public void askFirst(Form warned, String verb, Runnable action) {
        if (warned.getWarnings().isEmpty()) {
            action.run();
        } else {
            open(warned.onSubmit(verb + " anyway", action));
        }
    }

    /** Runs a command from within another. */
    public void run(String name, Commands.Target target) {
        beans.stream()
                .flatMap(bean -> Stream.ofNullable(bean.commands().get(name)))
                .findFirst()
                .orElseThrow(() -> Refusal.unknown("unknown-command", "such command"))
                .accept(target);
    }

    /** A button with data-command was pressed. */
    public void command() {
        Map<String, String> sent =
                FacesContext.getCurrentInstance().getExternalContext().getRequestParameterMap();
        String name = sent.getOrDefault("g-command", "");
        Commands.Target target = new Commands.Target(
                requireNonNullElse(number(sent.get("g-id")), 0L),
                number(sent.get("g-version")),
                sent.getOrDefault("g-value", ""));
        Form shown = form;
        if (!name.equals("choose")) {
            Undo offered = undo;
            undo = null;
            form = null;
            if (!name.equals("undo")) {
                begin(name, target);
            } else if (offered != null && offered.number() == target.id()) {
                attempt(() -> {
                    offered.action().run();
                    done("Undone: " + offered.done());
                });
            }
        } else if (shown != null && Objects.equals(target.version(), serial)) {
            shown.getChoices().stream()
                    .filter(choice -> choice.number() == target.id())
                    .findFirst()
                    .ifPresent(choice -> attempt(choice.action()));
        }
    }

    /** A form that has had its effect is gone, so the second half of a double click finds nothing to do. */
    public void submit() {
        if (form != null) {
            attempt(form.submitAction());
        }
    }

    private void begin(String name, Commands.Target target) {
        attempt(() -> run(name, target));
        if (form != null && !form.getInputs().isEmpty() && undo == null) {
            reopen = () -> begin(name, new Commands.Target(target.id(), null, target.value()));
        }
    }

    /** A form that somebody else's change has outdated could never be saved. Returns whether it was renewed. */
    private boolean renew(Form outdated) {
        Runnable again = reopen;
        if (again != null) {
            again.run();
        }
        if (form == null) {
            return false;
        }
        form.keepChangesOf(outdated);
        form.refuse(
                "",
                "Somebody else has changed this in the meantime, so nothing was saved. It now shows their changes, and yours over them; check it and save again.");
        return true;
    }

    private void attempt(Runnable action) {
        Form before = form;
        form = null;
        try {
            action.run();
        } catch (RuntimeException e) {
            Problem problem = Problem.of(e);
            form = null;
            if (before != null && e instanceof Refusal refusal && refusal.code().equals("stale") && renew(before)) {
                return;
            }
            form = before;
            if (before == null) {
                FacesContext.getCurrentInstance()
                        .addMessage(null, new FacesMessage(FacesMessage.SEVERITY_ERROR, problem.detail(), ""));
            } else {
                before.clearErrors();
                before.refuse(problem.field(), problem.detail());
            }
        }
    }

    private static @Nullable Long number(@Nullable String text) {
        return text != null && text.matches("\\d{1,18}") ? Long.valueOf(text) : null;
    }

    public @Nullable Form getForm() {
        return form;
    }

    public long getSerial() {
        return serial;
    }

    public @Nullable Undo getUndo() {
        return undo;
    }
}
