package org.gantryris.fhir;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Permission;
import org.gantryris.common.Refusal;
import org.gantryris.fhir.intake.FhirIntake;
import org.gantryris.fhir.intake.Written;
import org.gantryris.fhir.resources.Resources;
import org.gantryris.fhir.rest.Caller;
import org.gantryris.fhir.rest.FhirError;
import org.gantryris.fhir.rest.FhirRequest;
import org.gantryris.fhir.rest.FhirResponse;
import org.gantryris.fhir.rest.Format;
import org.gantryris.fhir.rest.Ids;
import org.gantryris.fhir.rest.Names;
import org.gantryris.fhir.rest.Query;
import org.gantryris.fhir.search.Searchable;
import org.gantryris.fhir.search.Searches;
import org.gantryris.fhir.subscriptions.Subscriptions;
import org.gantryris.report.ReportPdfs;
import org.gantryris.report.ReportViews;
import org.gantryris.site.SiteStore;
import org.hl7.fhir.r4.model.Binary;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.DiagnosticReport;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Resource;

/** FHIR's RESTful interactions. It knows nothing of HTTP's transport or of logins. */
@ApplicationScoped
public class FhirServer {
    @Inject
    private SiteStore sites;

    @Inject
    private CurrentUser user;

    @Inject
    private Searches searches;

    @Inject
    private Resources resources;

    @Inject
    private Names names;

    @Inject
    private FhirIntake intake;

    @Inject
    private Subscriptions subscriptions;

    @Inject
    private ReportPdfs pdfs;

    @Inject
    private ReportViews reports;

    @Inject
    private Clock clock;

    /** Throws what is no refusal, such as the loss of the database. */
    public FhirResponse handle(FhirRequest request) {
        try {
            return route(request, new Caller(user.name(), request.base(), sites.current()));
        } catch (FhirError e) {
            return refuse(e.status(), e.getMessage(), request);
        } catch (Refusal e) {
            return refuse(
                    e.reason() == Refusal.Reason.UNKNOWN ? 404 : FhirError.of(e).status(), e.getMessage(), request);
        }
    }

    public static FhirResponse refuse(int status, String reason, FhirRequest request) {
        return new Answer(status, Map.of(), FhirError.outcome(status, reason)).encoded(request);
    }

    private FhirResponse route(FhirRequest request, Caller caller) {
        List<String> path = request.segments();
        String type = path.isEmpty() ? "" : path.get(0);
        boolean reads = request.method().equals("GET");
        if (reads && type.equals("Binary") && path.size() == 2) {
            return binary(path.get(1), request);
        }
        if (Format.wanted(request).isEmpty()) {
            throw new FhirError(406, "Gantry answers in application/fhir+json or application/fhir+xml");
        }
        if (reads && request.path().equals("metadata")) {
            return Answer.of(Capabilities.of(
                            request.base(), caller.site().day(clock.instant()).toString()))
                    .encoded(request);
        }
        user.require(Permission.VIEW);
        if (type.equals("Subscription")) {
            return subscription(request, caller).encoded(request);
        }
        if (request.method().equals("POST") && request.path().equals(type + "/_search")) {
            return search(type, request.query() + "&" + request.body(), request, caller)
                    .encoded(request);
        }
        if (reads) {
            return (path.size() == 1 ? search(type, request.query(), request, caller) : read(request, caller))
                    .encoded(request);
        }
        if (!request.method().matches("POST|PUT")
                || !(type.isEmpty()
                        || Capabilities.WRITTEN.contains(Searchable.of(type).type()))) {
            throw new FhirError(
                    405,
                    "Patient, ServiceRequest and Appointment take POST and PUT; nothing else is written, and nothing is deleted or patched");
        }
        return write(request, caller).encoded(request);
    }

    private Answer search(String type, String query, FhirRequest request, Caller caller) {
        return Answer.of(searches.search(
                type,
                Query.of(query),
                request.query().contains("_format=")
                        ? Format.wanted(request).orElseThrow().mediaType()
                        : "",
                caller));
    }

