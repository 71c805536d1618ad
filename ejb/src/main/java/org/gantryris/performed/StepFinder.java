package org.gantryris.performed;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.PersonNames;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.order.Orders;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.order.ScheduledStep;
import org.gantryris.order.StepState;
import org.gantryris.order.StepStatus;
import org.gantryris.patient.Patient;
import org.gantryris.patient.Patients;
import org.gantryris.site.Modalities;
import org.gantryris.site.Site;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Finds the scheduled steps that a performed step is about. It never guesses a patient. */
@ApplicationScoped
public class StepFinder {
    private final Sql sql;
    private final Patients patients;
    private final Orders orders;

    @Inject
    public StepFinder(Sql sql, Patients patients, Orders orders) {
        this.sql = sql;
        this.patients = patients;
        this.orders = orders;
    }

    /** The steps to link, with their patient locked, and what a person has to look at, if anything. */
    record Finding(
            List<Long> stepIds, ExceptionCase.@Nullable Kind doubt, String reason, List<Long> doubtedProcedures) {}

    private record Candidate(
            long id,
            long procedureKey,
            long patientId,
            String studyUid,
            String accessionNumber,
            String procedureId,
            String stepId,
            String modality,
            StepStatus status,
            int position) {}

    Finding find(Performance performance, Site site) {
        List<Candidate> found = new ArrayList<>();
        List<String> unmatched = new ArrayList<>();
        boolean allByUid = true;
        for (Performance.StepReference reference : performance.references()) {
            List<Candidate> pool = candidates(reference);
            List<Candidate> conflicting = conflicting(reference, performance, pool);
            if (!conflicting.isEmpty()) {
                return conflict(reference, conflicting);
            }
            List<Long> others = performance.references().size() == 1 ? otherOrderWithIds(reference, pool) : List.of();
            if (others.size() == 1) {
                return new Finding(
                        List.of(),
                        ExceptionCase.Kind.CONFLICTING_IDENTIFIERS,
                        "The modality gives %s with the step %s of another order"
                                .formatted(describe(reference), reference.stepId()),
                        List.of(pool.get(0).procedureKey(), others.get(0)));
            }
            Optional<Candidate> step = choose(reference, performance, pool, found, site);
            if (step.isPresent()) {
                found.add(step.get());
                allByUid &= namesStudy(reference, step.get());
            } else {
                unmatched.add(describe(reference));
            }
        }
        String doubt = "No single scheduled step fits "
                + (unmatched.isEmpty() ? "this exam, which names none" : String.join("; ", unmatched));
        if (found.isEmpty()) {
            return new Finding(List.of(), ExceptionCase.Kind.UNSCHEDULED, doubt, List.of());
        }
        patients.lockAll(found.stream().map(Candidate::patientId).toList());
        List<RequestedProcedure> procedures =
                found.stream().map(step -> orders.step(step.id()).procedure()).toList();
        List<Patient> owners = procedures.stream()
                .map(procedure -> procedure.order().patient())
                .distinct()
                .toList();
        if (owners.size() > 1 || !isSamePatient(performance.patient(), owners.get(0), allByUid)) {
            return new Finding(
                    List.of(),
                    ExceptionCase.Kind.PATIENT_MISMATCH,
                    mismatch(performance.patient(), owners, found),
                    procedures.stream().map(RequestedProcedure::id).distinct().toList());
        }
        return new Finding(
                found.stream().map(Candidate::id).distinct().toList(),
                unmatched.isEmpty() ? null : ExceptionCase.Kind.UNSCHEDULED,
                doubt,
                List.of());
    }

    /** The steps of both orders, if the item has the study of one and the accession number of another. In a group, every item may carry the first one's study. */
    private static List<Candidate> conflicting(
            Performance.StepReference reference, Performance performance, List<Candidate> pool) {
        Set<String> grouped = performance.references().stream()
                .map(Performance.StepReference::accessionNumber)
                .collect(Collectors.toSet());
        boolean accessionKnown = pool.stream().anyMatch(c -> c.accessionNumber().equals(reference.accessionNumber()));
        boolean studyOfAnother =
                pool.stream().anyMatch(c -> namesStudy(reference, c) && !grouped.contains(c.accessionNumber()));
        return accessionKnown && studyOfAnother ? pool : List.of();
    }

