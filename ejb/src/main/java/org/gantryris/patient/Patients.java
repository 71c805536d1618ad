package org.gantryris.patient;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.gantryris.access.CurrentUser;
import org.gantryris.common.Detail;
import org.gantryris.common.Identifier;
import org.gantryris.common.IdentifierKind;
import org.gantryris.common.PersonNames;
import org.gantryris.common.Refusal;
import org.gantryris.common.ValueChange;
import org.gantryris.history.Event;
import org.gantryris.history.History;
import org.gantryris.site.IssuerNamed;
import org.gantryris.store.Failures;
import org.gantryris.store.Fragment;
import org.gantryris.store.Records;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Finds, locks, registers and updates patients. Callers load a patient's other records only once they hold the lock. */
@ApplicationScoped
@Transactional(Transactional.TxType.MANDATORY)
public class Patients {
    private final EntityManager entities;
    private final Records records;
    private final Sql sql;
    private final History history;
    private final CurrentUser user;
    private final Clock clock;

    @Inject
    public Patients(EntityManager entities, Records records, Sql sql, History history, CurrentUser user, Clock clock) {
        this.entities = entities;
        this.records = records;
        this.sql = sql;
        this.history = history;
        this.user = user;
        this.clock = clock;
    }

    /** How far the source of a change is trusted about who the patient is. */
    public enum Authority {
        /** Registration: its word holds, and its list of allergies is the whole list. */
        REGISTRATION,
        /** An order: it may correct a patient, but not turn one into somebody else, and it only adds allergies. */
        ORDER,
        /** An order whose patient a user has confirmed: name, birth date and sex stay as stored. */
        CONFIRMED_ORDER
    }

    /** Where an ID leads. */
    record Lead(long patientId, @Nullable Long retiredFrom) {}

    Optional<Lead> lead(Identifier id) {
        return sql.first(
                Fragment.of(
                        "select patient_id, retired_from from patient_identifier where value = ? and issuer = ?",
                        id.value(),
                        id.issuer()),
                row -> new Lead(row.number("patient_id"), row.numberOrNull("retired_from")));
    }

    public Optional<Long> keyOf(Identifier id) {
        return lead(id).map(Lead::patientId);
    }

    /** Locks the patient; if a merge came first, the survivor. */
    public Patient lock(long id) {
        Patient patient =
                records.lock(Patient.class, id).orElseThrow(() -> Refusal.unknown("unknown-patient", "patient %s", id));
        Long survivor = patient.mergedInto();
        return survivor == null ? patient : lock(survivor);
    }

    /** In the order of their keys, so that two transactions do not wait for each other. */
    public void lockAll(Collection<Long> ids) {
        ids.stream().distinct().sorted().forEach(this::lock);
    }

    /** Whether the ID, current or retired, is this patient's. An ID without an issuer fits any issuer. */
    public boolean isKnownAs(Patient patient, Identifier id) {
        return !sql.numbers(
                        "select 1 from patient_identifier where value = ? and patient_id = ? and (issuer = ? or issuer = '' or ? = '')",
                        id.value(),
                        patient.id(),
                        id.issuer(),
                        id.issuer())
                .isEmpty();
    }

    /**
     * The one rule for whether a device, an archive or a report means this patient. Under the present ID, name and birth
     * date together must not be somebody else's; under a retired ID they may be those of the retired record. Without an ID,
     * neither may differ.
     */
    public boolean mayBe(Patient patient, Identifier id, @Nullable String name, @Nullable LocalDate born) {
        if (id.value().isEmpty()) {
            boolean otherBirthDate = born != null && patient.birthDate() != null && !born.equals(patient.birthDate());
            return !otherBirthDate && !PersonNames.differ(requireNonNullElse(name, ""), patient.name());
        }
        boolean presentId = id.value().equals(patient.identifier().value());
        return isKnownAs(patient, id) && !(presentId && patient.isSomebodyElse(name, born));
    }

