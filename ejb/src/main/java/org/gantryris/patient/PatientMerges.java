package org.gantryris.patient;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gantryris.common.Identifier;
import org.gantryris.common.IdentifierKind;
import org.gantryris.common.Refusal;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.history.Event;
import org.gantryris.history.History;
import org.gantryris.inbox.Precedence;
import org.gantryris.inbox.Replay;
import org.gantryris.outbox.Outbox;
import org.gantryris.store.Announcements;
import org.gantryris.store.Atomic;
import org.gantryris.store.Records;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Joins two records of one person, and changes a patient's ID. A retired ID leads to the survivor until the merge is undone. */
@ApplicationScoped
@Atomic
public class PatientMerges {
    /** The subject of a refusal that is about the ID to retire. */
    public static final String PRIOR_ID = "PRIOR_ID";

    private final EntityManager entities;
    private final Sql sql;
    private final Patients patients;
    private final Visits visits;
    private final History history;
    private final Announcements announcements;
    private final jakarta.enterprise.event.Event<PatientMerged> merged;
    private final Outbox outbox;
    private final MergeLog log;
    private final PatientIntake intake;
    private final Precedence precedence;
    private final ExceptionCases cases;
    private final Records records;

    @Inject
    public PatientMerges(
            EntityManager entities,
            Sql sql,
            Patients patients,
            Visits visits,
            History history,
            Announcements announcements,
            jakarta.enterprise.event.Event<PatientMerged> merged,
            Outbox outbox,
            MergeLog log,
            PatientIntake intake,
            Precedence precedence,
            ExceptionCases cases,
            Records records) {
        this.entities = entities;
        this.sql = sql;
        this.patients = patients;
        this.visits = visits;
        this.history = history;
        this.announcements = announcements;
        this.merged = merged;
        this.outbox = outbox;
        this.log = log;
        this.intake = intake;
        this.precedence = precedence;
        this.cases = cases;
        this.records = records;
    }

    public void merge(Identifier prior, PatientFacts surviving) {
        Sides sides = lock(prior, surviving.id());
        Patient retired = sides.prior();
        Patient survivor = sides.target();
        if (retired != null && survivor != null && retired.id() == survivor.id()) {
            if (retired.identifier().equals(prior)) {
                throw new Refusal(
                        Refusal.Reason.DUPLICATE,
                        PRIOR_ID,
                        "merge-cycle",
                        "%s was merged into %s before; merging back would form a cycle",
                        surviving.id(),
                        prior);
            }
            finish(prior, sides, surviving, PatientIntake.Authority.REGISTRATION);
            return;
        }
        requireNamed(retired, prior);
        if (survivor != null && !isOlderThanRetirement(survivor, surviving.id())) {
            requireNamed(survivor, surviving.id());
        }
        if (retired != null && !precedence.on(retired).admits(retirement(prior), true)) {
            return;
        }
        if (retired != null && survivor != null) {
            absorb(retired, survivor, surviving);
        } else if (retired != null) {
            // Archives know the patient by UID, so the record lives on under the new ID, and a copy is retired.
            entities.flush();
            log.add(
                    retire(retired.retiredCopy(retired.identifier()), retired),
                    retired,
                    retired,
                    OwnFacts.NONE.and(surviving));
            patients.addIdentifier(retired, surviving.id());
            announcements.announce(new IdentityChanged(retired, retired.identifier(), true, null));
            rename(retired, surviving.id());
        }
        finish(
                prior,
                sides,
                surviving,
                survivor == null ? PatientIntake.Authority.MERGE : PatientIntake.Authority.REGISTRATION);
    }

    public void changeId(Identifier prior, PatientFacts renamed) {
        Sides sides = lock(prior, renamed.id());
        Patient patient = sides.prior();
        Patient holder = sides.target();
        if (holder != null && (patient == null || holder.id() != patient.id())) {
            throw new Refusal(
                    Refusal.Reason.DUPLICATE,
                    IdentifierKind.PATIENT_ID.name(),
                    "patient-id-taken",
                    "Patient ID %s is taken; merge the two patients if they are one",
                    renamed.id());
        }
        if (holder == null) {
            requireNamed(patient, prior);
        }
        // Between two IDs that both lead to the patient, only a change of the present one is news.
        if (patient != null && (holder == null || patient.identifier().equals(prior))) {
            if (!precedence.on(patient).admits("patient ID", true)) {
                return;
            }
            precedence.on(patient).admits(retirement(prior), true);
            if (holder == null) {
                patients.addIdentifier(patient, renamed.id());
            }
            sql.update(
                    "update patient_identifier set retired_from = null where value = ? and issuer = ?",
                    renamed.id().value(),
                    renamed.id().issuer());
            announcements.announce(new IdentityChanged(patient, patient.identifier(), false, null));
            rename(patient, renamed.id());
        }
        finish(prior, sides, renamed, PatientIntake.Authority.REGISTRATION);
    }

