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
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import org.gantryris.schedule.Displacements;
import org.gantryris.schedule.PatientCalls;
import org.gantryris.schedule.Slot;
import org.jspecify.annotations.Nullable;

/** Bookings that their station cannot keep, and the calls that follow their moving. */
@Path("/")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class DisplacementRoutes {
    @Inject
    private Displacements displacements;

    @Inject
    private PatientCalls calls;

    /** The step is as it was before the move. */
    public record MoveJson(StepJson step, @Nullable Slot to, String failure) {
        static MoveJson of(Displacements.Move move) {
            return new MoveJson(StepJson.of(move.step()), move.to(), move.failure());
        }
    }

    public record Moves(List<MoveJson> moved, List<MoveJson> notMoved) {
        static Moves of(List<Displacements.Move> moves) {
            return new Moves(
                    moves.stream()
                            .filter(move -> move.to() != null)
                            .map(MoveJson::of)
                            .toList(),
                    moves.stream()
                            .filter(move -> move.to() == null)
                            .map(MoveJson::of)
                            .toList());
        }
    }

    public record CallJson(
            long id,
            PatientJson patient,
            StepJson step,
            Instant formerStart,
            boolean reached,
            int tries,
            @Nullable Instant calledAt,
            String calledBy,
            String note) {}

    public record CallOutcome(
            @Nullable Boolean reached, @Nullable String note) {}

    /** Each with the slot that it would be moved to. */
    @GET
    @Path("displaced-steps")
    public List<MoveJson> listDisplacedSteps() {
        return displacements.propose(displacements.steps()).stream()
                .map(MoveJson::of)
                .toList();
    }

    @POST
    @Path("displaced-steps/moves")
    @Consumes(MediaType.WILDCARD)
    public Moves moveDisplacedSteps() {
        return Moves.of(displacements.move(displacements.propose(displacements.steps())));
    }

    @GET
    @Path("calls")
    public List<CallJson> listCalls(@BeanParam Paging paging) {
        return calls.list(paging.page()).stream()
                .map(call -> new CallJson(
                        call.id(),
                        PatientJson.of(call.step().patient()),
                        StepJson.of(call.step()),
                        call.formerStart(),
                        call.reached(),
                        call.tries(),
                        call.calledAt(),
                        call.calledBy(),
                        call.note()))
                .toList();
    }

    @PUT
    @Path("calls/{id}")
    public void recordCall(@PathParam("id") long id, @Nullable CallOutcome body) {
        CallOutcome outcome = Parameters.body(body);
        calls.record(id, Parameters.required("reached", outcome.reached()), requireNonNullElse(outcome.note(), ""));
    }
}
