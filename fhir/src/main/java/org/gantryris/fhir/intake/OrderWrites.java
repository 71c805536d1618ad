package org.gantryris.fhir.intake;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Objects;
import org.gantryris.common.Change;
import org.gantryris.common.Code;
import org.gantryris.common.Details;
import org.gantryris.common.Identifier;
import org.gantryris.common.Refusal;
import org.gantryris.fhir.resources.Resources;
import org.gantryris.fhir.rest.FhirError;
import org.gantryris.fhir.search.Matches;
import org.gantryris.fhir.search.Searchable;
import org.gantryris.inbox.Precedence;
import org.gantryris.order.OrderIntake;
import org.gantryris.order.OrderProgress;
import org.gantryris.order.OrderRequest;
import org.gantryris.order.Orders;
import org.gantryris.order.Placer;
import org.gantryris.order.Priority;
import org.gantryris.order.ProcedureRequest;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.order.StepRequest;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.PatientFacts;
import org.gantryris.patient.Patients;
import org.gantryris.patient.VisitFacts;
import org.gantryris.search.Criteria;
import org.gantryris.store.Records;
import org.hl7.fhir.r4.model.ServiceRequest;
import org.jspecify.annotations.Nullable;

/** Places, changes, holds and cancels orders. */
@ApplicationScoped
public class OrderWrites {
    @Inject
    private References references;

    @Inject
    private Matches matches;

    @Inject
    private Resources resources;

    @Inject
    private Patients patients;

    @Inject
    private Orders orders;

    @Inject
    private OrderIntake intake;

    @Inject
    private OrderProgress progress;

    @Inject
    private StepViews steps;

    @Inject
    private Records records;

    @Inject
    private Precedence precedence;

    /** The target is the exam that the URL or the condition names. Without one, the placer's number finds it. */
    Written write(Write write, @Nullable Long target, Transaction transaction) {
        OrderMapping order = new OrderMapping((ServiceRequest) write.resource(), transaction);
        OrderMapping.Wish wish = order.wish();
        Placer placer = new Placer(
                transaction.caller().site(),
                PatientFacts.onlyId(patients.lock(references.resolve(
                                order.request().getSubject(), "Patient", "ServiceRequest.subject", transaction))
                        .identifier()),
                VisitFacts.NONE);
        Long known = target == null ? byNumber(order, write) : target;
        long key = known == null ? place(order, wish, placer) : known;
        records.flush();
        if (known != null) {
            StepView before = steps.procedure(key).get(0);
            update(order, wish, placer, key);
            records.flush();
            warnOfBooking(order, before, steps.procedure(key).get(0));
        }
        if (wish == OrderMapping.Wish.HOLD || (known != null && wish == OrderMapping.Wish.NOT_YET)) {
            progress.report(placer, naming(key), OrderProgress.Stage.ON_HOLD, "");
        } else if (wish == OrderMapping.Wish.CANCEL) {
            cancel(placer, key, order.request().getDoNotPerform() ? "It is not to be performed" : "");
        }
        if (wish == OrderMapping.Wish.DO || wish == OrderMapping.Wish.HOLD) {
            order.request()
                    .getReplaces()
                    .forEach(former -> replace(
                            references.resolve(former, "ServiceRequest", "ServiceRequest.replaces", transaction),
                            key,
                            placer));
        }
        records.flush();
        return new Written("ServiceRequest", key, known == null);
    }

