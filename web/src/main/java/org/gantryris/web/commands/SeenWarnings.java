package org.gantryris.web.commands;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import org.gantryris.order.StepView;
import org.gantryris.schedule.Warnings;
import org.gantryris.web.faces.Form;

/** Records who went on with a warning in view. */
@ApplicationScoped
public class SeenWarnings {
    @Inject
    private Warnings warnings;

    /** Each exam gets those of its own that the form showed. */
    void note(Form shown, List<StepView> exams, String occasion) {
        if (!shown.getWarnings().isEmpty()) {
            exams.forEach(exam -> warnings.noteSeen(
                    exam.id(),
                    occasion,
                    warnings.of(exam.id()).value().stream()
                            .filter(warning -> shown.getWarnings().stream().anyMatch(line -> line.endsWith(warning)))
                            .toList()));
        }
    }
}
