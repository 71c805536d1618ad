package org.gantryris.archive;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.gantryris.order.Orders;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.patient.Patients;
import org.gantryris.performed.Performance;
import org.gantryris.site.Modalities;
import org.gantryris.site.Site;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Finds the exam that an archived study is of. It never guesses a patient. */
@ApplicationScoped
@Transactional(Transactional.TxType.MANDATORY)
public class StudyMatching {
    /** An order may follow its exam by so many days. */
    private static final int LATEST_ORDER_DAYS = 30;

    private final Sql sql;
    private final Orders orders;
    private final Patients patients;

    @Inject
    public StudyMatching(Sql sql, Orders orders, Patients patients) {
        this.sql = sql;
        this.orders = orders;
        this.patients = patients;
    }

    /** By the study's own UID, else by a performed step's link, else by accession number. The patients are locked. */
    List<RequestedProcedure> candidates(ArchivedStudy study) {
        List<Long> ids = sql.numbers("""
with found as (
    select id, 1 as rank from requested_procedure where study_uid = ?
    union select s.procedure_id, 2 from performed_step p join performed_link l on l.performed_id = p.id
        join scheduled_step s on s.id = l.step_id where p.id = any(performed_in(array[?::text]))
    union select id, 3 from requested_procedure where accession_number = ?)
select min(id) from found where rank = (select min(rank) from found) group by case when rank = 3 then id end order by 1""", study.studyUid(), study.studyUid(), study.accessionNumber());
        List<RequestedProcedure> all = ids.stream().map(orders::procedure).toList();
        List<RequestedProcedure> fitting = all.stream()
                .filter(procedure -> procedure.status() != ProcedureStatus.CANCELLED && hasImagesFor(study, procedure))
                .toList();
        return fitting.isEmpty() ? all : fitting;
    }

    static boolean hasImagesFor(ArchivedStudy study, RequestedProcedure procedure) {
        return study.imageSeries().stream()
                .anyMatch(series -> procedure.steps().stream()
                        .anyMatch(step -> Modalities.fit(step.modality(), series.modality())));
    }

    /** An accession number can be mistyped, so on its own it does not vouch for the patient. */
    boolean isOfPatient(ArchivedStudy study, RequestedProcedure procedure) {
        Performance.NamedPatient named = study.named();
        boolean vouchedFor = study.studyUid().equals(procedure.studyUid())
                || !named.id().value().isEmpty()
                || !named.name().isEmpty();
        return vouchedFor
                && patients.mayBe(
                        procedure.order().patient(), named.id(), named.name(), named.birthDate(), named.sex());
    }

    /** Why a study of the right patient may yet not be this exam's. A linked performed step has settled that. */
    Optional<String> doubt(ArchivedStudy study, @Nullable LocalDate date, RequestedProcedure procedure, Site site) {
        if (!sql.numbers(
                        "select id from performed_step p join performed_link l on l.performed_id = p.id where p.id = any(performed_in(array[?::text]))",
                        study.studyUid())
                .isEmpty()) {
            return Optional.empty();
        }
        if (!study.studyUid().equals(procedure.studyUid())) {
            boolean old = date != null
                    && date.plusDays(LATEST_ORDER_DAYS)
                            .isBefore(site.day(procedure.order().orderedAt()));
            return old
                    ? Optional.of("%s has a study of %s with the accession number %s, which was ordered long after"
                            .formatted(study.archive(), date, procedure.accessionNumber()))
                    : Optional.empty();
        }
        boolean ofTwoOrders = !study.accessionNumber().equals(procedure.accessionNumber())
                && !sql.numbers(
                                "select id from requested_procedure where accession_number = ? limit 1",
                                study.accessionNumber())
                        .isEmpty();
        return ofTwoOrders
                ? Optional.of("%s has the study of %s with the accession number %s"
                        .formatted(study.archive(), procedure.accessionNumber(), study.accessionNumber()))
                : Optional.empty();
    }

    /** Such a study has its exception through the performed step. */
    boolean isNamedByUnlinkedStep(ArchivedStudy study) {
        return !sql.numbers(
                        "select id from performed_step p where p.id = any(performed_in(array[?::text])) and not exists (select from performed_link where performed_id = p.id)",
                        study.studyUid())
                .isEmpty();
    }
}
