package org.gantryris.web.api;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.inbox.Replay;
import org.jspecify.annotations.Nullable;

/** What a person has to look at. */
@Path("exceptions")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class ExceptionRoutes {
    @Inject
    private ExceptionCases cases;

    @Inject
    private Replay replay;

    @GET
    public List<ExceptionCase> listExceptions(
            @QueryParam("procedure") @Nullable Long procedure,
            @QueryParam("patient") @Nullable Long patient,
            @QueryParam("severity") ExceptionCase.@Nullable Severity severity,
            @BeanParam Paging paging) {
        return cases.open(new ExceptionCases.Filter(procedure, patient, severity), paging.page());
    }

    @POST
    @Path("{id}/dismissal")
    public void dismissException(@PathParam("id") long id, @Nullable Reason reason) {
        cases.dismiss(id, Reason.of(reason));
        replay.resume();
    }
}
