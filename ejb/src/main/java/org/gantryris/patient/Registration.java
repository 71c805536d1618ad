package org.gantryris.patient;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Change;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Identifier;
import org.gantryris.common.IdentifierKind;
import org.gantryris.common.Refusal;
import org.gantryris.history.Event;
import org.gantryris.history.History;
import org.gantryris.site.SiteSettings;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Atomic;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Patients as the front desk registers, corrects and merges them. */
@ApplicationScoped
@Atomic
@Needs(Permission.REGISTER)
public class Registration {
    private final Sql sql;
    private final SiteStore sites;
    private final Patients patients;
    private final PatientMerges merges;
    private final PatientViews views;
    private final Clock clock;
    private final History history;

    @Inject
    public Registration(
            Sql sql,
            SiteStore sites,
            Patients patients,
            PatientMerges merges,
            PatientViews views,
            Clock clock,
            History history) {
        this.sql = sql;
        this.sites = sites;
        this.patients = patients;
        this.merges = merges;
        this.views = views;
        this.clock = clock;
        this.history = history;
    }

    /** Who a patient is, as a user gives it. A null birth date or sex is not known. */
    public record Person(
            String name,
            @Nullable LocalDate birthDate,
            @Nullable String sex,
            Details details) {
        public Person {
            if (name.codePoints().noneMatch(Character::isLetterOrDigit)) {
                throw new Refusal(Refusal.Reason.MISSING, "name", "name-missing", "Give the patient's name");
            }
            if (name.length() > 400) {
                throw new Refusal(
                        Refusal.Reason.INVALID, "name", "name-too-long", "The name is longer than 400 characters");
            }
        }

        PatientFacts as(Identifier id, Instant now) {
            if (birthDate != null
                    && (birthDate.getYear() < 1880 || birthDate.isAfter(LocalDate.ofInstant(now, ZoneOffset.MAX)))) {
                throw new Refusal(
                        Refusal.Reason.INVALID,
                        "birthDate",
                        "invalid-birth-date",
                        "The birth date must be between 1880 and today");
            }
            return new PatientFacts(id, Change.to(name), Change.to(birthDate), Change.to(sex), details);
        }
    }

    /** Returns the patient's key. An empty ID is made here. */
    public long register(String patientId, Person person) {
        SiteSettings site = sites.current().settings();
        Identifier id = new Identifier(patientId.strip(), site.patientIdIssuer());
        if (patients.keyOf(id).isPresent()) {
            throw new Refusal(
                    Refusal.Reason.DUPLICATE,
                    IdentifierKind.PATIENT_ID.name(),
                    "patient-id-taken",
                    "Patient ID %s is taken",
                    id.value());
        }
        while (id.value().isEmpty() || patients.keyOf(id).isPresent()) {
            id = new Identifier(
                    String.format(
                            Locale.ROOT,
                            "%sP%06d",
                            site.accessionPrefix(),
                            sql.number("select nextval('patient_number')")),
                    id.issuer());
        }
        return patients.register(new Patient(id), person.as(id, clock.instant()))
                .id();
    }

    public void edit(long id, long version, Person person) {
        edit(id, version, person, "");
    }

    /** The reason says why an allergy or an alert is removed. */
    public void edit(long id, long version, Person person, String reason) {
        Patient patient = patients.lock(id);
        if (patient.id() != id || patient.version() != version) {
            throw Refusal.stale("patient");
        }
        // A detail that only comes back as it was shown is no new statement.
        Details shown = views.get(id).details();
        Details changed =
                person.details().only(detail -> !person.details().list(detail).equals(shown.list(detail)));
        patients.update(
                patient, person.as(patient.identifier(), clock.instant()).withDetails(changed));
        List<String> removed = Observation.removedWarnings(shown, changed);
        if (!removed.isEmpty() && !reason.isBlank()) {
            history.note(
                    Event.WARNING_REMOVED,
                    id,
                    null,
                    String.join(", ", removed) + ": " + Refusal.reasonForCorrection(reason));
        }
    }

    /** Adds an allergy, or says more about one that is known. */
    public void recordAllergy(long id, Allergy allergy) {
        if (allergy.allergen().isEmpty()) {
            throw new Refusal(
                    Refusal.Reason.MISSING, "allergen", "allergen-missing", "Say what the patient is allergic to");
        }
        Patient patient = patients.lock(id);
        Details listed = patient.keepingWarnings(
                Details.builder().text(Detail.ALLERGIES, allergy.allergen()).build());
        patients.update(
                patient,
                new PatientFacts(
                        patient.identifier(),
                        Change.keep(),
                        Change.keep(),
                        Change.keep(),
                        listed,
                        Remarks.of(allergy)));
    }

    /** Records a measure, such as an eGFR, as of the time at which it was taken. */
    @Needs(Permission.SCREEN)
    public void recordMeasure(long id, Detail kind, String value, Instant taken) {
        Patient patient = patients.lock(id);
        patients.update(
                patient,
                new PatientFacts(
                        patient.identifier(),
                        Change.keep(),
                        Change.keep(),
                        Change.keep(),
                        Details.builder().text(kind, value).build(),
                        new Remarks(List.of(), List.of(), false, Map.of(kind, taken))));
    }

    @Needs(Permission.MERGE)
    public void merge(long retiredId, long survivorId) {
        patients.lockAll(List.of(retiredId, survivorId));
        merges.merge(
                patients.lock(retiredId).identifier(),
                PatientFacts.onlyId(patients.lock(survivorId).identifier()));
    }
}
