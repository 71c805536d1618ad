package org.gantryris.fhir.intake;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.gantryris.common.Change;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Identifier;
import org.gantryris.fhir.resources.Resources;
import org.gantryris.fhir.rest.Caller;
import org.gantryris.fhir.rest.FhirError;
import org.gantryris.inbox.Precedence;
import org.gantryris.patient.PatientFacts;
import org.gantryris.patient.PatientIds;
import org.gantryris.patient.PatientIntake;
import org.gantryris.patient.Patients;
import org.gantryris.store.Records;
import org.hl7.fhir.r4.model.Patient;
import org.jspecify.annotations.Nullable;

/** Registers and updates patients. */
@ApplicationScoped
public class PatientWrites {
    @Inject
    private Patients patients;

    @Inject
    private PatientIds ids;

    @Inject
    private PatientIntake intake;

    @Inject
    private Resources resources;

    @Inject
    private Precedence precedence;

    @Inject
    private Records records;

    /** The target is the record that the URL or the condition names. */
    Written write(Patient resource, @Nullable Long target, Caller caller) {
        return record(resource, target, PatientIntake.Authority.REGISTRATION, caller);
    }

    /** A create, or a patient that comes with an order, means the person whom it describes: under another's ID it is held, and renames nobody. */
    void requireSamePerson(Patient resource, @Nullable Long target, Caller caller) {
        PatientMapping mapping = new PatientMapping(resource, caller.site());
        if (patients.keyOf(ids.resolve(mapping.named(chosen(mapping, target)))).isPresent()) {
            record(resource, target, PatientIntake.Authority.ORDER, caller);
        }
    }

    /** One that an order only contains has no more say than the patient of an HL7 order. */
    long ofOrder(Patient contained, Caller caller) {
        return record(contained, null, PatientIntake.Authority.ORDER, caller).key();
    }

    private Written record(Patient resource, @Nullable Long target, PatientIntake.Authority authority, Caller caller) {
        PatientMapping mapping = new PatientMapping(resource, caller.site());
        org.hl7.fhir.r4.model.Identifier chosen = chosen(mapping, target);
        Identifier id = ids.resolve(mapping.named(chosen));
        Long known = patients.keyOf(id).orElse(null);
        if (resource.getLink().stream().anyMatch(link -> link.getType() == Patient.LinkType.REPLACEDBY)) {
            throw FhirError.unprocessable(
                    "A Patient's link merges nothing here; merge the two by ADT^A40, in the API or on the patient's page");
        }
        if (resource.hasBirthDate() && mapping.born() == null) {
            precedence.warn("The birth date has no day, so it was left out");
        }
        PatientFacts facts = mapping.facts(chosen, id);
        long key = intake.record(known == null ? facts : onlyNews(facts, known, caller), authority)
                .id();
        records.flush();
        return new Written("Patient", key, known == null);
    }

    /** An update must name its patient, so that a wrong URL cannot give one person another's name. */
    private org.hl7.fhir.r4.model.Identifier chosen(PatientMapping mapping, @Nullable Long target) {
        List<org.hl7.fhir.r4.model.Identifier> given = mapping.identifiers();
        Function<org.hl7.fhir.r4.model.Identifier, Optional<Long>> owner =
                each -> patients.keyOf(ids.resolve(mapping.named(each)));
        Optional<Long> ofFirst = owner.apply(given.get(0));
        if (target == null) {
            // A patient who came under a national number first stays one when the hospital's number is added.
            return ofFirst.isPresent()
                    ? given.get(0)
                    : given.stream()
                            .filter(each ->
                                    each.hasSystem() && owner.apply(each).isPresent())
                            .findFirst()
                            .orElse(given.get(0));
        }
        Optional<Long> meant = Optional.of(patients.lock(target).id());
        if (ofFirst.isPresent() && !ofFirst.equals(meant)) {
            throw new FhirError(409, "The identifier " + given.get(0).getValue() + " is another patient's");
        }
        return given.stream()
                .filter(each -> owner.apply(each).equals(meant))
                .findFirst()
                .orElseThrow(() -> new FhirError(
                        409, "Patient.identifier lacks this patient's ID; an ID is changed by ADT^A47 or a merge"));
    }

    /** A resource holds less than the record, so what only comes back as it was read is no statement. */
    private PatientFacts onlyNews(PatientFacts facts, long key, Caller caller) {
        String storedName = patients.lock(key).name();
        PatientMapping shown = new PatientMapping(
                (Patient) resources.of("Patient", List.of(key), caller).get(0), caller.site());
        PatientFacts before = shown.facts(shown.identifiers().get(0), facts.id());
        return new PatientFacts(
                facts.id(),
                facts.name().given() && facts.name().equals(before.name()) ? Change.to(storedName) : facts.name(),
                facts.birthDate(),
                facts.sex(),
                facts.details()
                        .only(detail -> detail.name().startsWith("ISSUER")
                                || !values(facts.details(), detail).equals(values(before.details(), detail))));
    }

    /** Empty where it says nothing. */
    static Optional<List<String>> values(Details details, Detail detail) {
        return Optional.of(
                        detail.kind() == Detail.Kind.CODES
                                ? details.codes(detail).stream()
                                        .map(code -> code.value() + "|" + code.scheme())
                                        .toList()
                                : details.list(detail))
                .filter(given -> details.given().contains(detail));
    }
}
