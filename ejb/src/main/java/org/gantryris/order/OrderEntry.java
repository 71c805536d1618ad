package org.gantryris.order;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Set;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Change;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Refusal;
import org.gantryris.history.Event;
import org.gantryris.patient.PatientFacts;
import org.gantryris.patient.Patients;
import org.gantryris.patient.VisitFacts;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Atomic;
import org.jspecify.annotations.Nullable;

/** Orders that are entered here, without a HIS. */
@ApplicationScoped
@Atomic
@Needs(Permission.REGISTER)
public class OrderEntry {
    private static final Set<Detail> REFERRAL = Set.of(
            Detail.PATIENT_CLASS,
            Detail.LOCATION,
            Detail.REFERRING_PHYSICIAN,
            Detail.REFERRER_ID,
            Detail.REFERRER_PHONES,
            Detail.REQUESTING_PHYSICIAN,
            Detail.CLINICAL_INFORMATION);

    private final SiteStore sites;
    private final Patients patients;
    private final OrderIntake intake;
    private final Orders orders;
    private final Clock clock;

    @Inject
    public OrderEntry(SiteStore sites, Patients patients, OrderIntake intake, Orders orders, Clock clock) {
        this.sites = sites;
        this.patients = patients;
        this.intake = intake;
        this.orders = orders;
        this.clock = clock;
    }

    /** Returns the procedure's key. The details may be about its visit, order, procedure or steps. */
    public long enter(long patientId, String code, Priority priority, Details details) {
        return enter(patientId, code, null, priority, details);
    }

    public long enter(long patientId, String code, @Nullable Side side, Priority priority, Details details) {
        Site site = sites.current();
        Placer placer = new Placer(
                site,
                PatientFacts.onlyId(patients.lock(patientId).identifier()),
                new VisitFacts(null, Change.keep(), null, details));
        ProcedureRequest request = ProcedureRequest.of(
                catalogued(site, code).asCode(),
                Change.to(side),
                Change.to(priority),
                details,
                new StepRequest("", "", List.of(), null, null, details));
        return intake.place(placer, new OrderRequest(OrderNumbers.NONE, null, details, List.of(request)))
                .procedures()
                .get(0)
                .id();
    }

    public static CatalogueProcedure catalogued(Site site, String code) {
        return site.procedure(code)
                .orElseThrow(() -> new Refusal(
                        Refusal.Reason.INVALID,
                        "code",
                        "not-in-catalogue",
                        code.isEmpty() ? "Choose a procedure" : "The catalogue has no procedure %s",
                        code));
    }

    /** One exam of several that are ordered together. */
    public record Wanted(String code, @Nullable Side side) {}

    /** Each becomes an order of its own, all or none. Returns the procedures' keys. */
    public List<Long> enterAll(long patientId, List<Wanted> exams, Priority priority, Details details) {
        if (exams.isEmpty()) {
            catalogued(sites.current(), "");
        }
        return exams.stream()
                .distinct()
                .map(exam -> enter(patientId, exam.code(), exam.side(), priority, details))
                .toList();
    }

    /** A further exam for a patient who is here for that step, from the same referrer. It is on the worklist at once, without a slot. */
    public long addTo(long stepId, Wanted exam) {
        RequestedProcedure present = orders.step(stepId).procedure();
        Details referral = Details.builder()
                .all(present.order().visit().details())
                .all(present.details())
                .build()
                .only(REFERRAL::contains);
        RequestedProcedure added = orders.procedure(enter(
                present.order().patient().id(),
                exam.code(),
                exam.side(),
                requireNonNullElse(present.priority(), Priority.ROUTINE),
                referral));
        Instant now = clock.instant().truncatedTo(ChronoUnit.SECONDS);
        Instant end = null;
        for (ScheduledStep step : added.steps()) {
            if (step.modality() == null) {
                throw Refusal.conflict("no-modality", "The catalogue gives %s no modality", exam.code());
            }
            step.schedule(end == null ? now : end.plus(step.gap()), now);
            end = step.end();
        }
        orders.recordIfChanged(Event.BOOKED, added, "The patient is here");
        added.steps().get(0).arrive(now);
        orders.record(Event.ARRIVED, added, "");
        return added.id();
    }
}
