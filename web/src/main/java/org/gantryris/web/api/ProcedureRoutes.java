package org.gantryris.web.api;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.StepViews;
import org.jspecify.annotations.Nullable;

/** Requested procedures with their steps. */
@Path("procedures")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class ProcedureRoutes {
    @Inject
    private StepViews steps;

    @GET
    public List<ProcedureJson> listProcedures(
            @QueryParam("accession") @Nullable String accession,
            @QueryParam("studyInstanceUid") @Nullable String studyUid,
            @QueryParam("patientId") @Nullable String patientId,
            @QueryParam("status") @Nullable ProcedureStatus status,
            @BeanParam Paging paging) {
        return steps.procedures(new StepViews.Filter(accession, studyUid, patientId, status), paging.page()).stream()
                .map(ProcedureJson::of)
                .toList();
    }

    @GET
    @Path("{id}")
    public ProcedureJson getProcedure(@PathParam("id") long id) {
        return ProcedureJson.of(steps.procedure(id));
    }
}
