package org.gantryris.web.commands;

import java.util.List;
import java.util.stream.Stream;
import org.gantryris.common.PersonNames;
import org.gantryris.common.Refusal;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Input;
import org.gantryris.web.faces.Show;

/** A field in which the catalogue is searched. */
final class CatalogueInputs {
    private CatalogueInputs() {}

    static Input ask(Form form, Show show, String name, String label) {
        return form.ask(name, label, "text", "")
                .hint("Type to search")
                .suggest(show.getSite().procedures().stream()
                        .map(CatalogueInputs::label)
                        .sorted()
                        .toList());
    }

    private static String label(CatalogueProcedure procedure) {
        return procedure.name() + " (" + procedure.code() + ")";
    }

    /** Of the procedure that was picked, whose code or name was typed, or that alone has all the typed words. */
    static String code(Form form, Show show, String name) {
        String typed = PersonNames.fold(form.value(name));
        List<CatalogueProcedure> all =
                typed.isEmpty() ? List.of() : show.getSite().procedures();
        List<CatalogueProcedure> named = all.stream()
                .filter(procedure -> Stream.of(label(procedure), procedure.code(), procedure.name())
                        .map(PersonNames::fold)
                        .anyMatch(typed::equals))
                .toList();
        List<CatalogueProcedure> found = !named.isEmpty()
                ? named
                : all.stream()
                        .filter(procedure ->
                                Stream.of(typed.split(" +")).allMatch(PersonNames.fold(label(procedure))::contains))
                        .toList();
        if (found.size() != 1) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    name,
                    "not-in-catalogue",
                    "%s",
                    found.isEmpty()
                            ? "Choose a procedure of the catalogue"
                            : found.size() + " procedures fit; choose one");
        }
        return found.get(0).code();
    }
}
