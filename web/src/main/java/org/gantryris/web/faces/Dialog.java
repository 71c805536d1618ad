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
    private long serial;

    public void open(Form next) {
        form = next;
        serial++;
    }

    /** Tells the user that something was done. */
    public void done(String text) {
        FacesContext.getCurrentInstance().addMessage(null, new FacesMessage(FacesMessage.SEVERITY_INFO, text, ""));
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
            form = null;
            attempt(() -> beans.stream()
                    .flatMap(bean -> Stream.ofNullable(bean.commands().get(name)))
                    .findFirst()
                    .orElseThrow(() -> Refusal.unknown("unknown-command", "such command"))
                    .accept(target));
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

    private void attempt(Runnable action) {
        Form before = form;
        form = null;
        try {
            action.run();
        } catch (RuntimeException e) {
            Problem problem = Problem.of(e);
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
}