    /**
     * The hospital speaks of this ID as a person of its own. If it is retired, what comes under it is held until staff
     * confirm or undo the merge. Returns whether that is so.
     */
    public boolean question(Identifier id) {
        Patient survivor = patients.keyOf(id).map(patients::lock).orElse(null);
        if (survivor == null || survivor.identifier().equals(id) || isOlderThanRetirement(survivor, id)) {
            return false;
        }
        long retired =
                retiredRecord(id).orElseGet(() -> retireBlank(id, survivor)).id();
        cases.raise(
                ExceptionCase.Kind.MERGE_IN_DOUBT,
                retired,
                "The hospital treats %s as a patient of its own, but that ID leads to %s; what comes under it is held until you confirm or undo the merge"
                        .formatted(id, survivor.label()),
                List.of(),
                List.of(survivor.id()));
        precedence.warn(
                "Patient ID %s is retired; what comes under it is held until staff have confirmed or undone the merge"
                        .formatted(id));
        return true;
    }

    /** A retired ID leads to a person whom the message does not name, so a user must say that they are meant. */
    private void requireNamed(@Nullable Patient patient, Identifier id) {
        if (patient != null && !patient.identifier().equals(id) && precedence.trusted() == Replay.Trusted.NEITHER) {
            throw new Refusal(
                    Refusal.Reason.DOUBTFUL_PATIENT,
                    PRIOR_ID,
                    "retired-id-named",
                    "%s was merged into %s before, whom this message does not name; undo that merge first, or confirm that all are one person",
                    id,
                    patient.label());
        }
    }

    private boolean isOlderThanRetirement(Patient survivor, Identifier id) {
        return !survivor.identifier().equals(id)
                && Stream.concat(Stream.of(survivor), retiredRecord(id).stream())
                        .anyMatch(record -> precedence.on(record).isOlder(retirement(id)));
    }

    private static String retirement(Identifier id) {
        return "merge of " + id.value();
    }

    private Optional<Patient> retiredRecord(Identifier id) {
        return patients.lead(id).map(Patients.Lead::retiredFrom).map(key -> records.get(Patient.class, key));
    }

    private Patient retireBlank(Identifier id, Patient survivor) {
        Patient blank = retire(survivor.retiredBlank(id), survivor);
        log.add(blank, blank, survivor, survivor.facts());
        return blank;
    }

    private record Sides(@Nullable Patient prior, @Nullable Patient target) {}

    private Sides lock(Identifier prior, Identifier target) {
        if (prior.equals(target)) {
            throw new Refusal(
                    Refusal.Reason.DUPLICATE,
                    PRIOR_ID,
                    "same-patient-id",
                    "The prior patient ID is the same as the new one");
        }
        Optional<Long> priorKey = patients.keyOf(prior);
        Optional<Long> targetKey = patients.keyOf(target);
        patients.lockAll(Stream.concat(priorKey.stream(), targetKey.stream()).toList());
        return new Sides(
                priorKey.map(patients::lock).orElse(null),
                targetKey.map(patients::lock).orElse(null));
    }

    private void finish(Identifier prior, Sides sides, PatientFacts facts, PatientIntake.Authority authority) {
        Patient patient = intake.record(facts, authority);
        if (sides.prior() == null) {
            // Never seen here, but a late message may still use it.
            patients.addIdentifier(patient, prior);
            precedence.on(retireBlank(prior, patient)).admits(retirement(prior), true);
            announcements.announce(new IdentityChanged(patient, prior, true, null));
            history.record(Event.PATIENT_MERGED, patient.id(), null, "from " + prior);
        }
    }

    private Patient retire(Patient record, Patient survivor) {
        records.add(record);
        sql.update(
                "update patient_identifier set retired_from = ? where patient_id = ? and value = ? and issuer = ?",
                record.id(),
                survivor.id(),
                record.identifier().value(),
                record.identifier().issuer());
        return record;
    }

    private void rename(Patient patient, Identifier id) {
        Identifier before = patient.identifier();
        patient.rename(id);
        history.record(Event.PATIENT_ID_CHANGED, patient.id(), null, "was " + before, patient.takeChanges());
    }

    private void absorb(Patient retired, Patient survivor, PatientFacts surviving) {
        entities.flush();
        log.add(retired, retired, survivor, survivor.facts().and(surviving));
        survivor.absorb(retired);
        Stream.of(retired, survivor)
                .forEach(either -> cases.resolve(ExceptionCase.Kind.LIKELY_DUPLICATE, either.id(), "Merged"));
        announcements.announce(new IdentityChanged(survivor, retired.identifier(), true, retired));
        sql.update(
                "update patient_identifier set patient_id = ?, retired_from = coalesce(retired_from, patient_id) where patient_id = ?",
                survivor.id(),
                retired.id());
        Map<Long, Visit> replaced = visits.moveAll(retired, survivor);
        outbox.reassign(retired.id(), survivor.id());
        merged.fire(new PatientMerged(retired, survivor, replaced));
        entities.flush();

        history.record(
                Event.PATIENT_MERGED, survivor.id(), null, "from " + retired.identifier(), survivor.takeChanges());
    }
}
