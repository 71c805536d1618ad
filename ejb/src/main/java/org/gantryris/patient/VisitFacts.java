package org.gantryris.patient;

import java.time.Instant;
import org.gantryris.common.Change;
import org.gantryris.common.Details;
import org.gantryris.common.Identifier;
import org.gantryris.common.IdentifierKind;
import org.jspecify.annotations.Nullable;

/** What a command says about a visit. */
public record VisitFacts(
        @Nullable Identifier number,
        Change<Instant> admittedAt,
        @Nullable Instant dischargedAt,
        Details details) {
    public static final VisitFacts NONE = new VisitFacts(null, Change.keep(), null, Details.NONE);

    public VisitFacts {
        if (number != null) {
            IdentifierKind.VISIT_NUMBER.check(number.value());
        }
    }

    VisitFacts withDetails(Details other) {
        return new VisitFacts(number, admittedAt, dischargedAt, other);
    }
}
