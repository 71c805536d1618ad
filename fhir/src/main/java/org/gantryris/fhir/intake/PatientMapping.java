package org.gantryris.fhir.intake;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Change;
import org.gantryris.common.Code;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Identifier;
import org.gantryris.common.PersonNames;
import org.gantryris.fhir.resources.Statuses;
import org.gantryris.fhir.rest.FhirError;
import org.gantryris.fhir.rest.Span;
import org.gantryris.fhir.rest.Systems;
import org.gantryris.patient.NamedId;
import org.gantryris.patient.PatientFacts;
import org.gantryris.site.Site;
import org.hl7.fhir.r4.model.Address;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.ContactPoint;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.HumanName;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/** What a Patient says. An element that it leaves out keeps what is stored. */
record PatientMapping(Patient patient, Site site) {
    /** HL7 table 0203: account, visit, social security, driving licence and passport numbers. */
    private static final Set<String> NO_RECORD_NUMBER = Set.of("AN", "VN", "SS", "SSN", "DL", "PPN");

    private static final int LONGEST_NAME = 400;

    /** The patient ID first, chosen as in HL7 v2. */
    List<org.hl7.fhir.r4.model.Identifier> identifiers() {
        List<org.hl7.fhir.r4.model.Identifier> all = patient.getIdentifier().stream()
                .filter(each -> each.getValue() != null && !each.getValue().isBlank())
                .sorted(Comparator.<org.hl7.fhir.r4.model.Identifier, Boolean>comparing(
                                each -> each.hasUse() && each.getUse().toCode().equals("old"))
                        .thenComparing(each -> NO_RECORD_NUMBER.contains(Systems.typeOf(each)))
                        .thenComparing(each -> !isOfSite(each))
                        .thenComparing(
                                each -> each.hasUse() && each.getUse().toCode().equals("secondary"))
                        .thenComparing(each -> !Systems.typeOf(each).matches("MRN?|PI")))
                .toList();
        if (all.isEmpty()) {
            throw FhirError.unprocessable("Patient.identifier must give the patient ID");
        }
        return all;
    }

    private boolean isOfSite(org.hl7.fhir.r4.model.Identifier identifier) {
        return identifier.hasSystem()
                && Systems.patientIssuer(identifier.getSystem(), site)
                        .equals(site.settings().patientIdIssuer());
    }

    NamedId named(org.hl7.fhir.r4.model.Identifier identifier) {
        Identifier id =
                new Identifier(identifier.getValue().strip(), Systems.patientIssuer(identifier.getSystem(), site));
        return new NamedId(
                id,
                identifier.hasSystem() && identifier.getSystem().startsWith(Systems.OID)
                        ? Systems.issuer(identifier.getSystem())
                        : "",
                id,
                name(),
                born());
    }

    PatientFacts facts(org.hl7.fhir.r4.model.Identifier chosen, Identifier id) {
        Details.Builder details = Details.builder()
                .codes(
                        Detail.OTHER_IDS,
                        orNull(identifiers().stream()
                                .filter(other -> !other.equalsDeep(chosen)
                                        && !(other.hasUse()
                                                && other.getUse().toCode().equals("old")))
                                .map(other -> new Code(
                                        other.getValue(), Systems.issuer(other.getSystem()), Systems.typeOf(other)))
                                .toList()))
                .list(Detail.PHONES, contacts("phone|sms"))
                .text(
                        Detail.EMAIL,
                        Optional.ofNullable(contacts("email"))
                                .map(all -> all.get(0))
                                .orElse(null))
                .text(
                        Detail.ADDRESS,
                        patient.getAddress().stream()
                                .filter(address -> address.getUse() != Address.AddressUse.OLD)
                                .map(PatientMapping::address)
                                .findFirst()
                                .orElse(null))
                .text(Detail.DECEASED, death());
        String universalId = named(chosen).universalId();
        if (!universalId.isEmpty()) {
            details.text(Detail.ISSUER_UNIVERSAL_ID, universalId).text(Detail.ISSUER_UNIVERSAL_ID_TYPE, "ISO");
        }
        Change<String> sex = patient.getGender() == null
                ? Change.keep()
                : Change.to(
                        Statuses.states(Statuses.GENDERS, patient.getGender().toCode()).stream()
                                .findFirst()
                                .orElse(null));
        return new PatientFacts(
                id,
                name() == null ? Change.keep() : Change.to(name()),
                born() == null ? Change.keep() : Change.to(born()),
                sex,
                details.build());
    }

