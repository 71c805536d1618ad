package org.gantryris.order;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.inbox.Precedence;
import org.gantryris.site.Site;

/** Flags what a placer says about an exam that has begun, where that cannot be what was done. */
@ApplicationScoped
@Transactional(Transactional.TxType.MANDATORY)
public class LateChanges {
    private static final Duration RESENT_WITHIN = Duration.ofDays(2);

    private final ExceptionCases cases;
    private final Precedence precedence;
    private final Clock clock;

    @Inject
    public LateChanges(ExceptionCases cases, Precedence precedence, Clock clock) {
        this.cases = cases;
        this.precedence = precedence;
        this.clock = clock;
    }

    /** The procedure's "ordered as" has changed. */
    void relabelled(RequestedProcedure procedure) {
        cases.resolve(ExceptionCase.Kind.CHANGED_AFTER_START, procedure.id(), "The order has changed again");
        Optional.ofNullable(procedure.orderedAs())
                .filter(procedure.label()::isOtherExamThan)
                .ifPresent(ordered -> flag(
                        ExceptionCase.Kind.CHANGED_AFTER_START,
                        procedure,
                        "%s had begun as %s, and stays so; the order now asks for %s"
                                .formatted(
                                        procedure.accessionNumber(),
                                        procedure.label().title(),
                                        ordered.title())));
    }

    /** A resend asks for nothing new. Another time or modality does, and so does a new order days after the exam. */
    void askedAgain(
            RequestedProcedure procedure, ProcedureRequest asked, OrderRequest request, boolean placing, Site site) {
        StepRequest wanted = asked.steps().get(0);
        ScheduledStep step = procedure.steps().stream()
                .filter(each -> each.stepId().equals(wanted.stepId()))
                .findFirst()
                .orElse(procedure.steps().get(0));
        Instant begun = step.startedAt();
        if (begun == null || !step.status().hasBegun() || procedure.orderedAs() != null) {
            return;
        }
        Instant start = wanted.start();
        boolean otherTime = start != null && !start.equals(step.requestedStart()) && !start.equals(step.start());
        boolean otherModality =
                !wanted.modality().isEmpty() && !wanted.modality().equals(step.modality());
        boolean placedLater = request.orderedAt() == null
                ? start == null && clock.instant().isAfter(begun.plus(RESENT_WITHIN))
                : request.orderedAt().isAfter(procedure.order().orderedAt())
                        && request.orderedAt().isAfter(begun.plus(RESENT_WITHIN));
        if (otherTime || otherModality || (placing && placedLater)) {
            flag(
                    ExceptionCase.Kind.REORDERED_AFTER_START,
                    procedure,
                    "%s began on %s, and stays so; it is now ordered again%s, for which it needs new numbers"
                            .formatted(
                                    procedure.accessionNumber(),
                                    site.format(begun),
                                    start == null ? "" : " for " + site.format(start)));
        }
    }

    /** The new procedure is scheduled all the same, so that it is not lost. */
    void addedUnderUsedNumbers(RequestedProcedure procedure) {
        flag(
                ExceptionCase.Kind.REORDERED_AFTER_START,
                procedure,
                "%s is ordered under the numbers of an exam that is done; an archive or the hospital may mix the two up"
                        .formatted(procedure.label().title()));
    }

    private void flag(ExceptionCase.Kind kind, RequestedProcedure procedure, String reason) {
        cases.raise(kind, procedure.id(), reason);
        precedence.warn(reason);
    }
}
