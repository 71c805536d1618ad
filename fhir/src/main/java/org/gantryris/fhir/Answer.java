package org.gantryris.fhir;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Map;
import org.gantryris.fhir.rest.FhirError;
import org.gantryris.fhir.rest.FhirRequest;
import org.gantryris.fhir.rest.FhirResponse;
import org.gantryris.fhir.rest.Format;
import org.gantryris.fhir.rest.Names;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** A resource with its status and headers, before it is encoded. */
record Answer(
        int status, Map<String, String> headers, @Nullable Resource resource) {
    static Answer of(Resource resource) {
        return new Answer(200, versionOf(resource), resource);
    }

    static Map<String, String> versionOf(Resource resource) {
        return !resource.getMeta().hasVersionId()
                ? Map.of()
                : Map.of(
                        "ETag",
                        "W/\"" + resource.getMeta().getVersionId() + "\"",
                        "Last-Modified",
                        DateTimeFormatter.RFC_1123_DATE_TIME.format(
                                resource.getMeta().getLastUpdated().toInstant().atOffset(ZoneOffset.UTC)));
    }

    static String location(Resource resource) {
        return Names.path(resource)
                + (resource.getMeta().hasVersionId()
                        ? "/_history/" + resource.getMeta().getVersionId()
                        : "");
    }

    /** As the request's Prefer asks. */
    static Answer written(Resource resource, boolean created, String warnings, FhirRequest request) {
        Map<String, String> headers = new HashMap<>(versionOf(resource));
        headers.put("Location", request.base() + "/" + location(resource));
        String prefer = request.header("Prefer");
        return new Answer(
                created ? 201 : 200,
                headers,
                prefer.contains("return=minimal")
                        ? null
                        : prefer.contains("return=OperationOutcome")
                                ? FhirError.outcome(200, warnings.isEmpty() ? "Taken" : warnings)
                                : resource);
    }

    FhirResponse encoded(FhirRequest request) {
        Format format = Format.wanted(request).orElse(Format.JSON);
        Map<String, String> all = new HashMap<>(headers);
        if (resource != null) {
            all.put(FhirRequest.CONTENT_TYPE, format.mediaType() + ";charset=UTF-8");
        }
        return new FhirResponse(
                status,
                all,
                UTF_8.encode(
                        resource == null
                                ? ""
                                : format.write(resource, request.query().contains("_pretty=true"))));
    }
}
