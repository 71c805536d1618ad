package org.gantryris.order;

import org.gantryris.common.AboutNobody;
import org.gantryris.store.Fragment;
import org.jspecify.annotations.Nullable;

/** How a list of work is narrowed and sorted. Null leaves a key open. */
public record Selection(@Nullable String modality, @Nullable Priority priority, Sort sort) {
    public enum Sort {
        URGENCY,
        OLDEST,
        PATIENT,
        EXAM
    }

    /** How long a list is, and how much of it has waited too long. */
    @AboutNobody
    public record Count(Priority priority, long all, long overdue) {}

    public static Selection of(@Nullable String modality) {
        return new Selection(modality, null, Sort.URGENCY);
    }

    /** For a query with a procedure r. */
    public Fragment andPriority() {
        return priority == null ? Fragment.of("") : Fragment.of("and urgency(r.priority) = urgency(?)", priority);
    }

    /** The arguments are SQL for what is oldest, and for the patient's name. */
    public String orderBy(String age, String name) {
        return "order by "
                + switch (sort) {
                    case URGENCY -> "urgency(r.priority), ";
                    case OLDEST -> "";
                    case PATIENT -> name + ", ";
                    case EXAM -> "r.description, ";
                }
                + age;
    }
}
