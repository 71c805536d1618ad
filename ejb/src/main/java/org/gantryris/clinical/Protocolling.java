package org.gantryris.clinical;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutNobody;
import org.gantryris.common.Change;
import org.gantryris.common.Code;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Page;
import org.gantryris.common.Refusal;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.history.Event;
import org.gantryris.order.Orders;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.order.ScheduledStep;
import org.gantryris.order.StepActions;
import org.gantryris.order.StepState;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.schedule.Bookings;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.jspecify.annotations.Nullable;

/** A radiologist's decision on how, and whether, an ordered exam is done. */
@ApplicationScoped
@Atomic
@Needs(Permission.PROTOCOL)
public class Protocolling {
    public static final String USUAL = "As in the catalogue";

    /** A choice may begin with the code under which scanners know it. */
    private static final Pattern CODED = Pattern.compile("([\\w.-]{1,16}): +(.{1,64})");

    private final SiteStore sites;
    private final StepViews views;
    private final Orders orders;
    private final StepActions actions;
    private final Bookings bookings;
    private final ExceptionCases cases;
    private final CurrentUser user;

    @Inject
    public Protocolling(
            SiteStore sites,
            StepViews views,
            Orders orders,
            StepActions actions,
            Bookings bookings,
            ExceptionCases cases,
            CurrentUser user) {
        this.sites = sites;
        this.views = views;
        this.orders = orders;
        this.actions = actions;
        this.bookings = bookings;
        this.cases = cases;
        this.user = user;
    }

    public static boolean isAwaited(StepView step, Site site) {
        return step.details().text(Detail.PROTOCOL_DECISION).isEmpty()
                && site.procedure(step.procedure().code().value())
                        .filter(CatalogueProcedure::protocolling)
                        .isPresent();
    }

    /** The first step of each exam that has no protocol yet: by priority, then the soonest. */
    @Needs(Permission.VIEW)
    public List<StepView> open(Page page) {
        String[] codes = sites.current().procedures().stream()
                .filter(CatalogueProcedure::protocolling)
                .map(procedure -> procedure.code().toUpperCase(Locale.ROOT))
                .toArray(String[]::new);
        return codes.length == 0
                ? List.of()
                : views.where(Fragment.of("""
      (s.status in ('ORDERED', 'ON_HOLD') or s.status in ('SCHEDULED', 'ARRIVED')) and s.position = 0 and upper(r.code) = any(?)
      and s.details -> 'PROTOCOL_DECISION' is null order by urgency(r.priority), s.start_at, s.id""", (Object) codes).paged(page));
    }

    /** An empty protocol is the catalogue's. The version is the first step's, which tells an order that has changed since it was read. */
    public void accept(long procedureId, @Nullable Long version, String typed) {
        RequestedProcedure procedure = notBegun(procedureId);
        procedure.steps().get(0).requireUnchanged(version);
        String protocol = typed.isBlank() ? USUAL : Refusal.reasonForCorrection(typed);
        Matcher coded = CODED.matcher(protocol);
        boolean isCoded = coded.matches()
                && sites.current()
                        .procedure(procedure.code().value())
                        .filter(known -> known.protocolChoices().contains(protocol))
                        .isPresent();
        // The catalogue's code would contradict another protocol.
        List<Code> own = isCoded ? List.of(new Code(coded.group(1), Code.LOCAL_SCHEME, coded.group(2))) : List.of();
        decide(procedure, isCoded ? coded.group(2) : protocol, step -> protocol.equals(USUAL) ? usualCodes(step) : own);
        cases.resolve(ExceptionCase.Kind.PROTOCOL_QUESTION, procedureId, "The exam has its protocol");
    }

    /** The exam returns to the list. */
    public void takeBack(long procedureId) {
        decide(notBegun(procedureId), "", this::usualCodes);
    }

