package org.gantryris.web.api;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.gantryris.common.Change;
import org.gantryris.common.Detail;
import org.gantryris.correction.CodeChanges;
import org.gantryris.correction.OrderMoves;
import org.gantryris.order.OrderEntry;
import org.gantryris.order.Priority;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.Side;
import org.gantryris.order.StepViews;
import org.gantryris.schedule.Bookings;
import org.jspecify.annotations.Nullable;

/** Requested procedures with their steps. */
@Path("procedures")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class ProcedureRoutes {
    @Inject
    private StepViews steps;

    @Inject
    private OrderEntry entry;

    @Inject
    private Bookings bookings;

    @Inject
    private CodeChanges codes;

    @Inject
    private OrderMoves moves;

    /** The patient is given by Gantry's own key. */
    public record NewOrder(
            @Nullable Long patient,
            @Nullable String code,
            @Nullable String side,
            @Nullable String priority,
            @Nullable Map<String, Object> details) {}

    /** A side that is left out stays; an empty one is taken away. */
    public record NewCode(
            @Nullable String code,
            @Nullable String side,
            @Nullable String reason) {}

    /** The patient is given by Gantry's own key. */
    public record NewPatient(
            @Nullable Long patient, @Nullable String reason) {}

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

    @POST
    public Response enterOrder(@Nullable NewOrder body) {
        NewOrder order = Parameters.body(body);
        long id = entry.enter(
                Parameters.required("patient", order.patient()),
                Parameters.required("code", order.code()),
                side(order.side()).value(),
                Parameters.choice("priority", Priority.class, requireNonNullElse(order.priority(), "ROUTINE")),
                DetailMembers.read(
                        order.details(),
                        Detail.Owner.VISIT,
                        Detail.Owner.ORDER,
                        Detail.Owner.PROCEDURE,
                        Detail.Owner.STEP));
        return Response.created(URI.create("procedures/" + id))
                .entity(getProcedure(id))
                .build();
    }

    @POST
    @Path("{id}/cancellation")
    public ProcedureJson cancelProcedure(@PathParam("id") long id, @Nullable Reason reason) {
        bookings.cancel(id, Reason.of(reason));
        return getProcedure(id);
    }

    @PUT
    @Path("{id}/code")
    public ProcedureJson changeProcedureCode(@PathParam("id") long id, @Nullable NewCode body) {
        NewCode change = Parameters.body(body);
        codes.change(
                id,
                Parameters.required("code", change.code()),
                side(change.side()),
                requireNonNullElse(change.reason(), ""));
        return getProcedure(id);
    }

    @POST
    @Path("{id}/moves")
    public ProcedureJson moveOrder(@PathParam("id") long id, @Nullable NewPatient body) {
        NewPatient move = Parameters.body(body);
        moves.move(id, Parameters.required("patient", move.patient()), requireNonNullElse(move.reason(), ""));
        return getProcedure(id);
    }

    static Change<Side> side(@Nullable String text) {
        return text == null
                ? Change.keep()
                : Change.to(text.isEmpty() ? null : Parameters.choice("side", Side.class, text));
    }
}