    private static Finding conflict(Performance.StepReference reference, List<Candidate> steps) {
        String others = steps.stream()
                .map(Candidate::accessionNumber)
                .filter(other -> !other.equals(reference.accessionNumber()))
                .distinct()
                .collect(Collectors.joining(", "));
        return new Finding(
                List.of(),
                ExceptionCase.Kind.CONFLICTING_IDENTIFIERS,
                "The modality gives the accession number %s with the study of %s"
                        .formatted(reference.accessionNumber(), others),
                steps.stream().map(Candidate::procedureKey).distinct().toList());
    }

    /** Those of the steps for which another performed step lists every series of this one. */
    List<Long> stepsWithSeries(List<Long> stepIds, Performance performance, long ownId) {
        String[] series = performance.seriesUids().toArray(String[]::new);
        return series.length == 0 || stepIds.size() < 2
                ? List.of()
                : sql.numbers("""
select step_id from performed_link join performed_series using (performed_id)
where step_id = any(?) and performed_id <> ? group by step_id having array_agg(series_uid) @> ?::text[] order by 1""", stepIds.toArray(Long[]::new), ownId, series);
    }

    /** The patient's waiting exams of this modality that were ordered within two days of it. */
    List<RequestedProcedure> likelyOrders(Performance performance, Instant receivedAt) {
        return sql.numbers("""
select s.id from patient_identifier i join scheduled_step s using (patient_id)
where i.value = ? and s.status in ('ORDERED', 'SCHEDULED', 'ARRIVED')
    and s.changed_at between ? and ?::timestamptz + interval '2 days' order by s.patient_id""", performance.patient().id().value(), receivedAt, receivedAt).stream()
                .map(orders::step)
                .filter(step -> Modalities.fit(step.modality(), performance.modality())
                        && isSamePatient(
                                performance.patient(), step.procedure().order().patient(), false))
                .map(ScheduledStep::procedure)
                .toList();
    }

    /** By study, else by accession number; step and procedure IDs only narrow, as some senders number every step 1. */
    private Optional<Candidate> choose(
            Performance.StepReference reference,
            Performance performance,
            List<Candidate> all,
            List<Candidate> taken,
            Site site) {
        List<Candidate> pool = all;
        List<Long> repeated = stepsWithSeries(all.stream().map(Candidate::id).toList(), performance, 0);
        Set<Long> studyOwners = pool.stream()
                .filter(c -> namesStudy(reference, c))
                .map(Candidate::patientId)
                .collect(Collectors.toSet());
        pool = narrow(pool, c -> studyOwners.contains(c.patientId()));
        // In a group, every item may carry the first study's UID; the reference then tells them apart.
        pool = narrow(pool, c -> c.accessionNumber().equals(reference.accessionNumber()));
        pool = narrow(pool, c -> reference.referencedStudyUids().contains(c.studyUid()));
        pool = narrow(pool, c -> c.procedureId().equals(reference.procedureId()));
        pool = narrow(pool, c -> c.studyUid().equals(reference.studyUid()));
        pool = narrow(pool, c -> repeated.contains(c.id()));
        pool = narrow(pool, c -> c.stepId().equals(reference.stepId()));
        pool = narrow(pool, c -> c.modality().equals(performance.modality()));
        pool = narrow(pool, c -> !taken.contains(c));
        pool = narrow(pool, c -> c.status() != StepStatus.CANCELLED);
        // An archive, or a document, tells of what was done rather than of the next step.
        boolean secondHand = site.isArchive(performance.station()) || performance.isOnlyDocuments();
        pool = narrow(pool, c -> secondHand && c.status().hasBegun());
        pool = narrow(pool, c -> c.status().isWaiting());
        // Within one study nothing can be mixed up, and its steps are done in order.
        boolean oneStudy = pool.stream().map(Candidate::studyUid).distinct().count() == 1;
        return oneStudy ? pool.stream().min(Comparator.comparing(Candidate::position)) : Optional.empty();
    }

