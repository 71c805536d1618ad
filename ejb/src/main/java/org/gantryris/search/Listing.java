package org.gantryris.search;

import org.gantryris.history.Event;
import org.gantryris.order.StepViews;

/** What a search lists. The criteria about a patient serve in all three, and those about an exam in the last two. */
public enum Listing {
    PATIENTS("p.id", "patient p where true"),
    EXAMS("r.id", StepViews.TABLES + " where s.position = 0"),
    STEPS("s.id", StepViews.TABLES + " where true");

    final String key;
    final String source;

    Listing(String key, String source) {
        this.key = key;
        this.source = source;
    }

    /** The history entries h that change a record of this kind. */
    String changes() {
        return "history h where "
                + (this == PATIENTS
                        ? "h.patient_id = coalesce(p.merged_into, p.id) and h.procedure_id is null"
                        : "h.procedure_id = r.id")
                + " and h." + Event.IS_NEWS;
    }
}
