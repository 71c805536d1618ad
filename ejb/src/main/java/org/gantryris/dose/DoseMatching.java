package org.gantryris.dose;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import java.util.List;
import java.util.Optional;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.order.Orders;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.patient.Patients;
import org.gantryris.performed.Performance;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Finds the exam that a dose report is of. It never guesses a patient. */
@ApplicationScoped
@Transactional(Transactional.TxType.MANDATORY)
public class DoseMatching {
    /** The performed step that the report names, else the one of its study that is nearest in time. */
    private static final String PERFORMED = """
        select p.patient_id = ? as names_same,
            exists (select from exception_case where performed_id = p.id and kind in ('UNLINKED', 'WRONG_ENTRY'))
                or p.reason_code = '110514' as withdrawn,
            array(select distinct s.procedure_id from performed_link l join scheduled_step s on s.id = l.step_id
                where l.performed_id = p.id order by 1) as procedures
        from performed_step p where p.uid = ? or p.study_uids @> array[?::text] and not p.only_documents
        order by p.uid = ? desc, p.patient_id = ? desc,
            greatest(p.start_at - ?::timestamptz, ?::timestamptz - coalesce(p.end_at, p.start_at + interval '1 hour'), interval '0'), p.id desc
        limit 1""";

    private final Sql sql;
    private final Orders orders;
    private final Patients patients;

    @Inject
    public DoseMatching(Sql sql, Orders orders, Patients patients) {
        this.sql = sql;
        this.orders = orders;
        this.patients = patients;
    }

    /** The exam, or else those that the report points to and a person has to decide on. */
    record Finding(@Nullable Long procedureId, ExceptionCase.@Nullable Kind doubt, List<RequestedProcedure> doubted) {
        static Finding of(@Nullable Long procedureId) {
            return new Finding(procedureId, null, List.of());
        }
    }

    private record Performed(boolean namesSame, boolean withdrawn, List<Long> procedures) {}

    /** Where a user has corrected the link of the study's performed step or images, the dose goes with them. */
    Finding find(DoseReport report) {
        DoseReading reading = report.reading();
        Performed performed = performed(report).orElse(new Performed(false, false, List.of()));
        if (performed.namesSame() && !performed.procedures().isEmpty()) {
            return Finding.of(within(performed.procedures(), reading));
        }
        if (performed.namesSame() && performed.withdrawn()) {
            return Finding.of(null);
        }
        return sql.first(
                        Fragment.of(
                                "select procedure_id from archived_study where study_uid = ? and patient_id = ? and by_hand",
                                reading.studyUid(),
                                reading.patient().id().value()),
                        row -> Finding.of(row.numberOrNull("procedure_id")))
                .orElseGet(() -> byIdentifiers(report, performed.procedures()));
    }

    private Optional<Performed> performed(DoseReport report) {
        DoseReading reading = report.reading();
        String patientId = reading.patient().id().value();
        return sql.first(
                Fragment.of(
                        PERFORMED,
                        patientId,
                        reading.performedUid(),
                        reading.studyUid(),
                        reading.performedUid(),
                        patientId,
                        report.time(),
                        report.time()),
                row -> new Performed(row.flag("names_same"), row.flag("withdrawn"), row.numbers("procedures")));
    }

    /** One scan for several exams counts once. */
    private long within(List<Long> group, DoseReading reading) {
        return sql.number(
                "select id from requested_procedure where id = any(?) order by study_uid = ? desc, accession_number = ? desc, id limit 1",
                group.toArray(Long[]::new),
                reading.studyUid(),
                reading.accessionNumber());
    }

    private Finding byIdentifiers(DoseReport report, List<Long> ofPerformedStep) {
        DoseReading reading = report.reading();
        List<Long> ids = sql.numbers("select id from requested_procedure where study_uid = ?", reading.studyUid());
        boolean byUid = !ids.isEmpty() || !ofPerformedStep.isEmpty();
        if (ids.isEmpty()) {
            ids = byUid
                    ? List.of(within(ofPerformedStep, reading))
                    : sql.numbers(
                            "select id from requested_procedure where accession_number = ? order by id",
                            reading.accessionNumber());
        }
        // Once found, a study stays that exam's, also if the order is moved.
        List<Long> found = sql.numbers(
                "select procedure_id from dose_report where study_uid = ? and patient_id = ? and reading ->> 'name' = ? and procedure_id = any(?) and not by_hand",
                reading.studyUid(),
                reading.patient().id().value(),
                reading.patient().name(),
                ids.toArray(Long[]::new));
        if (!found.isEmpty()) {
            return Finding.of(found.get(0));
        }
        List<RequestedProcedure> candidates =
                ids.stream().map(orders::procedure).toList();
        List<RequestedProcedure> own = candidates.stream()
                .filter(procedure -> isOfPatient(reading.patient(), procedure, byUid))
                .toList();
        if (own.isEmpty()) {
            return new Finding(
                    null, candidates.isEmpty() ? null : ExceptionCase.Kind.DOSE_OF_ANOTHER_PATIENT, candidates);
        }
        List<RequestedProcedure> fitting =
                byUid ? own : own.stream().filter(DoseMatching::mayHaveDose).toList();
        return fitting.size() == 1
                ? Finding.of(fitting.get(0).id())
                : new Finding(null, ExceptionCase.Kind.DOSE_IN_DOUBT, own);
    }

    private static boolean mayHaveDose(RequestedProcedure procedure) {
        return procedure.status() != ProcedureStatus.CANCELLED
                && procedure.steps().stream()
                        .anyMatch(
                                step -> !requireNonNullElse(step.modality(), "").matches("MR|US"));
    }

    /** An accession number can be mistyped, so on its own it does not vouch for the patient. */
    private boolean isOfPatient(Performance.NamedPatient named, RequestedProcedure procedure, boolean byUid) {
        boolean vouchedFor =
                byUid || !named.id().value().isEmpty() || !named.name().isEmpty();
        return vouchedFor
                && patients.mayBe(
                        procedure.order().patient(), named.id(), named.name(), named.birthDate(), named.sex());
    }
}