    private @Nullable Long byNumber(OrderMapping order, Write write) {
        Identifier placer = order.placerNumber();
        Identifier accession = order.accessionNumber();
        if (!order.hasNumber()) {
            return byOwnId(order);
        }
        List<Long> keys = matches.keys(
                Searchable.of("ServiceRequest"),
                Criteria.examNamed(List.of(
                        placer == null
                                ? Criteria.accessionNumber(accession.value(), accession.issuer())
                                : Criteria.placerNumber(placer.value(), placer.issuer()))),
                Write.MOST_ENTRIES);
        List<Long> sameCode = steps.firstOf(keys).values().stream()
                .map(StepView::procedure)
                .filter(exam -> order.codes().isEmpty()
                        || order.codes().stream()
                                .anyMatch(code -> code.value()
                                        .equalsIgnoreCase(exam.code().value())))
                .map(StepView.Procedure::id)
                .toList();
        // One accession number may cover several exams.
        if (keys.isEmpty() || (placer == null && sameCode.isEmpty())) {
            return null;
        }
        List<Long> meant = keys.size() == 1 && write.isUpdate() ? keys : sameCode;
        if (meant.size() != 1) {
            throw new FhirError(
                    409,
                    "The order's number is that of another exam; change that one with PUT, or give a further exam a number of its own");
        }
        return meant.get(0);
    }

    /** Only to stop it: a sender that numbers no order may well give them all one ID. */
    private @Nullable Long byOwnId(OrderMapping order) {
        boolean stops = order.wish() == OrderMapping.Wish.CANCEL || order.wish() == OrderMapping.Wish.HOLD;
        String id = order.request().getIdPart();
        return stops && id != null
                ? matches.withId("ServiceRequest", id, order.transaction().caller())
                        .orElse(null)
                : null;
    }

    /** A cancel that has overtaken its order is kept as a cancelled order, which the late one then cannot revive. */
    private long place(OrderMapping order, OrderMapping.Wish wish, Placer placer) {
        if (wish == OrderMapping.Wish.NOT_YET || (order.request().getDoNotPerform() && !order.hasNumber())) {
            throw new NoOrder();
        }
        if (wish == OrderMapping.Wish.CANCEL && !order.hasNumber()) {
            throw FhirError.unprocessable(
                    "A cancel must name its order, by an identifier or with PUT; nothing was cancelled");
        }
        if (order.hasUnreadBodySite()) {
            precedence.warn("The bodySite has neither words nor a side that Gantry knows, so it was left out");
        }
        if (wish == OrderMapping.Wish.DONE) {
            throw FhirError.unprocessable("An order that is completed elsewhere is not taken");
        }
        order.requireOneSide();
        if (order.codes().stream()
                .noneMatch(code -> placer.site().procedure(code.value()).isPresent())) {
            precedence.warn("The catalogue does not have the code, so the order waits under To book");
        }
        Details details = order.details();
        ProcedureRequest procedure = new ProcedureRequest(
                order.accessionNumber().value(),
                "",
                order.studyUid(),
                order.codes(),
                order.side(),
                order.priority(),
                details,
                List.of(new StepRequest("", "", List.of(), order.start(), null, Details.NONE)));
        return intake.place(
                        describing(placer, details),
                        new OrderRequest(order.numbers(), order.orderedAt(), details, List.of(procedure)))
                .procedures()
                .get(0)
                .id();
    }

    private static Placer describing(Placer placer, Details details) {
        return new Placer(placer.site(), placer.patient(), new VisitFacts(null, Change.keep(), null, details));
    }

