package org.gantryris.web.api;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import org.gantryris.common.Refusal;
import org.gantryris.dicom.services.DicomCalls;
import org.gantryris.dicom.services.worklist.WorklistQueries;
import org.gantryris.site.Callers;
import org.gantryris.site.DicomPeer;
import org.gantryris.worklist.QueryLog;
import org.jspecify.annotations.Nullable;

/** DICOM callers, their queries, and why a step is not in an answer. */
@Path("devices")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class DeviceRoutes {
    @Inject
    private Callers callers;

    @Inject
    private QueryLog queries;

    @Inject
    private WorklistQueries worklist;

    @Inject
    private DicomCalls calls;

    public record Echo(long milliseconds) {}

    public record Admission(@Nullable String role) {}

    public record QueryJson(long id, Instant at, String keys, int matches, String failure) {}

    /** No exclusion means that the query, asked now, returns the step. */
    public record Explanation(List<String> exclusions) {}

    @GET
    public List<Callers.Caller> listDevices() {
        return callers.list();
    }

    @PUT
    @Path("{aeTitle}/admission")
    public void admitDevice(@PathParam("aeTitle") String aeTitle, @Nullable Admission admission) {
        String role = admission == null ? null : admission.role();
        callers.admit(
                aeTitle,
                role == null ? DicomPeer.Role.MODALITY : Parameters.choice("role", DicomPeer.Role.class, role));
    }

    @GET
    @Path("{aeTitle}/queries")
    public List<QueryJson> listQueries(@PathParam("aeTitle") String aeTitle) {
        return queries.recent(aeTitle).stream()
                .map(query -> new QueryJson(query.id(), query.at(), query.summary(), query.matches(), query.failure()))
                .toList();
    }

    @GET
    @Path("{aeTitle}/queries/{id}/steps/{stepId}")
    public Explanation explainQuery(
            @PathParam("aeTitle") String aeTitle, @PathParam("id") long id, @PathParam("stepId") long stepId) {
        if (!queries.get(id).caller().equals(aeTitle)) {
            throw Refusal.unknown("unknown-query", "query %s of %s", id, aeTitle);
        }
        return new Explanation(worklist.exclusions(id, stepId));
    }

    @POST
    @Path("{aeTitle}/echo")
    public Echo echoDevice(@PathParam("aeTitle") String aeTitle) {
        return new Echo(calls.echo(aeTitle).toMillis());
    }
}
