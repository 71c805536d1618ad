package org.gantryris.clinical;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Detail;
import org.gantryris.common.Disclosed;
import org.gantryris.common.PlainJson;
import org.gantryris.common.Refusal;
import org.gantryris.history.Event;
import org.gantryris.order.Orders;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.Observation;
import org.gantryris.patient.Patient;
import org.gantryris.patient.PatientView;
import org.gantryris.patient.Registration;
import org.gantryris.site.ScreeningForm;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Records what patients answer, and says which screenings an exam still lacks. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class Screenings {
    private final Sql sql;
    private final SiteStore sites;
    private final Orders orders;
    private final Registration registration;
    private final CurrentUser user;
    private final Clock clock;
    private final StepViews views;

    @Inject
    public Screenings(
            Sql sql,
            SiteStore sites,
            Orders orders,
            Registration registration,
            CurrentUser user,
            Clock clock,
            StepViews views) {
        this.sql = sql;
        this.sites = sites;
        this.orders = orders;
        this.registration = registration;
        this.user = user;
        this.clock = clock;
        this.views = views;
    }

    /** Those that the exam requires of this patient. */
    public Disclosed<List<ScreeningState>> of(StepView step) {
        return new Disclosed<>(
                requireNonNull(states(List.of(step), sites.current()).get(step.id())), step);
    }

    /** By the step's key, in one statement. */
    Map<Long, List<ScreeningState>> states(List<StepView> steps, Site site) {
        Long[] patients = steps.stream()
                .filter(step -> !required(step, site).isEmpty())
                .map(step -> step.patient().id())
                .toArray(Long[]::new);
        Map<String, Screening> newest = new HashMap<>();
        if (patients.length > 0) {
            sql.list(
                            Fragment.of(
                                    "select distinct on (patient_id, form) * from screening where patient_id = any(?) and not withdrawn order by patient_id, form, id desc",
                                    (Object) patients),
                            Screening::read)
                    .forEach(screening -> newest.put(screening.patientId() + " " + screening.form(), screening));
        }
        return steps.stream()
                .collect(Collectors.toMap(
                        StepView::id,
                        step -> required(step, site).stream()
                                .map(form -> ScreeningState.of(
                                        form,
                                        newest.get(step.patient().id() + " " + key(form)),
                                        step,
                                        site,
                                        clock.instant()))
                                .toList()));
    }

    private List<ScreeningForm> required(StepView step, Site site) {
        return site.procedure(step.procedure().code().value()).stream()
                .flatMap(procedure -> procedure.screening().stream())
                .flatMap(name -> site.screeningForm(name).stream())
                .filter(form -> form.isFor(step.patient().sex(), step.patient().birthDate(), site.day(clock.instant())))
                .toList();
    }

    private static String key(ScreeningForm form) {
        return form.name().toLowerCase(Locale.ROOT);
    }

    /** With an answer to each question of the form. Returns the key. */
    @Atomic
    @Needs(Permission.SCREEN)
    public long record(long procedureId, String formName, Map<String, Screening.Answer> answers, String clearance) {
        ScreeningForm form = sites.current()
                .screeningForm(formName)
                .orElseThrow(() -> Refusal.unknown("unknown-form", "screening form %s", formName));
        if (!answers.keySet().equals(Set.copyOf(form.questions()))) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    "answers",
                    "answers-incomplete",
                    "Answer each of the %s questions of %s",
                    form.questions().size(),
                    form.title());
        }
        if (!clearance.isBlank()) {
            user.require(Permission.CLEAR);
        }
        RequestedProcedure procedure = orders.procedure(procedureId);
        Patient patient = procedure.order().patient();
        requireReasonToReverse(patient.id(), form, answers, clearance);
        Map<String, String> stored = new LinkedHashMap<>();
        form.questions().forEach(question -> stored.put(question, String.valueOf(answers.get(question))));
        Screening screening = sql.list(
                        Fragment.of(
                                "insert into screening (patient_id, procedure_id, form, answers, clearance, recorded_by, egfr) values (?, ?, ?, ?::jsonb, ?, ?, ?) returning *",
                                patient.id(),
                                procedureId,
                                key(form),
                                PlainJson.write(stored),
                                clearance.strip(),
                                user.name(),
                                patient.details().text(Detail.EGFR)),
                        Screening::read)
                .get(0);
        if (key(form).equals(ScreeningForm.PREGNANCY)
                && !screening.findings().isEmpty()
                && clearance.isBlank()
                && !patient.details().text(Detail.PREGNANCY).equals("3")) {
            registration.recordMeasure(patient.id(), Detail.PREGNANCY, "2", clock.instant());
        }
        orders.note(
                Event.SCREENED,
                procedure,
                form.title() + ": "
                        + (screening.findings().isEmpty() ? "no finding" : String.join("; ", screening.findings()))
                        + (clearance.isBlank() ? "" : ". Cleared: " + clearance.strip()));
        return screening.id();
    }

    /** Taking a "yes" away lets the exam go ahead, as a clearance does. */
    private void requireReasonToReverse(
            long patientId, ScreeningForm form, Map<String, Screening.Answer> answers, String clearance) {
        Screening earlier = sql.first(
                        Fragment.of(
                                "select * from screening where patient_id = ? and form = ? and not withdrawn order by id desc limit 1",
                                patientId,
                                key(form)),
                        Screening::read)
                .filter(screening -> screening.holds(form, clock.instant()))
                .orElse(null);
        for (String question : earlier == null || !clearance.isBlank() ? List.<String>of() : form.questions()) {
            if (requireNonNull(earlier).answers().get(question) == Screening.Answer.YES
                    && answers.get(question) == Screening.Answer.NO) {
                throw new Refusal(
                        Refusal.Reason.CONFLICT,
                        "clearance",
                        "finding-reversed",
                        "%s has recorded Yes to \"%s\". Only a technologist or a radiologist can change that to No, with a reason",
                        earlier.recordedBy(),
                        question);
            }
        }
    }

    /** In mL/min/1.73 m². An older value than the one on record is refused, since it would hide that. */
    @Atomic
    @Needs(Permission.SCREEN)
    public void recordEgfr(long procedureId, String typed, LocalDate day) {
        PatientView patient = views.procedure(procedureId).get(0).patient();
        Site site = sites.current();
        if (!typed.matches("[<>]? ?\\d{1,3}([.,]\\d)?")
                || Integer.parseInt(typed.replaceAll("[<> ]|[.,].*", "")) > 200) {
            throw new Refusal(
                    Refusal.Reason.INVALID, "egfr", "invalid-egfr", "Give the eGFR as a number up to 200, such as 58");
        }
        LocalDate today = site.day(clock.instant());
        if (day.isAfter(today)
                || ScreeningState.egfr(patient)
                        .filter(Observation::dated)
                        .map(Observation::at)
                        .map(site::day)
                        .filter(day::isBefore)
                        .isPresent()) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    "measuredOn",
                    "invalid-egfr-day",
                    "The day must be neither in the future, nor before that of the eGFR on record");
        }
        // It has no time, so a value of the same day that the laboratory sends afterwards replaces it.
        Instant dayStart = day.atStartOfDay(site.zone()).toInstant();
        registration.recordMeasure(
                patient.id(),
                Detail.EGFR,
                typed + " mL/min/1.73m2",
                ScreeningState.egfr(patient)
                        .filter(Observation::dated)
                        .map(Observation::at)
                        .filter(dayStart::isBefore)
                        .orElse(dayStart));
    }

    /** For answers that were another patient's. The earlier ones count again. */
    @Atomic
    @Needs(Permission.SCREEN)
    public void withdraw(long procedureId, long id, String typedReason) {
        String reason = Refusal.reasonForCorrection(typedReason);
        Screening screening = sql.first(
                        Fragment.of(
                                "select * from screening where id = ? and patient_id = ? and not withdrawn",
                                id,
                                orders.procedure(procedureId).order().patient().id()),
                        Screening::read)
                .orElseThrow(() -> Refusal.unknown("unknown-screening", "screening %s", id));
        // Taking a finding away lets the exam go ahead, as a clearance does.
        if (!screening.findings().isEmpty()) {
            user.require(Permission.CLEAR);
        }
        orders.note(
                Event.SCREENING_WITHDRAWN, orders.procedure(screening.procedureId()), screening.form() + ": " + reason);
        sql.update("update screening set withdrawn = true where id = ?", id);
    }
}
