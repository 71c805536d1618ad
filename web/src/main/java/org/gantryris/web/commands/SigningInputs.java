package org.gantryris.web.commands;

import org.gantryris.common.Refusal;
import org.gantryris.report.FollowUps;
import org.gantryris.report.Signing;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Show;
import org.jspecify.annotations.Nullable;

/** The fields beside a signature: the critical flag, a follow-up, and why a report is amended. */
final class SigningInputs {
    private final Form form;
    private final Show show;
    private final boolean amends;

    SigningInputs(Form form, Show show, boolean amends, boolean critical) {
        this.form = form;
        this.show = show;
        this.amends = amends;
        if (amends) {
            form.ask("reason", "Reason for the amendment", "text", "").width(12);
        }
        form.ask("critical", "Critical result: somebody must be told now", "checkbox", critical)
                .width(12);
        form.group("Recommend a follow-up", true);
        form.ask("due", "Due by", "date", "").width(3);
        CatalogueInputs.ask(form, show, "code", "Exam").hint("The same again").width(4);
        form.ask("note", "What for", "text", "").width(5);
    }

    Signing read() {
        if (amends) {
            Refusal.reasonForCorrection(form.value("reason"));
        }
        return new Signing(form.isChecked("critical"), form.value("reason"), followUp());
    }

    private FollowUps.@Nullable Advice followUp() {
        return (form.value("due") + form.value("code") + form.value("note")).isEmpty()
                ? null
                : new FollowUps.Advice(
                        form.value("code").isEmpty() ? "" : CatalogueInputs.code(form, show, "code"),
                        form.date("due"),
                        form.value("note"));
    }
}
