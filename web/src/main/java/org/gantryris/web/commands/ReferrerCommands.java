package org.gantryris.web.commands;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.gantryris.common.PersonNames;
import org.gantryris.desk.Referrer;
import org.gantryris.desk.Referrers;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;

/** Keeping the directory of referrers. */
@ApplicationScoped
public class ReferrerCommands implements Commands {
    @Inject
    private Dialog dialog;

    @Inject
    private Referrers referrers;

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of("edit-referrer", this::edit);
    }

    private void edit(Target target) {
        Optional<Referrer> known = target.id() == 0 ? Optional.empty() : Optional.of(referrers.get(target.id()));
        String name = known.map(Referrer::name).orElse("");
        Form form = new Form(
                known.isEmpty() ? "Add a referrer" : "Edit a referrer",
                known.map(Referrer::label).orElse(""));
        form.ask("name", "Family name or practice", "text", PersonNames.part(name, 0))
                .width(5);
        form.ask("given", "Given name", "text", PersonNames.part(name, 1)).width(4);
        form.ask("title", "Title", "text", PersonNames.part(name, 3)).width(3);
        form.ask("referrerId", "ID", "text", known.map(Referrer::referrerId).orElse(""))
                .width(3);
        form.ask("phone", "Phone", "text", known.map(Referrer::phone).orElse(""))
                .width(4);
        form.ask("mail", "Mail", "text", known.map(Referrer::mail).orElse("")).width(5);
        known.ifPresent(referrer -> form.aside(
                "Remove…",
                () -> dialog.open(new Form("Remove " + referrer.label() + "?", "Orders keep the name")
                        .onSubmit("Remove", () -> referrers.remove(referrer.id())))));
        dialog.open(form.onSubmit(
                "Save",
                () -> referrers.save(new Referrer(
                        target.id(),
                        PersonNames.of(
                                form.value("name"),
                                form.value("given"),
                                PersonNames.part(name, 2),
                                form.value("title"),
                                PersonNames.part(name, 4)),
                        form.value("referrerId"),
                        form.value("phone"),
                        form.value("mail")))));
    }
}
