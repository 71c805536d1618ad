package org.gantryris.web.api;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gantryris.clinical.Readiness;
import org.gantryris.clinical.Screening;
import org.gantryris.clinical.ScreeningState;
import org.gantryris.clinical.Screenings;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.jspecify.annotations.Nullable;

/** The screenings that a procedure requires. */
@Path("procedures/{procedure}/screenings")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class ScreeningRoutes {
    @Inject
    private Screenings screenings;

    @Inject
    private Readiness readiness;

    @Inject
    private StepViews steps;

    /** What is missing includes the protocol. */
    public record ReadinessJson(List<String> missing, List<StateJson> screenings) {}

    public record StateJson(
            String form,
            String title,
            List<String> questions,
            boolean cleared,
            String obstacle,
            @Nullable Screening latest) {
        static StateJson of(ScreeningState state) {
            return new StateJson(
                    state.form().name(),
                    state.form().title(),
                    state.form().questions(),
                    state.isCleared(),
                    state.obstacle(),
                    state.latest());
        }
    }

    /** The answers are by question. */
    public record NewScreening(
            @Nullable String form,
            @Nullable Map<String, Object> answers,
            @Nullable String clearance) {}

    public record Egfr(@Nullable String value, @Nullable LocalDate measuredOn) {}

    @GET
    public ReadinessJson getScreenings(@PathParam("procedure") long id) {
        List<StepView> exam = steps.procedure(id);
        return new ReadinessJson(
                readiness.missing(exam).getOrDefault(exam.get(0).id(), List.of()),
                screenings.of(exam.get(0)).value().stream().map(StateJson::of).toList());
    }

    @POST
    public ReadinessJson recordScreening(@PathParam("procedure") long id, @Nullable NewScreening body) {
        NewScreening given = Parameters.body(body);
        Map<String, Screening.Answer> answers = new HashMap<>();
        Parameters.required("answers", given.answers())
                .forEach((question, answer) -> answers.put(
                        question, Parameters.choice("answers", Screening.Answer.class, String.valueOf(answer))));
        screenings.record(
                id,
                Parameters.required("form", given.form()),
                answers,
                Parameters.text("clearance", given.clearance()));
        return getScreenings(id);
    }

    @POST
    @Path("egfr")
    public ReadinessJson recordEgfr(@PathParam("procedure") long id, @Nullable Egfr body) {
        Egfr egfr = Parameters.body(body);
        screenings.recordEgfr(
                id, Parameters.required("value", egfr.value()), Parameters.required("measuredOn", egfr.measuredOn()));
        return getScreenings(id);
    }

    @POST
    @Path("{id}/withdrawal")
    public ReadinessJson withdrawScreening(
            @PathParam("procedure") long procedure, @PathParam("id") long id, @Nullable Reason reason) {
        screenings.withdraw(procedure, id, Reason.of(reason));
        return getScreenings(procedure);
    }
}