    /** Registers or updates the patient, and returns the locked record. */
    public Patient record(PatientFacts facts, Authority authority) {
        Optional<Lead> found = lead(facts.id());
        if (found.isEmpty()) {
            return register(facts);
        }
        Patient patient = lock(found.get().patientId());
        if (found.get().retiredFrom() != null && !found.equals(lead(facts.id()))) {
            // The merge was undone, or followed by another, while this transaction waited.
            throw Failures.lostRace();
        }
        Long retiredFrom = patient.id() == found.get().patientId()
                ? found.get().retiredFrom()
                : (Long) found.get().patientId();
        // A sender that has not heard of the merge yet repeats the retired record, which must not rename the survivor.
        PatientFacts news = retiredFrom == null
                ? facts
                : records.get(Patient.class, retiredFrom).news(facts);
        update(patient, permitted(patient, news, authority));
        return patient;
    }

    private static PatientFacts permitted(Patient patient, PatientFacts facts, Authority authority) {
        if (authority == Authority.ORDER
                && patient.isSomebodyElse(
                        facts.name().value(), facts.birthDate().value())) {
            throw new Refusal(
                    Refusal.Reason.DOUBTFUL_PATIENT,
                    IdentifierKind.PATIENT_ID.name(),
                    "another-person",
                    "Patient ID %s is known as %s, born %s, but the order names %s, born %s",
                    facts.id(),
                    PersonNames.display(patient.name()),
                    patient.birthDate(),
                    PersonNames.display(requireNonNull(facts.name().value())),
                    facts.birthDate().value());
        }
        return switch (authority) {
            case REGISTRATION -> facts;
            case ORDER -> facts.withDetails(patient.keepingWarnings(facts.details()));
            case CONFIRMED_ORDER -> facts.withoutIdentity().withDetails(patient.keepingWarnings(facts.details()));
        };
    }

    void update(Patient patient, PatientFacts facts) {
        patient.update(facts, user.name(), clock.instant());
        if (facts.details().given().contains(Detail.PREGNANCY)) {
            entities.flush();
            patient.tiePregnancyTo(sql
                    .numbers(
                            "select id from visit where patient_id = ? and status in ('ADMITTED', 'PLANNED') order by id desc limit 1",
                            patient.id())
                    .stream()
                    .findFirst()
                    .orElse(null));
        }
        recordChanges(patient);
    }

    void recordChanges(Patient patient) {
        List<ValueChange> changes = patient.takeChanges();
        if (!changes.isEmpty()) {
            history.record(
                    Event.PATIENT_UPDATED,
                    patient.id(),
                    null,
                    changes.stream().map(Patients::inWords).collect(Collectors.joining(", ")),
                    changes);
        }
    }

    private static String inWords(ValueChange change) {
        boolean ofIdentity = Set.of("name", "birth date", "sex").contains(change.what());
        return ofIdentity && !change.before().isEmpty()
                ? change.what() + " (was " + change.before() + ")"
                : change.what();
    }

    Patient register(PatientFacts facts) {
        Patient patient = new Patient(facts.id());
        patient.update(facts, user.name(), clock.instant());
        patient.takeChanges();
        entities.persist(patient);
        addIdentifier(patient, facts.id());
        history.record(Event.PATIENT_REGISTERED, patient.id(), null, "");
        return patient;
    }

    void addIdentifier(Patient patient, Identifier id) {
        sql.update(
                "insert into patient_identifier (value, issuer, patient_id) values (?, ?, ?)",
                id.value(),
                id.issuer(),
                patient.id());
    }

    /** Patients stored before the site named its issuer would else be strangers to their next message. */
    void adoptIssuer(@Observes IssuerNamed named) {
        sql.update("""
                with adopted as (
                    update patient_identifier i set issuer = ?
                    where issuer = '' and not exists (select from patient_identifier where value = i.value and issuer = ?)
                    returning value, issuer, patient_id)
                update patient p set issuer = a.issuer, version = version + 1
                from adopted a where p.id = a.patient_id and p.patient_id = a.value and p.issuer = ''""", named.issuer(), named.issuer());
    }
}
