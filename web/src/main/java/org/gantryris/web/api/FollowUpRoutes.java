package org.gantryris.web.api;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.LocalDate;
import java.util.List;
import org.gantryris.order.StepView;
import org.gantryris.report.FollowUps;
import org.jspecify.annotations.Nullable;

/** Exams that reports recommend. */
@Path("follow-ups")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class FollowUpRoutes {
    @Inject
    private FollowUps followUps;

    public record FollowUpJson(
            long id,
            long procedure,
            String accessionNumber,
            PatientJson patient,
            String code,
            LocalDate due,
            String note,
            String recommendedBy,
            boolean ordered,
            String closure) {
        static FollowUpJson of(FollowUps.FollowUp followUp) {
            StepView exam = followUp.exam();
            FollowUps.Advice advice = followUp.advice();
            return new FollowUpJson(
                    followUp.id(),
                    exam.procedure().id(),
                    exam.procedure().accessionNumber(),
                    PatientJson.of(exam.patient()),
                    advice.code(),
                    advice.due(),
                    advice.note(),
                    followUp.recommendedBy(),
                    followUp.ordered(),
                    followUp.closure());
        }
    }

    /** A code that is left out is that of the reported exam. */
    public record Advice(
            @Nullable String code,
            @Nullable LocalDate due,
            @Nullable String note) {
        FollowUps.Advice read() {
            return new FollowUps.Advice(
                    requireNonNullElse(code, ""), Parameters.required("due", due), Parameters.text("note", note));
        }
    }

    /** The open ones, or all of one procedure. */
    @GET
    public List<FollowUpJson> listFollowUps(
            @QueryParam("procedure") @Nullable Long procedure, @BeanParam Paging paging) {
        return (procedure == null ? followUps.open(paging.page()) : followUps.of(procedure))
                .stream().map(FollowUpJson::of).toList();
    }

    @POST
    @Path("{id}/closure")
    public FollowUpJson closeFollowUp(@PathParam("id") long id, @Nullable Reason reason) {
        followUps.close(id, Reason.of(reason));
        return FollowUpJson.of(followUps.get(id));
    }

    @DELETE
    @Path("{id}/closure")
    public void reopenFollowUp(@PathParam("id") long id) {
        followUps.reopen(id);
    }
}