    /** Of earlier versions only the history is kept, not the resource. */
    private Answer read(FhirRequest request, Caller caller) {
        List<String> path = request.segments();
        boolean namesVersion = path.size() == 4 && path.get(2).equals("_history");
        if (path.size() != 2 && !namesVersion) {
            throw FhirError.notFound("such route");
        }
        if (!Query.of(request.query()).parameters().isEmpty()) {
            throw new FhirError(400, "A read takes no parameter but _format and _pretty");
        }
        Resource resource = searches.read(path.get(0), path.get(1), caller)
                .filter(found ->
                        !namesVersion || path.get(3).equals(found.getMeta().getVersionId()))
                .orElseThrow(() -> FhirError.notFound(request.path()));
        if (resource instanceof DiagnosticReport report) {
            report.getPresentedForm()
                    .forEach(form -> form.setData(pdf(form.getUrl().replaceFirst(".*/", "")))
                            .setSize(form.getData().length));
        }
        return Answer.of(names.asKnownTo(caller, List.of(resource)).get(0));
    }

    private byte[] pdf(String id) {
        String[] parts = id.split("\\.", 2);
        long procedure = Ids.key(parts[0])
                .filter(key -> parts.length == 2 && parts[1].matches("\\d{1,9}"))
                .orElseThrow(() -> FhirError.notFound("Binary/" + id));
        if (reports.standing(procedure).isEmpty()) {
            throw FhirError.notFound("report that stands for Binary/" + id);
        }
        return pdfs.of(procedure, Integer.parseInt(parts[1])).value();
    }

    /** As the file itself, unless a FHIR type is asked for by name. */
    private FhirResponse binary(String id, FhirRequest request) {
        byte[] pdf = pdf(id);
        if (!request.header("Accept").contains("fhir") && !request.query().contains("_format=")) {
            return new FhirResponse(
                    200,
                    Map.of(
                            FhirRequest.CONTENT_TYPE,
                            "application/pdf",
                            "Content-Disposition",
                            "attachment; filename=report.pdf"),
                    ByteBuffer.wrap(pdf));
        }
        return Answer.of(new Binary()
                        .setContentType("application/pdf")
                        .setData(pdf)
                        .setIdElement(new IdType(id)))
                .encoded(request);
    }

    private Answer write(FhirRequest request, Caller caller) {
        FhirIntake.Taken taken = intake.receive(request, caller);
        if (!request.path().isEmpty()) {
            return Answer.written(
                    stored(taken.written().get(0), caller),
                    taken.written().get(0).created(),
                    taken.warnings(),
                    request);
        }
        Bundle bundle = new Bundle().setType(Bundle.BundleType.TRANSACTIONRESPONSE);
        for (Written written : taken.written()) {
            Bundle.BundleEntryComponent entry = bundle.addEntry();
            Bundle.BundleEntryResponseComponent response =
                    entry.getResponse().setStatus(written.created() ? "201 Created" : "200 OK");
            if (written.key() == 0) {
                response.setOutcome(FhirError.outcome(
                        200, "The " + written.type() + " is not kept; only a requester's name is read from it"));
                continue;
            }
            Resource resource = stored(written, caller);
            response.setLocation(Answer.location(resource))
                    .setEtag(Answer.versionOf(resource).get("ETag"))
                    .setOutcome(taken.warnings().isEmpty() ? null : FhirError.outcome(200, taken.warnings()));
            if (!request.header("Prefer").contains("return=minimal")) {
                entry.setFullUrl(caller.base() + "/" + Names.path(resource)).setResource(resource);
            }
        }
        return Answer.of(bundle);
    }

    private Resource stored(Written written, Caller caller) {
        return names.asKnownTo(caller, resources.of(written.type(), List.of(written.key()), caller))
                .get(0);
    }

    private Answer subscription(FhirRequest request, Caller caller) {
        List<String> path = request.segments();
        return switch (request.method() + " " + path.size()) {
            case "GET 1" -> Answer.of(subscriptions.search(Query.of(request.query()), caller));
            case "GET 2" -> Answer.of(subscriptions.read(path.get(1), caller));
            case "POST 1", "PUT 2" -> {
                Written saved = subscriptions.save(path.size() == 1 ? null : path.get(1), request, caller);
                yield Answer.written(subscriptions.read(Ids.of(saved.key()), caller), saved.created(), "", request);
            }
            case "DELETE 2" -> {
                subscriptions.delete(path.get(1));
                yield new Answer(204, Map.of(), null);
            }
            default -> throw new FhirError(405, "A Subscription is searched, read, created, updated or deleted");
        };
    }
}
