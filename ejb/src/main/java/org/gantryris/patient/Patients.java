package org.gantryris.patient;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.access.CurrentUser;
import org.gantryris.common.Detail;
import org.gantryris.common.Identifier;
import org.gantryris.common.Refusal;
import org.gantryris.common.ValueChange;
import org.gantryris.history.Event;
import org.gantryris.history.History;
import org.gantryris.site.IssuerNamed;
import org.gantryris.store.Fragment;
import org.gantryris.store.Records;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Finds, locks, registers and updates patients. Callers load a patient's other records only once they hold the lock. */
@ApplicationScoped
@Transactional(Transactional.TxType.MANDATORY)
public class Patients {
    private final Records records;
    private final Sql sql;
    private final History history;
    private final CurrentUser user;
    private final Clock clock;

    @Inject
    public Patients(Records records, Sql sql, History history, CurrentUser user, Clock clock) {
        this.records = records;
        this.sql = sql;
        this.history = history;
        this.user = user;
        this.clock = clock;
    }

    /** Where an ID leads. */
    record Lead(Identifier id, long patientId, @Nullable Long retiredFrom) {}

    Optional<Lead> lead(Identifier id) {
        return leads(id.value()).stream().filter(lead -> lead.id().equals(id)).findFirst();
    }

    /** Under any issuer. */
    List<Lead> leads(String value) {
        return sql.list(
                Fragment.of("select issuer, patient_id, retired_from from patient_identifier where value = ?", value),
                row -> new Lead(
                        new Identifier(value, row.text("issuer")),
                        row.number("patient_id"),
                        row.numberOrNull("retired_from")));
    }

    public Optional<Long> keyOf(Identifier id) {
        return lead(id).map(Lead::patientId);
    }

    /** An ID without an issuer fits any issuer. */
    public List<Long> keysOf(Identifier id) {
        return leads(id.value()).stream()
                .filter(lead -> lead.id().mayBe(id))
                .map(Lead::patientId)
                .distinct()
                .toList();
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
     * The one rule for whether an order, a device, an archive or a report means this patient: the ID is theirs, and name, birth
     * date and sex are not somebody else's. Under a retired ID they may be those of the retired record. Without an ID, none may differ.
     */
    public boolean mayBe(
            Patient patient, Identifier id, @Nullable String name, @Nullable LocalDate born, @Nullable String sex) {
        if (id.value().isEmpty()) {
            return patient.contradictions(name, born, sex) == 0;
        }
        List<Lead> own = leads(id.value()).stream()
                .filter(lead -> lead.patientId() == patient.id() && lead.id().mayBe(id))
                .toList();
        return !own.isEmpty()
                && (!patient.isSomebodyElse(name, born, sex)
                        || own.stream()
                                .flatMap(lead -> Stream.ofNullable(lead.retiredFrom()))
                                .map(key -> records.get(Patient.class, key))
                                .anyMatch(retired ->
                                        !retired.name().isEmpty() && !retired.isSomebodyElse(name, born, sex)));
    }

    void update(Patient patient, PatientFacts facts) {
        patient.update(facts, user.actor(), clock.instant());
        if (facts.details().given().contains(Detail.PREGNANCY)) {
            records.flush();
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

    Patient register(Patient patient, PatientFacts facts) {
        patient.update(facts, user.actor(), clock.instant());
        patient.takeChanges();
        records.add(patient);
        addIdentifier(patient, facts.id());
        history.record(Event.PATIENT_REGISTERED, patient.id(), null, "");
        return patient;
    }

    void addIdentifier(Patient patient, Identifier id) {
        sql.queue(Fragment.of(
                "insert into patient_identifier (value, issuer, patient_id) values (?, ?, ?)",
                id.value(),
                id.issuer(),
                patient.id()));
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
