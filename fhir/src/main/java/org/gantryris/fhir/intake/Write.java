package org.gantryris.fhir.intake;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.gantryris.fhir.rest.FhirError;
import org.gantryris.fhir.rest.FhirRequest;
import org.gantryris.fhir.rest.Format;
import org.gantryris.fhir.rest.Names;
import org.gantryris.fhir.rest.Query;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;

/**
 * One create or update: a request of its own, or an entry of a transaction.
 *
 * @param id from the URL, or empty
 * @param condition of a conditional create or update, or empty
 */
record Write(boolean isUpdate, String id, String condition, String ifMatch, String fullUrl, Resource resource) {
    static final int MOST_ENTRIES = 200;

    /** In the order in which they are applied. The first four are only read for what refers to them. */
    static final List<String> TYPES = List.of(
            "Practitioner",
            "PractitionerRole",
            "Organization",
            "Encounter",
            "Patient",
            "ServiceRequest",
            "Appointment");

    static List<Write> of(FhirRequest request, Resource body) {
        if (!request.path().isEmpty()) {
            return List.of(of(
                    request.method(),
                    request.path() + "?" + request.query(),
                    request.header(FhirRequest.IF_NONE_EXIST),
                    request.header(FhirRequest.IF_MATCH),
                    "",
                    body));
        }
        if (!(body instanceof Bundle bundle) || bundle.getType() != Bundle.BundleType.TRANSACTION) {
            throw new FhirError(400, "The base takes a Bundle of type transaction");
        }
        if (bundle.getEntry().size() > MOST_ENTRIES) {
            throw new FhirError(413, "A Bundle has at most " + MOST_ENTRIES + " entries");
        }
        List<String> urls = bundle.getEntry().stream()
                .filter(Bundle.BundleEntryComponent::hasFullUrl)
                .map(Bundle.BundleEntryComponent::getFullUrl)
                .toList();
        if (Set.copyOf(urls).size() < urls.size()) {
            throw new FhirError(400, "Two entries have the same fullUrl");
        }
        return bundle.getEntry().stream()
                .map(entry -> of(entry, request.base()))
                .toList();
    }

    private static Write of(Bundle.BundleEntryComponent entry, String base) {
        Bundle.BundleEntryRequestComponent request = entry.getRequest();
        if (entry.getResource() == null || !request.hasMethod() || !request.hasUrl()) {
            throw new FhirError(
                    400, "Each entry needs a resource, and a request with the method POST or PUT and a URL");
        }
        // The parser links entries to each other, and writing one out would then make the other a contained resource.
        Format.within(entry.getResource(), Reference.class).stream()
                .filter(reference ->
                        reference.hasReference() && !reference.getReference().startsWith("#"))
                .forEach(reference -> reference.setResource(null));
        return of(
                request.getMethod().toCode(),
                request.getUrl().replaceFirst("^(" + Pattern.quote(base) + ")?/", ""),
                requireNonNullElse(request.getIfNoneExist(), ""),
                requireNonNullElse(request.getIfMatch(), ""),
                requireNonNullElse(entry.getFullUrl(), ""),
                entry.getResource());
    }

    private static Write of(
            String method, String url, String ifNoneExist, String ifMatch, String fullUrl, Resource resource) {
        String[] parts = url.split("\\?", 2);
        String[] path = parts[0].split("/", 2);
        String id = path.length == 2 ? path[1] : "";
        String query = parts.length == 2 ? Query.of(parts[1]).encoded() : "";
        if (!path[0].equals(resource.fhirType())) {
            throw new FhirError(400, "The URL is for " + path[0] + ", but the resource is " + resource.fhirType());
        }
        if (!TYPES.contains(path[0])) {
            throw FhirError.unprocessable(
                    "Gantry takes no " + path[0] + "; it takes Patient, ServiceRequest and Appointment");
        }
        boolean wellFormed = method.equals("POST")
                ? id.isEmpty() && query.isEmpty()
                : method.equals("PUT") && id.isEmpty() != query.isEmpty();
        if (!wellFormed) {
            throw new FhirError(400, "A write is POST Type, PUT Type/id or PUT Type?condition");
        }
        if (!id.isEmpty() && !id.equals(resource.getIdPart())) {
            throw new FhirError(400, "The resource's id must be that of the URL, " + id);
        }
        requireUnderstood(resource);
        return new Write(
                method.equals("PUT"), id, method.equals("PUT") ? query : ifNoneExist, ifMatch, fullUrl, resource);
    }

    /** Either may turn the meaning round. */
    private static void requireUnderstood(Resource resource) {
        boolean modified = (resource instanceof DomainResource domain && domain.hasModifierExtension())
                || Format.within(resource, org.hl7.fhir.r4.model.BackboneElement.class).stream()
                        .anyMatch(element -> element.hasModifierExtension());
        if (modified || resource.hasImplicitRules()) {
            throw FhirError.unprocessable("Gantry understands no modifierExtension and no implicitRules");
        }
        if (resource instanceof DomainResource domain) {
            domain.getContained().forEach(Write::requireUnderstood);
        }
    }

    String type() {
        return resource.fhirType();
    }

    boolean isOnlyContext() {
        return TYPES.indexOf(type()) < TYPES.indexOf("Patient");
    }

    /** Whether a reference within the same transaction means this entry. */
    boolean isCalled(String reference) {
        return reference.equals(fullUrl)
                || (reference.matches("[A-Za-z]+/[^/]+")
                        && (fullUrl.endsWith("/" + reference) || reference.equals(Names.path(resource))));
    }
}
