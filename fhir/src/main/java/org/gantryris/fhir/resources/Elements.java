package org.gantryris.fhir.resources;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import org.gantryris.common.Code;
import org.gantryris.common.Detail;
import org.gantryris.fhir.rest.Ids;
import org.gantryris.fhir.rest.Span;
import org.gantryris.fhir.rest.Systems;
import org.gantryris.order.StepView;
import org.gantryris.search.Finder;
import org.gantryris.site.Site;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.InstantType;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** What several resources have in common. */
final class Elements {
    private Elements() {}

    static <T extends Resource> T identified(T resource, long key, Finder.Version version, Site site) {
        resource.setId(Ids.of(key));
        resource.getMeta()
                .setVersionId(String.valueOf(version.number()))
                .getLastUpdatedElement()
                .setValueAsString(Span.text(version.at(), site.zone()));
        return resource;
    }

    static Reference patient(StepView step) {
        return Ids.to("Patient", step.patient().id()).setDisplay(step.patient().displayName());
    }

    static Reference request(StepView step) {
        return Ids.to("ServiceRequest", step.procedure().id()).setIdentifier(accessionNumber(step.procedure()));
    }

    static org.hl7.fhir.r4.model.Identifier accessionNumber(StepView.Procedure procedure) {
        return Systems.identifier(
                "ACSN",
                requireNonNullElse(
                        Systems.ofIssuer(procedure.details().text(Detail.ACCESSION_ISSUER)), Systems.ACCESSION),
                procedure.accessionNumber());
    }

    /** The text is the site's wording, which need not be the code system's. */
    static CodeableConcept concept(Code code) {
        CodeableConcept concept = new CodeableConcept().setText(code.text().isEmpty() ? "Unnamed exam" : code.text());
        return code.value().isEmpty()
                ? concept
                : concept.addCoding(
                        new Coding(Systems.ofScheme(code.scheme()), code.value().replaceAll("\\s+", " "), null));
    }

    static DateTimeType time(@Nullable Instant time, Site site) {
        return new DateTimeType(Span.text(time, site.zone()));
    }

    static InstantType instant(@Nullable Instant time, Site site) {
        return time == null ? new InstantType() : new InstantType(Span.text(time, site.zone()));
    }

    static Reference location(String aeTitle, Site site) {
        return site.station(aeTitle).isEmpty()
                ? new Reference().setDisplay(aeTitle)
                : new Reference("Location/" + Ids.ofName(aeTitle)).setDisplay(site.stationName(aeTitle));
    }
}
