package org.gantryris.web.api;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.gantryris.dose.Amounts;
import org.gantryris.dose.DoseIntake;
import org.gantryris.dose.DoseReviews;
import org.gantryris.dose.DoseViews;
import org.gantryris.dose.StudyDose;
import org.gantryris.site.DoseQuantity;
import org.gantryris.site.SiteStore;
import org.gantryris.web.AuditCsv;
import org.gantryris.web.DoseCsv;
import org.jspecify.annotations.Nullable;

/** The dose of each study, and its review. */
@Path("doses")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class DoseRoutes {
    @Inject
    private DoseViews doses;

    @Inject
    private DoseIntake intake;

    @Inject
    private DoseReviews reviews;

    @Inject
    private SiteStore sites;

    public record DoseReview(
            @Nullable String note, @Nullable String alert) {}

    public enum DoseState {
        UNLINKED,
        TO_REVIEW
    }

    @GET
    public List<DoseJson> listDoses(
            @QueryParam("studyInstanceUid") @Nullable String studyUid,
            @QueryParam("procedure") @Nullable Long procedure,
            @QueryParam("patient") @Nullable Long patient,
            @QueryParam("state") @Nullable DoseState state,
            @BeanParam Paging paging) {
        return json(doses.list(
                new DoseViews.Filter(
                        studyUid, procedure, patient, state == DoseState.UNLINKED, state == DoseState.TO_REVIEW),
                paging.page()));
    }

    @GET
    @Path("csv")
    @Produces(AuditCsv.MEDIA_TYPE)
    public Response exportDoses(
            @QueryParam("from") @Nullable LocalDate from,
            @QueryParam("to") @Nullable LocalDate to,
            @QueryParam("by") @DefaultValue("study") String by) {
        if (!by.matches("study|event")) {
            throw Parameters.invalid("by", by, "study or event");
        }
        StreamingOutput csv = new DoseCsv(
                doses,
                sites.current(),
                Parameters.required("from", from),
                Parameters.required("to", to),
                by.equals("event"))::write;
        return Response.ok(csv).build();
    }

    @PUT
    @Path("typed/{procedure}")
    public List<DoseJson> typeDose(
            @PathParam("procedure") long procedure, @Nullable Map<String, @Nullable Object> body) {
        Amounts amounts = Amounts.NONE;
        for (Map.Entry<String, @Nullable Object> member : Parameters.body(body).entrySet()) {
            DoseQuantity quantity = DoseQuantity.compared().stream()
                    .filter(each -> each.key().equals(member.getKey()))
                    .findFirst()
                    .orElseThrow(() -> Parameters.invalid(
                            "A member",
                            member.getKey(),
                            "one of "
                                    + DoseQuantity.compared().stream()
                                            .map(DoseQuantity::key)
                                            .collect(Collectors.joining(", "))));
            if (member.getValue() != null && !(member.getValue() instanceof BigDecimal)) {
                throw Parameters.invalid(quantity.key(), member.getValue().toString(), "a number");
            }
            amounts = amounts.with(quantity, (BigDecimal) member.getValue());
        }
        intake.type(procedure, amounts);
        return json(doses.ofExam(procedure));
    }

    @POST
    @Path("{studyUid}/review")
    public List<DoseJson> reviewDose(@PathParam("studyUid") String studyUid, @Nullable DoseReview body) {
        DoseReview review = Parameters.body(body);
        reviews.record(studyUid, review.alert(), Parameters.text("note", review.note()));
        return ofStudy(studyUid);
    }

    @POST
    @Path("{studyUid}/reopening")
    public List<DoseJson> takeBackDoseReview(@PathParam("studyUid") String studyUid, @Nullable Reason reason) {
        reviews.takeBack(studyUid, Reason.of(reason));
        return ofStudy(studyUid);
    }

    private List<DoseJson> ofStudy(String studyUid) {
        return json(doses.ofStudy(studyUid));
    }

    private static List<DoseJson> json(List<StudyDose> studies) {
        return studies.stream().map(DoseJson::of).toList();
    }
}