    private void update(OrderMapping order, OrderMapping.Wish wish, Placer placer, long key) {
        RequestedProcedure procedure = orders.procedure(key);
        OrderMapping shown = new OrderMapping(
                (ServiceRequest) resources
                        .of("ServiceRequest", List.of(key), order.transaction().caller())
                        .get(0),
                order.transaction());
        requireSameExam(order, shown, procedure, placer);
        if (wish == OrderMapping.Wish.DONE && shown.wish() != wish) {
            throw FhirError.unprocessable(
                    "Only the department completes an order; revoke it if it is no longer wanted");
        }
        if (wish == OrderMapping.Wish.CANCEL || wish == OrderMapping.Wish.NOT_YET) {
            return;
        }
        Details given = order.details();
        Details news = given.only(
                detail -> !PatientWrites.values(given, detail).equals(PatientWrites.values(shown.details(), detail)));
        boolean sameCode = order.codes().isEmpty()
                || isSame(order.codes().get(0), shown.codes().get(0));
        boolean samePriority = !order.priority().given() || order.priority().equals(shown.priority());
        if (!sameCode) {
            order.requireOneSide();
        }
        boolean repeats = sameCode
                && samePriority
                && news.given().isEmpty()
                && (!order.side().given() || order.side().equals(shown.side()))
                && (order.start() == null || Objects.equals(order.start(), shown.start()));
        // A dated repeat is taken all the same, so that it outranks an older change which is still on its way.
        if (!repeats || order.request().getMeta().hasLastUpdated() || procedure.status() == ProcedureStatus.CANCELLED) {
            ProcedureRequest changed = new ProcedureRequest(
                    procedure.accessionNumber(),
                    procedure.procedureId(),
                    procedure.studyUid(),
                    order.codes(),
                    order.side(),
                    samePriority && procedure.priority() == Priority.LOW ? Change.keep() : order.priority(),
                    news,
                    List.of(new StepRequest("", "", List.of(), order.start(), null, Details.NONE)));
            intake.change(
                    describing(placer, news),
                    new OrderRequest(procedure.order().numbers(), null, news, List.of(changed)));
        }
        if (wish == OrderMapping.Wish.DO
                && (shown.wish() == OrderMapping.Wish.HOLD
                        || order.request().getMeta().hasLastUpdated())) {
            progress.report(placer, naming(key), OrderProgress.Stage.SCHEDULED, "");
        }
    }

    private void warnOfBooking(OrderMapping order, StepView before, StepView after) {
        if (before.reserved() && !after.reserved()) {
            precedence.warn("The change has ended the booking; book the order again");
        } else if (after.reserved() && order.start() != null && !order.start().equals(after.start())) {
            precedence.warn("The order is booked for another time, which stands; move its Appointment to change that");
        }
    }

    private void requireSameExam(OrderMapping order, OrderMapping shown, RequestedProcedure procedure, Placer placer) {
        requireOwner(procedure, placer);
        Identifier given = order.placerNumber();
        Identifier stored = shown.placerNumber();
        boolean otherAccession = !order.accessionNumber().value().isEmpty()
                && !order.accessionNumber().value().equals(procedure.accessionNumber());
        if (otherAccession || (given != null && stored != null && !given.mayBe(stored))) {
            throw new FhirError(409, "The identifiers are not those of this order, which keeps its numbers");
        }
    }

    private void requireOwner(RequestedProcedure procedure, Placer placer) {
        if (!patients.isKnownAs(
                procedure.order().patient(), requireNonNull(placer.patient()).id())) {
            throw Refusal.conflict(
                            "order-of-another-patient",
                            "Order %s belongs to another patient",
                            procedure.accessionNumber())
                    .concerning(List.of(procedure.id()));
        }
    }

    private void replace(long former, long replacement, Placer placer) {
        if (former != replacement) {
            requireOwner(orders.procedure(former), placer);
            cancel(
                    placer,
                    former,
                    "Replaced by " + orders.procedure(replacement).accessionNumber());
        }
    }

    private void cancel(Placer placer, long key, String reason) {
        if (!progress.report(placer, naming(key), OrderProgress.Stage.CANCELLED, reason)
                .done()) {
            throw Refusal.conflict("exam-done", "The exam is done, so it cannot be cancelled")
                    .concerning(List.of(key));
        }
    }

    private OrderRequest naming(long key) {
        RequestedProcedure procedure = orders.procedure(key);
        return new OrderRequest(
                procedure.order().numbers(),
                null,
                Details.NONE,
                List.of(new ProcedureRequest(
                        procedure.accessionNumber(),
                        procedure.procedureId(),
                        procedure.studyUid(),
                        List.of(),
                        Change.keep(),
                        Change.keep(),
                        Details.NONE,
                        List.of())));
    }

    /** Other words for one code are no change. */
    private static boolean isSame(Code given, Code stored) {
        return given.value().isEmpty()
                ? given.meaning().equals(stored.meaning())
                : given.value().equalsIgnoreCase(stored.value());
    }
}
