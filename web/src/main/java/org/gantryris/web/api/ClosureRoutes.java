package org.gantryris.web.api;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Permission;
import org.gantryris.schedule.Closure;
import org.gantryris.schedule.Closures;
import org.gantryris.schedule.Diaries;
import org.gantryris.schedule.Displacements;
import org.gantryris.schedule.Interval;
import org.gantryris.schedule.Slot;
import org.gantryris.schedule.Slots;
import org.jspecify.annotations.Nullable;

/** Times in which a station is closed. */
@Path("closures")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class ClosureRoutes {
    private static final int ALTERNATIVES = 3;

    @Inject
    private Closures closures;

    @Inject
    private Diaries diaries;

    @Inject
    private Slots slots;

    @Inject
    private Displacements displacements;

    @Inject
    private CurrentUser user;

    public record NewClosure(
            @Nullable String station,
            @Nullable Instant start,
            @Nullable Instant end,
            @Nullable String reason) {}

    public record Affected(StepJson step, List<Slot> alternatives) {}

    public record Consequences(long id, List<Affected> affected) {}

    /** Those that are not over. */
    @GET
    public List<Closure> listClosures() {
        return diaries.closures(Interval.of(Instant.now(), Duration.ofDays(36_500)));
    }

    @POST
    public Consequences closeStation(@Nullable NewClosure body) {
        NewClosure closure = Parameters.body(body);
        return getConsequences(closures.close(
                Parameters.required("station", closure.station()),
                Parameters.required("start", closure.start()),
                Parameters.required("end", closure.end()),
                requireNonNullElse(closure.reason(), "")));
    }

    @GET
    @Path("{id}")
    public Consequences getConsequences(@PathParam("id") long id) {
        return new Consequences(
                id,
                closures.affected(id).stream()
                        .map(step -> new Affected(
                                StepJson.of(step),
                                slots.forStep(step.id(), requireNonNull(step.start()), null, ALTERNATIVES)))
                        .toList());
    }

    @DELETE
    @Path("{id}")
    public void reopenStation(@PathParam("id") long id) {
        closures.reopen(id);
    }

    @POST
    @Path("{id}/moves")
    @Consumes(MediaType.WILDCARD)
    public DisplacementRoutes.Moves moveBookings(@PathParam("id") long id) {
        user.require(Permission.BOOK);
        return DisplacementRoutes.Moves.of(displacements.move(displacements.propose(closures.affected(id))));
    }
}
