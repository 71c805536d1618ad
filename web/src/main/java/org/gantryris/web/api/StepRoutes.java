package org.gantryris.web.api;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.gantryris.common.Change;
import org.gantryris.common.Detail;
import org.gantryris.common.Refusal;
import org.gantryris.correction.Reopenings;
import org.gantryris.order.OrderEntry;
import org.gantryris.order.Priority;
import org.gantryris.order.StepActions;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepViews;
import org.gantryris.schedule.Bookings;
import org.gantryris.schedule.Slots;
import org.gantryris.schedule.Warnings;
import org.gantryris.web.Problem;
import org.jspecify.annotations.Nullable;

/** Scheduled steps: booking them, and recording their progress. A version that is given must be the step's. */
@Path("steps")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class StepRoutes {
    private static final int ALTERNATIVES = 5;

    @Inject
    private StepViews views;

    @Inject
    private Bookings bookings;

    @Inject
    private Slots slots;

    @Inject
    private StepActions actions;

    @Inject
    private Warnings warnings;

    @Inject
    private Reopenings reopenings;

    @Inject
    private OrderEntry entry;

    public record Booking(
            @Nullable String station,
            @Nullable Instant start,
            @Nullable Long version,
            @Nullable String overbookReason) {}

    public record Progress(
            @Nullable String status,
            @Nullable Long version,
            @Nullable String reason,
            @Nullable String overrideReason) {}

    public record Reopening(
            @Nullable String reason, @Nullable Long version) {}

    public record Description(
            @Nullable String priority,
            @Nullable Long version,
            @Nullable Map<String, Object> details) {}

    @GET
    public List<StepJson> listSteps(
            @QueryParam("from") @Nullable Instant from,
            @QueryParam("until") @Nullable Instant until,
            @BeanParam Paging paging) {
        return views
                .starting(Parameters.required("from", from), Parameters.required("until", until), paging.page())
                .stream()
                .map(StepJson::of)
                .toList();
    }

    @GET
    @Path("{id}")
    public StepJson getStep(@PathParam("id") long id) {
        return StepJson.of(views.step(id));
    }

    @GET
    @Path("{id}/warnings")
    public List<String> listWarnings(@PathParam("id") long id) {
        return warnings.of(id).value();
    }

    /** A refusal for the time's sake lists the next free slots. */
    @PUT
    @Path("{id}/booking")
    public StepJson bookStep(@PathParam("id") long id, @Nullable Booking body) {
        Booking booking = Parameters.body(body);
        Instant start = Parameters.required("start", booking.start());
        try {
            bookings.book(
                    id,
                    booking.version(),
                    Parameters.required("station", booking.station()),
                    start,
                    booking.overbookReason());
            return getStep(id);
        } catch (Refusal refusal) {
            if (!refusal.subject().equals(Bookings.SLOT)) {
                throw refusal;
            }
            Map<String, Object> problem = Problem.of(refusal).members();
            problem.put("alternatives", slots.forStep(id, start, null, ALTERNATIVES));
            throw new WebApplicationException(
                    refusal,
                    Response.status(Response.Status.CONFLICT)
                            .type(Problem.MEDIA_TYPE)
                            .entity(problem)
                            .build());
        }
    }

    @PUT
    @Path("{id}/status")
    public StepJson setStepStatus(@PathParam("id") long id, @Nullable Progress body) {
        Progress progress = Parameters.body(body);
        StepStatus status =
                Parameters.choice("status", StepStatus.class, Parameters.required("status", progress.status()));
        String reason = requireNonNullElse(progress.reason(), "");
        switch (status) {
            case ORDERED -> bookings.unbook(id, progress.version(), reason);
            case ARRIVED -> actions.arrive(id, progress.version());
            case NO_SHOW -> actions.noShow(id, progress.version());
            case STARTED, COMPLETED, DISCONTINUED ->
                actions.perform(
                        id, progress.version(), status, reason, requireNonNullElse(progress.overrideReason(), ""));
            case SCHEDULED, CANCELLED ->
                throw new Refusal(
                        Refusal.Reason.INVALID,
                        "status",
                        "status-not-settable",
                        "A step is scheduled by its booking, and cancelled with its procedure; to take back a status, reopen it");
        }
        return getStep(id);
    }

    @PATCH
    @Path("{id}")
    public StepJson describeStep(@PathParam("id") long id, @Nullable Description body) {
        Description change = Parameters.body(body);
        actions.describe(
                id,
                change.version(),
                change.priority() == null
                        ? Change.keep()
                        : Change.to(Parameters.choice("priority", Priority.class, change.priority())),
                DetailMembers.read(change.details(), Detail.Owner.PROCEDURE, Detail.Owner.STEP));
        return getStep(id);
    }

    @POST
    @Path("{id}/reopening")
    public StepJson reopenStep(@PathParam("id") long id, @Nullable Reopening body) {
        Reopening reopening = requireNonNullElse(body, new Reopening(null, null));
        reopenings.reopen(id, reopening.version(), requireNonNullElse(reopening.reason(), ""));
        return getStep(id);
    }

    @POST
    @Path("{id}/added-exams")
    public ProcedureJson addExam(@PathParam("id") long id, VisitRoutes.@Nullable NewExam body) {
        return ProcedureJson.of(
                views.procedure(entry.addTo(id, Parameters.body(body).wanted())));
    }
}
