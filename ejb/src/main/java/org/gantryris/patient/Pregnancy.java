package org.gantryris.patient;

/** How long a statement about pregnancy is believed. "Not pregnant" and "unknown" hold for one visit, and a day at most. */
public final class Pregnancy {
    private static final String MAY_BE = "p.details ->> 'PREGNANCY' in ('2', '3')";

    /** Of the patient p. */
    static final String HOLDS = "(p.pregnancy_noted_at > now() - case when " + MAY_BE
            + " then interval '300 days' else interval '24 hours' end)";

    /** Of the step s in the visit v. A visit without a number never ends, so there a step that is planned later for another day counts as another visit. */
    public static final String HOLDS_FOR_STEP = "(" + HOLDS + " and (" + MAY_BE
            + " or (v.id <= coalesce(p.pregnancy_visit_id, v.id) and (v.number is not null or least(s.start_at - interval '24 hours', s.changed_at) <= p.pregnancy_noted_at))))";

    private Pregnancy() {}

    /** Whether the value says "possibly" or "definitely". */
    public static boolean mayBe(String status) {
        return status.equals("2") || status.equals("3");
    }
}