    private List<Candidate> candidates(Performance.StepReference reference) {
        String[] uids = Stream.concat(Stream.of(reference.studyUid()), reference.referencedStudyUids().stream())
                .toArray(String[]::new);
        return sql.list(
                Fragment.of("""
                select s.id, r.id as procedure_key, s.patient_id, r.study_uid, r.accession_number, r.procedure_id, s.step_id, s.modality, s.status, s.position
                from requested_procedure r join scheduled_step s on s.procedure_id = r.id
                where r.study_uid = any((select ?)::text[]) or r.accession_number = ?""", uids, reference.accessionNumber()),
                row -> new Candidate(
                        row.number("id"),
                        row.number("procedure_key"),
                        row.number("patient_id"),
                        row.text("study_uid"),
                        row.text("accession_number"),
                        row.text("procedure_id"),
                        row.text("step_id"),
                        row.text("modality"),
                        StepState.valueOf(row.text("status")).status(false),
                        (int) row.number("position")));
    }

    private static List<Candidate> narrow(List<Candidate> pool, Predicate<Candidate> fits) {
        List<Candidate> narrowed = pool.stream().filter(fits).toList();
        return narrowed.isEmpty() ? pool : narrowed;
    }

    private static boolean namesStudy(Performance.StepReference reference, Candidate step) {
        return reference.studyUid().equals(step.studyUid())
                || reference.referencedStudyUids().contains(step.studyUid());
    }

    /** An accession number can be mistyped, so on its own it does not vouch for the patient as a Study UID does. */
    private boolean isSamePatient(Performance.NamedPatient named, Patient patient, boolean byUid) {
        boolean vouchedFor = byUid
                || !named.id().value().isEmpty()
                || (!named.name().isEmpty() && !patient.name().isEmpty());
        return vouchedFor && patients.mayBe(patient, named.id(), named.name(), named.birthDate(), named.sex());
    }

    private static String describe(Performance.StepReference reference) {
        return reference.accessionNumber().isEmpty()
                ? "study " + reference.studyUid()
                : "accession number " + reference.accessionNumber();
    }

    private static String mismatch(Performance.NamedPatient named, List<Patient> owners, List<Candidate> steps) {
        String said = (PersonNames.display(named.name()) + " " + named.id()).strip();
        return "The modality names %s, but %s is ordered for %s"
                .formatted(
                        said.isEmpty() ? "no patient" : said,
                        steps.stream()
                                .map(Candidate::accessionNumber)
                                .distinct()
                                .collect(Collectors.joining(", ")),
                        owners.stream().map(Patient::label).collect(Collectors.joining(" and ")));
    }

    /** Whether another device has made every one of its series, and those were withdrawn from the exam or broken off. */
    boolean repeatsWhatDoesNotCount(PerformedStep performed, Performance performance, long procedureId) {
        String[] series = performance.seriesUids().toArray(String[]::new);
        return series.length > 0
                && !sql.numbers(
                                """
        select 1 from performed_step p join performed_series x on x.performed_id = p.id
        where p.id = any(performed_in(?::text[])) and p.id < ? and p.station <> ? and (p.status = 'DISCONTINUED' or not exists (
            select from performed_link l join scheduled_step s on s.id = l.step_id
            where l.performed_id = p.id and s.procedure_id = ?))
        having array_agg(series_uid) @> ?::text[]""",
                                performed.studyUids().toArray(String[]::new),
                                performed.id(),
                                performed.station(),
                                procedureId,
                                series)
                        .isEmpty();
    }

    /** The waiting step of another order that has both of the item's IDs. Short ones prove nothing, as some devices number all from 1. */
    private List<Long> otherOrderWithIds(Performance.StepReference reference, List<Candidate> pool) {
        boolean foreign = !pool.isEmpty()
                && reference.procedureId().length() > 2
                && pool.stream().noneMatch(c -> c.procedureId().equals(reference.procedureId()));
        return !foreign ? List.of() : sql.numbers("""
        select r.id from requested_procedure r join scheduled_step s on s.procedure_id = r.id
        where r.procedure_id = ? and s.step_id = ? and s.status in ('SCHEDULED', 'ARRIVED') limit 2""", reference.procedureId(), reference.stepId());
    }
}