    /** The official name, and beside it one in ideographs. */
    @Nullable
    String name() {
        List<String> names = patient.getName().stream()
                .filter(name -> name.getUse() != HumanName.NameUse.OLD)
                .sorted(Comparator.comparing((HumanName name) -> name.getUse() != HumanName.NameUse.OFFICIAL)
                        .thenComparing(name -> name.hasUse() && name.getUse() != HumanName.NameUse.USUAL))
                .map(PatientMapping::name)
                .filter(name -> !name.isEmpty())
                .toList();
        Map<Boolean, List<String>> byScript = names.stream()
                .collect(Collectors.partitioningBy(name -> name.codePoints().anyMatch(Character::isIdeographic)));
        String name = Stream.of(false, true)
                .flatMap(ideographs ->
                        requireNonNull(byScript.get(ideographs)).stream().limit(1))
                .collect(Collectors.joining("="));
        if (name.length() > LONGEST_NAME) {
            throw FhirError.unprocessable("Patient.name is longer than " + LONGEST_NAME + " characters");
        }
        return name.isEmpty() ? null : name;
    }

    static String name(HumanName name) {
        List<String> given = texts(name.getGiven());
        return !name.hasFamily() && given.isEmpty()
                ? PersonNames.of(requireNonNullElse(name.getText(), "").split(",", 2))
                : PersonNames.of(
                        requireNonNullElse(name.getFamily(), ""),
                        given.isEmpty() ? "" : given.get(0),
                        given.stream().skip(1).collect(Collectors.joining(" ")),
                        String.join(" ", texts(name.getPrefix())),
                        String.join(" ", texts(name.getSuffix())));
    }

    /** A year or a month alone is no birth date that a scanner could be given. */
    @Nullable
    LocalDate born() {
        String day = requireNonNullElse(patient.getBirthDateElement().getValueAsString(), "");
        return day.length() < "2030-01-31".length()
                ? null
                : requireNonNull(Span.of(day, site.zone()).from()).toLocalDate();
    }

    private @Nullable String death() {
        if (patient.getDeceased() instanceof DateTimeType time && time.hasValue()) {
            return time.getValueAsString().length() < "2030-01-31".length()
                    ? "date unknown"
                    : time.getValueAsString().replaceFirst("T.*", "");
        }
        return patient.getDeceased() instanceof BooleanType dead && dead.hasValue()
                ? (dead.booleanValue() ? "date unknown" : "")
                : null;
    }

    private @Nullable List<String> contacts(String systems) {
        return orNull(patient.getTelecom().stream()
                .filter(contact -> contact.getSystem() != null
                        && contact.getSystem().toCode().matches(systems)
                        && contact.getUse() != ContactPoint.ContactPointUse.OLD)
                .flatMap(contact -> Stream.ofNullable(contact.getValue()))
                .toList());
    }

    private static String address(Address address) {
        return address.getText() != null
                ? address.getText()
                : Stream.concat(
                                texts(address.getLine()).stream(),
                                Stream.of(
                                        address.getCity(),
                                        address.getState(),
                                        address.getPostalCode(),
                                        address.getCountry()))
                        .filter(Objects::nonNull)
                        .collect(Collectors.joining(", "));
    }

    private static List<String> texts(List<StringType> values) {
        return values.stream()
                .flatMap(value -> Stream.ofNullable(value.getValue()))
                .toList();
    }

    static <T> @Nullable List<T> orNull(List<T> values) {
        return values.isEmpty() ? null : values;
    }
}
