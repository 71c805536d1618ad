package org.gantryris.fhir;

import java.util.List;
import java.util.stream.Stream;
import org.gantryris.fhir.rest.Format;
import org.gantryris.fhir.search.SearchParameter;
import org.gantryris.fhir.search.Searchable;
import org.gantryris.fhir.subscriptions.Subscriptions;
import org.hl7.fhir.r4.model.CapabilityStatement;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Enumerations;

/** The CapabilityStatement, from the tables that the server itself reads. */
final class Capabilities {
    static final List<String> WRITTEN = List.of("Patient", "ServiceRequest", "Appointment");

    private Capabilities() {}

    static CapabilityStatement of(String base, String date) {
        CapabilityStatement statement = new CapabilityStatement()
                .setName("Gantry")
                .setStatus(Enumerations.PublicationStatus.ACTIVE)
                .setDateElement(new DateTimeType(date))
                .setKind(CapabilityStatement.CapabilityStatementKind.INSTANCE)
                .setFhirVersion(Enumerations.FHIRVersion._4_0_1);
        Stream.of(Format.values()).forEach(format -> statement.addFormat(format.mediaType()));
        statement.getSoftware().setName("Gantry");
        statement
                .getImplementation()
                .setDescription("Gantry, a radiology information system")
                .setUrl(base);
        CapabilityStatement.CapabilityStatementRestComponent rest =
                statement.addRest().setMode(CapabilityStatement.RestfulCapabilityMode.SERVER);
        rest.getSecurity()
                .setDescription("HTTP Basic with a user's name and password, or that user's token as Bearer")
                .addService(new CodeableConcept(
                        new Coding("http://terminology.hl7.org/CodeSystem/restful-security-service", "Basic", null)));
        rest.addInteraction().setCode(CapabilityStatement.SystemRestfulInteraction.TRANSACTION);
        Searchable.ALL.forEach(type -> describe(
                type,
                offer(
                        rest,
                        type.type(),
                        WRITTEN.contains(type.type()) ? "read search-type create update" : "read search-type")));
        offer(rest, "Binary", "read");
        offer(rest, "Subscription", "read search-type create update delete")
                .setDocumentation("By rest-hook, for " + String.join(", ", Subscriptions.TYPES))
                .addSearchParam()
                .setName("status")
                .setType(Enumerations.SearchParamType.TOKEN);
        return statement;
    }

    private static CapabilityStatement.CapabilityStatementRestResourceComponent offer(
            CapabilityStatement.CapabilityStatementRestComponent rest, String type, String interactions) {
        CapabilityStatement.CapabilityStatementRestResourceComponent resource =
                rest.addResource().setType(type);
        Stream.of(interactions.split(" "))
                .forEach(code ->
                        resource.addInteraction().setCode(CapabilityStatement.TypeRestfulInteraction.fromCode(code)));
        return resource;
    }

    private static void describe(
            Searchable type, CapabilityStatement.CapabilityStatementRestResourceComponent resource) {
        if (WRITTEN.contains(type.type())) {
            resource.setConditionalCreate(true)
                    .setConditionalUpdate(true)
                    .setUpdateCreate(true)
                    .setReadHistory(false)
                    .setVersioning(CapabilityStatement.ResourceVersionPolicy.VERSIONEDUPDATE);
        }
        for (SearchParameter parameter : type.parameters()) {
            resource.addSearchParam()
                    .setName(parameter.name())
                    .setType(Enumerations.SearchParamType.fromCode(parameter.type()));
            if (!parameter.target().isEmpty()) {
                resource.addSearchInclude(type.type() + ":" + parameter.name());
            }
        }
        Searchable.ALL.stream()
                .filter(source -> source.listing() != null)
                .forEach(source -> source.parameters().stream()
                        .filter(parameter -> parameter.target().contains(type.type()))
                        .forEach(parameter -> resource.addSearchRevInclude(source.type() + ":" + parameter.name())));
    }
}