    /** Null leaves alone what came with the order. */
    private @Nullable List<Code> usualCodes(ScheduledStep step) {
        return step.details().text(Detail.PROTOCOL_DECISION).isEmpty()
                        || step.details().text(Detail.PROTOCOL_DECISION).equals(USUAL)
                ? null
                : sites.current().procedure(step.procedure().code().value()).stream()
                        .flatMap(known ->
                                known.steps().stream().skip(step.position()).limit(1))
                        .flatMap(usual -> usual.protocols().stream())
                        .toList();
    }

    private void decide(
            RequestedProcedure procedure, String decision, Function<ScheduledStep, @Nullable List<Code>> codes) {
        procedure.steps().stream()
                .filter(step -> step.state() != StepState.CANCELLED)
                .forEach(step -> actions.amend(
                        step,
                        Change.keep(),
                        Details.builder()
                                .text(Detail.PROTOCOL_DECISION, decision)
                                .codes(Detail.PROTOCOLS, codes.apply(step))
                                .build(),
                        decision.isEmpty() ? "Protocol taken back" : "Protocolled"));
    }

    /** The question is an exception until the desk has the referrer's answer. */
    public void ask(long procedureId, String typed) {
        String question = Refusal.reasonForCorrection(typed);
        RequestedProcedure procedure = notBegun(procedureId);
        String open = cases.openReason(ExceptionCase.Kind.PROTOCOL_QUESTION, procedureId)
                .orElse("");
        if (!open.endsWith(question)) {
            cases.resolve(ExceptionCase.Kind.PROTOCOL_QUESTION, procedureId, "Asked anew");
            cases.raise(ExceptionCase.Kind.PROTOCOL_QUESTION, procedureId, (open + " " + question).strip());
            orders.note(Event.QUESTION_ASKED, procedure, question);
        }
    }

    /** The answer joins the order's others. */
    @Needs(Permission.NOTIFY)
    public void answer(long procedureId, String typed) {
        String answer = Refusal.reasonForCorrection(typed);
        RequestedProcedure procedure = orders.procedure(procedureId);
        String question = cases.openReason(ExceptionCase.Kind.PROTOCOL_QUESTION, procedureId)
                .orElseThrow(() -> Refusal.conflict("no-question", "No question about this exam is open"));
        List<String> answers = Stream.concat(
                        procedure.details().list(Detail.ANSWERS).stream(), Stream.of(question + ": " + answer))
                .toList();
        actions.amend(
                procedure.steps().get(0),
                Change.keep(),
                Details.builder().list(Detail.ANSWERS, answers).build(),
                "The question is answered");
        cases.resolve(ExceptionCase.Kind.PROTOCOL_QUESTION, procedureId, answer);
    }

    /** Cancels the order. Somebody has to tell the referrer, and a patient who has an appointment. */
    public void reject(long procedureId, String typed) {
        String reason = Refusal.reasonForCorrection(typed);
        boolean booked = notBegun(procedureId).steps().stream().anyMatch(ScheduledStep::isReserved);
        bookings.reject(procedureId, "Rejected by the radiologist: " + reason);
        cases.resolve(ExceptionCase.Kind.PROTOCOL_QUESTION, procedureId, "The order is rejected");
        cases.raise(
                ExceptionCase.Kind.REJECTED_ORDER,
                procedureId,
                "%s has rejected the order (%s); tell the referrer%s"
                        .formatted(user.name(), reason, booked ? ", and the patient, whose booking is cancelled" : ""));
    }

    private RequestedProcedure notBegun(long procedureId) {
        RequestedProcedure procedure = orders.procedure(procedureId);
        if (procedure.hasBegun() || procedure.status() == ProcedureStatus.CANCELLED) {
            throw Refusal.conflict("too-late-to-protocol", "The exam has begun or is cancelled");
        }
        return procedure;
    }

    /** What has been asked back about these exams and is not answered yet, by their keys. */
    @Needs(Permission.VIEW)
    @AboutNobody
    public Map<Long, String> questions(List<StepView> exams) {
        return cases.openReasons(
                ExceptionCase.Kind.PROTOCOL_QUESTION,
                exams.stream().map(exam -> exam.procedure().id()).toList());
    }
}
