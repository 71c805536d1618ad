package org.gantryris.fhir.resources;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Identifier;
import org.gantryris.common.PersonNames;
import org.gantryris.fhir.rest.Ids;
import org.gantryris.fhir.rest.Systems;
import org.gantryris.patient.PatientView;
import org.gantryris.search.Finder;
import org.gantryris.site.Site;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.ContactPoint;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.DateType;
import org.hl7.fhir.r4.model.Enumerations;
import org.hl7.fhir.r4.model.HumanName;
import org.hl7.fhir.r4.model.Patient;

/** A patient as a Patient. */
final class PatientResource {
    private PatientResource() {}

    static Patient of(Finder.PatientRecord record, Site site) {
        PatientView view = record.patient();
        Details details = view.details();
        Patient patient = Elements.identified(new Patient(), view.id(), record.version(), site)
                .setActive(record.survivor() == null);
        patient.addIdentifier(identifier("MR", view.identifier(), details.text(Detail.ISSUER_UNIVERSAL_ID), site));
        record.formerIds()
                .forEach(former -> patient.addIdentifier(
                        identifier("MR", former, "", site).setUse(org.hl7.fhir.r4.model.Identifier.IdentifierUse.OLD)));
        details.codes(Detail.OTHER_IDS)
                .forEach(other ->
                        patient.addIdentifier(Systems.identifier("", Systems.ofIssuer(other.scheme()), other.value())
                                .setUse(org.hl7.fhir.r4.model.Identifier.IdentifierUse.SECONDARY)));
        Stream.of(view.name().split("="))
                .filter(writing -> !writing.isEmpty())
                .forEach(writing -> patient.addName(name(writing)));
        patient.setGender(Enumerations.AdministrativeGender.fromCode(
                view.sex() == null ? "unknown" : Statuses.GENDERS.get(view.sex())));
        if (view.birthDate() != null) {
            patient.setBirthDateElement(new DateType(view.birthDate().toString()));
        }
        details.list(Detail.PHONES)
                .forEach(phone -> patient.addTelecom()
                        .setSystem(ContactPoint.ContactPointSystem.PHONE)
                        .setValue(phone));
        details.list(Detail.EMAIL)
                .forEach(mail -> patient.addTelecom()
                        .setSystem(ContactPoint.ContactPointSystem.EMAIL)
                        .setValue(mail));
        details.list(Detail.ADDRESS).forEach(address -> patient.addAddress().setText(address));
        details.list(Detail.DECEASED)
                .forEach(day -> patient.setDeceased(isDay(day) ? new DateTimeType(day) : new BooleanType(true)));
        if (record.survivor() != null) {
            patient.addLink().setType(Patient.LinkType.REPLACEDBY).setOther(Ids.to("Patient", record.survivor()));
        }
        record.retired()
                .forEach(key ->
                        patient.addLink().setType(Patient.LinkType.REPLACES).setOther(Ids.to("Patient", key)));
        return patient;
    }

    private static boolean isDay(String text) {
        try {
            return LocalDate.parse(text).getYear() > 0;
        } catch (DateTimeException e) {
            return false;
        }
    }

    private static org.hl7.fhir.r4.model.Identifier identifier(
            String type, Identifier id, String universalId, Site site) {
        return Systems.identifier(type, Systems.ofPatientIssuer(id.issuer(), universalId, site), id.value());
    }

    private static HumanName name(String writing) {
        HumanName name = new HumanName().setUse(HumanName.NameUse.OFFICIAL).setFamily(PersonNames.part(writing, 0));
        List<Consumer<String>> parts = List.of(name::addGiven, name::addGiven, name::addPrefix, name::addSuffix);
        for (int i = 0; i < parts.size(); i++) {
            Optional.of(PersonNames.part(writing, i + 1))
                    .filter(part -> !part.isEmpty())
                    .ifPresent(parts.get(i));
        }
        return name;
    }
}
