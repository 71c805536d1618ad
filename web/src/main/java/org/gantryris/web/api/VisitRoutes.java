package org.gantryris.web.api;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Page;
import org.gantryris.desk.Referrers;
import org.gantryris.order.OrderEntry;
import org.gantryris.order.Priority;
import org.gantryris.order.Side;
import org.gantryris.order.StepViews;
import org.gantryris.schedule.Bookings;
import org.gantryris.schedule.VisitSlots;
import org.jspecify.annotations.Nullable;

/** Several exams of one patient: ordering them, and booking them as one visit. */
@Path("/")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class VisitRoutes {
    @Inject
    private VisitSlots slots;

    @Inject
    private Bookings bookings;

    @Inject
    private OrderEntry entry;

    @Inject
    private StepViews views;

    @Inject
    private Referrers referrers;

    public record NewExam(@Nullable String code, @Nullable String side) {
        OrderEntry.Wanted wanted() {
            return new OrderEntry.Wanted(
                    Parameters.required("code", code),
                    side == null || side.isEmpty() ? null : Parameters.choice("side", Side.class, side));
        }
    }

    /** The patient and the referrer are given by Gantry's own keys. */
    public record NewExams(
            @Nullable Long patient,
            @Nullable List<NewExam> exams,
            @Nullable String priority,
            @Nullable Long referrer,
            @Nullable Map<String, Object> details) {}

    public record ExamBooking(
            @Nullable Long stepId,
            @Nullable Long version,
            @Nullable String station,
            @Nullable Instant start) {}

    public record VisitBooking(@Nullable List<ExamBooking> exams) {}

    @POST
    @Path("orders")
    public List<ProcedureJson> enterOrders(@Nullable NewExams body) {
        NewExams order = Parameters.body(body);
        Details details = DetailMembers.read(
                        order.details(),
                        Detail.Owner.VISIT,
                        Detail.Owner.ORDER,
                        Detail.Owner.PROCEDURE,
                        Detail.Owner.STEP)
                .toBuilder()
                .all(
                        order.referrer() == null
                                ? Details.NONE
                                : referrers.get(order.referrer()).asDetails())
                .build();
        return entry
                .enterAll(
                        Parameters.required("patient", order.patient()),
                        exams(order.exams()).map(NewExam::wanted).toList(),
                        Parameters.choice("priority", Priority.class, requireNonNullElse(order.priority(), "ROUTINE")),
                        details)
                .stream()
                .map(views::procedure)
                .map(ProcedureJson::of)
                .toList();
    }

    @GET
    @Path("visit-slots")
    public List<VisitSlots.VisitSlot> listVisitSlots(
            @QueryParam("steps") @Nullable String steps,
            @QueryParam("from") @Nullable Instant from,
            @QueryParam("limit") @DefaultValue("20") int limit,
            @BeanParam TimesParameters week) {
        String keys = Parameters.required("steps", steps);
        if (!keys.matches("\\d{1,18}(,\\d{1,18}){0,20}")) {
            throw Parameters.invalid("steps", keys, "keys such as 7,8");
        }
        return slots.earliest(
                Stream.of(keys.split(",", -1)).map(Long::valueOf).toList(),
                requireNonNullElse(from, Instant.now()),
                week.times(),
                Page.first(limit).limit());
    }

    @POST
    @Path("visit-bookings")
    public List<StepJson> bookVisit(@Nullable VisitBooking body) {
        List<Bookings.Wish> wishes = exams(Parameters.body(body).exams())
                .map(exam -> new Bookings.Wish(
                        Parameters.required("stepId", exam.stepId()),
                        exam.version(),
                        Parameters.required("station", exam.station()),
                        Parameters.required("start", exam.start())))
                .toList();
        bookings.bookVisit(wishes);
        return wishes.stream()
                .map(wish -> StepJson.of(views.step(wish.stepId())))
                .toList();
    }

    private static <T> Stream<T> exams(@Nullable List<T> given) {
        List<T> exams = Parameters.required("exams", given);
        if (exams.isEmpty() || exams.size() > VisitSlots.MOST_EXAMS) {
            throw Parameters.invalid("exams", String.valueOf(exams.size()), "1 to " + VisitSlots.MOST_EXAMS);
        }
        return exams.stream().map(exam -> Parameters.required("exams", exam));
    }
}
