package org.gantryris.web.api;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.gantryris.clinical.Protocolling;
import org.gantryris.correction.CodeChanges;
import org.gantryris.order.StepViews;
import org.jspecify.annotations.Nullable;

/** Protocolling. A protocol has the key of its procedure, and shows in the details of its steps. */
@Path("protocols")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class ProtocolRoutes {
    @Inject
    private Protocolling protocolling;

    @Inject
    private CodeChanges codes;

    @Inject
    private StepViews steps;

    /** The version is the first step's. A protocol that is left out is the catalogue's. */
    public record Decision(
            @Nullable String protocol, @Nullable Long version) {}

    public record Remark(@Nullable String text) {
        static String of(@Nullable Remark body) {
            String text = Parameters.body(body).text();
            return Parameters.required("text", text == null || text.isBlank() ? null : text);
        }
    }

    @GET
    public List<ProcedureJson> listExamsToProtocol(@BeanParam Paging paging) {
        return steps.examsOf(protocolling.open(paging.page())).stream()
                .map(ProcedureJson::of)
                .toList();
    }

    @PUT
    @Path("{procedure}")
    public ProcedureJson acceptWithProtocol(@PathParam("procedure") long id, @Nullable Decision body) {
        Decision decision = Parameters.body(body);
        protocolling.accept(id, decision.version(), requireNonNullElse(decision.protocol(), ""));
        return exam(id);
    }

    @DELETE
    @Path("{procedure}")
    public void takeBackProtocol(@PathParam("procedure") long id) {
        protocolling.takeBack(id);
    }

    @PUT
    @Path("{procedure}/code")
    public ProcedureJson changeCodeAtProtocolling(
            @PathParam("procedure") long id, ProcedureRoutes.@Nullable NewCode body) {
        ProcedureRoutes.NewCode change = Parameters.body(body);
        codes.changeAtProtocolling(
                id,
                Parameters.required("code", change.code()),
                ProcedureRoutes.side(change.side()),
                requireNonNullElse(change.reason(), ""));
        return exam(id);
    }

    @POST
    @Path("{procedure}/questions")
    public ProcedureJson askBack(@PathParam("procedure") long id, @Nullable Remark body) {
        protocolling.ask(id, Remark.of(body));
        return exam(id);
    }

    @POST
    @Path("{procedure}/answers")
    public ProcedureJson answerQuestion(@PathParam("procedure") long id, @Nullable Remark body) {
        protocolling.answer(id, Remark.of(body));
        return exam(id);
    }

    @POST
    @Path("{procedure}/rejection")
    public ProcedureJson rejectOrder(@PathParam("procedure") long id, @Nullable Reason reason) {
        protocolling.reject(id, Reason.of(reason));
        return exam(id);
    }

    private ProcedureJson exam(long id) {
        return ProcedureJson.of(steps.procedure(id));
    }
}
