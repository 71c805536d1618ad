package org.gantryris.schedule;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Detail;
import org.gantryris.common.Disclosed;
import org.gantryris.history.Event;
import org.gantryris.order.OrderEntry;
import org.gantryris.order.Orders;
import org.gantryris.order.Side;
import org.gantryris.order.StepState;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.PatientView;
import org.gantryris.patient.PatientViews;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Checklist;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** What somebody should think about before booking or receiving a patient. None of it forbids anything. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class Warnings {
    private static final Duration RECENT = Duration.ofDays(30);

    private final StepViews views;
    private final SiteStore sites;
    private final Clock clock;
    private final PatientViews patients;
    private final Orders orders;
    private final Sql sql;

    @Inject
    public Warnings(StepViews views, SiteStore sites, Clock clock, PatientViews patients, Orders orders, Sql sql) {
        this.views = views;
        this.sites = sites;
        this.clock = clock;
        this.patients = patients;
        this.orders = orders;
        this.sql = sql;
    }

    public Disclosed<List<String>> of(long stepId) {
        StepView step = views.step(stepId);
        StepView.Procedure procedure = step.procedure();
        List<StepView> steps = views.procedure(procedure.id());
        List<String> warnings = new ArrayList<>();
        if (procedure.side() != null && Side.namedIn(procedure.title()).size() > 1 && procedure.side() != Side.BOTH) {
            warnings.add("The order's description and its side disagree: " + procedure.title());
        }
        if (step.state() == StepState.ON_HOLD) {
            warnings.add("The hospital has put this order on hold; booking it lifts the hold");
        }
        warnings.addAll(hazards(steps).all(step.patient().details(), sites.current()));
        warnings.addAll(
                repeats(step.patient().id(), procedure.id(), procedure.code().value(), procedure.side()));
        return new Disclosed<>(warnings, step);
    }

    /** Only those about what may harm the patient, which hold until the exam is over. */
    public Disclosed<List<String>> ofHarm(long stepId) {
        StepView step = views.step(stepId);
        return new Disclosed<>(
                hazards(views.procedure(step.procedure().id()))
                        .all(step.patient().details(), sites.current()),
                step);
    }

    /** Keeps in the exam's history that the user was shown these, and went on. */
    @Atomic
    @Needs(Permission.SCREEN)
    public void noteSeen(long stepId, String occasion, List<String> shown) {
        if (!shown.isEmpty()) {
            orders.note(
                    Event.WARNINGS_SEEN,
                    orders.step(stepId).procedure(),
                    "At " + occasion + ": " + String.join("; ", shown));
        }
    }

    /** For an exam that is about to be ordered. */
    public Disclosed<List<String>> beforeOrdering(long patientId, OrderEntry.Wanted exam) {
        Site site = sites.current();
        PatientView patient = patients.get(patientId);
        CatalogueProcedure procedure = OrderEntry.catalogued(site, exam.code());
        List<String> modalities = procedure.steps().stream()
                .map(CatalogueProcedure.Step::modality)
                .toList();
        Hazards hazards = new Hazards(
                modalities,
                Stream.of(procedure.contrast())
                        .filter(agent -> !agent.isEmpty())
                        .toList(),
                List.of(),
                mrFindings(patient.id(), modalities));
        return new Disclosed<>(
                Stream.of(
                                hazards.all(patient.details(), site),
                                repeats(patient.id(), 0, procedure.code(), exam.side()),
                                Checklist.withoutStation(procedure, site).stream()
                                        .toList())
                        .flatMap(List::stream)
                        .toList(),
                patient);
    }

    private List<String> mrFindings(long patientId, List<String> modalities) {
        return !modalities.contains("MR") ? List.of() : sql.list(Fragment.of("""
            select key from jsonb_each_text((select answers from screening where patient_id = ? and form = 'mr' and not withdrawn order by id desc limit 1))
            where value = 'YES' order by 1""", patientId), row -> row.text("key"));
    }

    private Hazards hazards(List<StepView> steps) {
        List<String> modalities =
                steps.stream().map(step -> String.valueOf(step.modality())).toList();
        return new Hazards(
                modalities,
                steps.stream()
                        .map(step -> step.details().text(Detail.CONTRAST))
                        .filter(agent -> !agent.isEmpty())
                        .distinct()
                        .toList(),
                steps.get(0).procedure().details().list(Detail.ALLERGIES_OF_ORDER),
                mrFindings(steps.get(0).patient().id(), modalities));
    }

    /** The other side is another exam. */
    private List<String> repeats(long patientId, long ownId, String code, @Nullable Side side) {
        Site site = sites.current();
        Instant since = clock.instant().minus(RECENT);
        return StepView.byProcedure(views.where(Fragment.of("""
     s.patient_id = ? and r.id <> ? and r.code = ? and r.code <> '' and r.status <> 'CANCELLED'
       and coalesce(nullif(r.side, 'BOTH') = nullif(?::text, 'BOTH'), true)
       and (o.ordered_at > ? or s.start_at > ?) order by r.id desc limit 3""", patientId, ownId, code, side, since, since))).stream()
                .map(same -> same.get(0).procedure())
                .map(same -> "The same exam was ordered on %s (%s)"
                        .formatted(site.format(same.orderedAt()), same.accessionNumber()))
                .toList();
    }

    /** As {@link #ofHarm}, for a list that has only each exam's first step. */
    public Disclosed<List<String>> ofHarmIn(StepView step) {
        return new Disclosed<>(hazards(List.of(step)).all(step.patient().details(), sites.current()), step);
    }
}
