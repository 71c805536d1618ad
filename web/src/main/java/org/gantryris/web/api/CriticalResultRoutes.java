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
import java.time.Instant;
import java.util.List;
import org.gantryris.order.StepView;
import org.gantryris.report.CriticalResults;
import org.jspecify.annotations.Nullable;

/** Findings that a person must be told of. */
@Path("critical-results")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class CriticalResultRoutes {
    @Inject
    private CriticalResults results;

    public record ResultJson(
            long id,
            long procedure,
            String accessionNumber,
            String description,
            PatientJson patient,
            String note,
            Instant openedAt,
            String openedBy,
            String recipient,
            @Nullable Instant toldAt,
            String toldBy) {
        static ResultJson of(CriticalResults.CriticalResult result) {
            StepView.Procedure exam = result.exam().procedure();
            return new ResultJson(
                    result.id(),
                    exam.id(),
                    exam.accessionNumber(),
                    exam.title(),
                    PatientJson.of(result.exam().patient()),
                    result.note(),
                    result.openedAt(),
                    result.openedBy(),
                    result.recipient(),
                    result.toldAt(),
                    result.toldBy());
        }
    }

    /** A time that is left out is now. */
    public record Acknowledgement(
            @Nullable String recipient, @Nullable Instant toldAt) {}

    /** The open ones, or all of one procedure. */
    @GET
    public List<ResultJson> listCriticalResults(
            @QueryParam("procedure") @Nullable Long procedure, @BeanParam Paging paging) {
        return (procedure == null ? results.open(paging.page()) : results.of(procedure))
                .stream().map(ResultJson::of).toList();
    }

    @POST
    @Path("{id}/acknowledgement")
    public ResultJson acknowledgeCriticalResult(@PathParam("id") long id, @Nullable Acknowledgement body) {
        Acknowledgement told = Parameters.body(body);
        results.acknowledge(id, Parameters.text("recipient", told.recipient()), told.toldAt());
        return ResultJson.of(results.get(id));
    }

    @POST
    @Path("{id}/reopening")
    public ResultJson reopenCriticalResult(@PathParam("id") long id, @Nullable Reason reason) {
        results.reopen(id, Reason.of(reason));
        return ResultJson.of(results.get(id));
    }
}
