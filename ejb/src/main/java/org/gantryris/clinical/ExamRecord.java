package org.gantryris.clinical;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Refusal;
import org.gantryris.common.ValueChange;
import org.gantryris.patient.Allergy.Severity;
import org.jspecify.annotations.Nullable;

/** What the technologist says of an exam. A text that they do not give is empty. */
public record ExamRecord(
        boolean identityChecked,
        String agent,
        @Nullable BigDecimal volumeMl,
        String lot,
        String route,
        String reaction,
        @Nullable Severity severity,
        String note) {
    public static final ExamRecord NONE = new ExamRecord(false, "", null, "", "", "", null, "");

    public ExamRecord {
        // "None" must not become an allergy.
        reaction = reaction.matches("(?i)(no(ne)?( reactions?)?|nil|n/?a|keine|nein|[-0]+)\\.?") ? "" : reaction;
        if (volumeMl != null
                && (volumeMl.signum() <= 0
                        || volumeMl.compareTo(BigDecimal.valueOf(5000)) > 0
                        || volumeMl.stripTrailingZeros().scale() > 3)) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    "volumeMl",
                    "invalid-volume",
                    "The volume must be more than 0 and at most 5000 mL");
        }
        if (agent.isEmpty() && (volumeMl != null || !(lot + route + reaction).isEmpty())) {
            throw new Refusal(Refusal.Reason.MISSING, "agent", "agent-missing", "Say which agent was given");
        }
        if (severity != null && reaction.isEmpty()) {
            throw new Refusal(Refusal.Reason.MISSING, "reaction", "reaction-missing", "Say what the reaction was");
        }
    }

    /** Such as "Iohexol, 80 mL, intravenous". */
    public String contrast() {
        return Stream.of(
                        agent,
                        volumeMl == null ? "" : volumeMl.stripTrailingZeros().toPlainString() + " mL",
                        route)
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
    }

    public String effect() {
        return reaction + (severity == null ? "" : " (" + severity.name().toLowerCase(Locale.ROOT) + ")");
    }

    List<ValueChange> since(ExamRecord before) {
        return Stream.of(
                        ValueChange.of(
                                "identity checked",
                                before.identityChecked ? "yes" : "no",
                                identityChecked ? "yes" : "no"),
                        ValueChange.of("contrast", before.contrast(), contrast()),
                        ValueChange.of("lot", before.lot, lot),
                        ValueChange.of("reaction", before.effect(), effect()),
                        ValueChange.of("note", before.note, note))
                .filter(change -> !change.before().equals(change.after()))
                .toList();
    }
}
