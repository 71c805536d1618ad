package org.gantryris.web.commands;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.PersonNames;
import org.gantryris.common.Refusal;
import org.gantryris.order.Priority;
import org.gantryris.order.Side;
import org.gantryris.site.MailServer;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Input;
import org.gantryris.web.faces.Show;
import org.jspecify.annotations.Nullable;

/** Fields of a form for some {@link Detail}s. */
final class DetailInputs {
    private final Form form;
    private final Map<Detail, String> shown = new LinkedHashMap<>();

    DetailInputs(Form form, Show show, List<Detail> details, Details stored) {
        this.form = form;
        for (Detail detail : details) {
            String value = detail.kind() == Detail.Kind.NAME
                    ? stored.text(detail).replace("^", ", ")
                    : String.join("; ", stored.list(detail));
            Map<String, String> options = switch (detail) {
                case PREGNANCY ->
                    Map.of("1", "Not pregnant", "2", "Possibly pregnant", "3", "Pregnant", "4", "Unknown");
                case SMOKING -> Map.of("YES", "Yes", "NO", "No", "UNKNOWN", "Unknown");
                case PATIENT_CLASS -> Map.of("O", "Outpatient", "I", "Inpatient", "E", "Emergency");
                default -> Map.of();
            };
            boolean prose = detail.name().matches(".*(COMMENTS|HISTORY|INFORMATION)");
            Input input = form.ask(
                            detail.name(),
                            show.label(detail),
                            !options.isEmpty()
                                    ? "choice"
                                    : prose ? "lines" : detail.kind() == Detail.Kind.DATE ? "date" : "text",
                            value)
                    .width(prose ? 6 : 4);
            input.hint(
                    detail.kind() == Detail.Kind.LIST
                            ? "Separate with ;"
                            : detail.kind() == Detail.Kind.NAME ? "Family name, given name" : "");
            new TreeMap<>(options).forEach(input.option("", "")::option);
            shown.put(detail, value);
        }
    }

    /** Only what the user has changed. */
    Details changes() {
        Details.Builder changes = Details.builder();
        shown.forEach((detail, before) -> {
            String value = form.value(detail.name());
            if (!value.equals(before)) {
                if (detail == Detail.EMAIL && !value.isEmpty() && !value.matches(MailServer.ADDRESS)) {
                    throw new Refusal(
                            Refusal.Reason.INVALID, detail.name(), "invalid-mail", "\"%s\" is no mail address", value);
                }
                changes.list(
                        detail,
                        switch (detail.kind()) {
                            case LIST -> List.of(value.split(";", -1));
                            case NAME -> List.of(PersonNames.of(value.split(",", 5)));
                            case NUMBER -> List.of(value.replace(',', '.'));
                            default -> List.of(value);
                        });
            }
        });
        return changes.build();
    }

    static Input askPriority(Form form, Show show, @Nullable Priority current) {
        Input input = form.ask("priority", "Priority", "choice", requireNonNullElse(current, Priority.ROUTINE))
                .width(4);
        Arrays.stream(Priority.values()).forEach(priority -> input.option(priority.name(), show.word(priority)));
        return input;
    }

    static Input askSide(Form form, Show show, String name, String label, @Nullable Side current) {
        Input input = form.ask(name, label, "choice", current).width(4).option("", "None");
        Arrays.stream(Side.values()).forEach(side -> input.option(side.name(), show.word(side)));
        return input;
    }

    static @Nullable Side side(Form form, String name) {
        return form.value(name).isEmpty() ? null : Side.valueOf(form.value(name));
    }
}
