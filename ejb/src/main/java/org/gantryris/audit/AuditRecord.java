package org.gantryris.audit;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One line of the audit. The actor is a user's name, an AE title, or "HL7" and a sender. */
public record AuditRecord(
        Action action,
        String actor,
        String address,
        List<Long> patients,
        @Nullable Long procedureId,
        String detail) {
    private static final int LONGEST_ACTOR = 200;
    private static final int LONGEST_DETAIL = 2000;

    public AuditRecord {
        actor = cut(actor, LONGEST_ACTOR);
        detail = cut(detail, LONGEST_DETAIL);
    }

    /** About no patient. */
    public AuditRecord(Action action, String actor, String address, String detail) {
        this(action, actor, address, List.of(), null, detail);
    }

    private static String cut(String text, int limit) {
        return text.codePointCount(0, text.length()) > limit
                ? text.substring(0, text.offsetByCodePoints(0, limit))
                : text;
    }
}
