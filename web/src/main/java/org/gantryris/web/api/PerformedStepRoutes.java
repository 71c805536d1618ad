package org.gantryris.web.api;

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
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import org.gantryris.correction.Reopenings;
import org.gantryris.dicom.services.mpps.Mpps;
import org.gantryris.performed.Performance;
import org.gantryris.performed.PerformedLinks;
import org.gantryris.performed.PerformedView;
import org.gantryris.performed.PerformedViews;
import org.gantryris.site.SiteStore;
import org.jspecify.annotations.Nullable;

/** What modalities have reported, with series, dose and supplies. */
@Path("performed-steps")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class PerformedStepRoutes {
    @Inject
    private PerformedViews views;

    @Inject
    private PerformedLinks links;

    @Inject
    private SiteStore sites;

    @Inject
    private Mpps mpps;

    @Inject
    private Reopenings reopenings;

    public record Ending(@Nullable String status) {}

    public record StepLink(@Nullable Long stepId) {}

    @GET
    public List<PerformedView> listPerformedSteps(
            @QueryParam("uid") @Nullable String uid,
            @QueryParam("procedure") @Nullable Long procedureId,
            @QueryParam("accession") @Nullable String accession,
            @QueryParam("station") @Nullable String station,
            @QueryParam("from") @Nullable Instant from,
            @QueryParam("until") @Nullable Instant until,
            @BeanParam Paging paging) {
        return views.list(new PerformedViews.Filter(uid, procedureId, accession, station, from, until), paging.page());
    }

    @GET
    @Path("{id}")
    public PerformedView getPerformedStep(@PathParam("id") long id) {
        return views.get(id);
    }

    @POST
    @Path("{id}/links")
    public PerformedView linkPerformedStep(@PathParam("id") long id, @Nullable StepLink link) {
        links.link(id, Parameters.required("stepId", Parameters.body(link).stepId()), sites.current());
        return views.get(id);
    }

    @PUT
    @Path("{id}/status")
    public PerformedView closePerformedStep(@PathParam("id") long id, @Nullable Ending ending) {
        mpps.closeByHand(
                views.get(id).uid(),
                Parameters.choice(
                        "status",
                        Performance.Status.class,
                        Parameters.required("status", Parameters.body(ending).status())));
        return views.get(id);
    }

    @POST
    @Path("{id}/unlinking")
    public PerformedView unlinkPerformedStep(@PathParam("id") long id, @Nullable Reason reason) {
        reopenings.unlink(id, Reason.of(reason));
        return views.get(id);
    }

    @GET
    @Path("image-corrections")
    public List<PerformedView> listImageCorrections(@BeanParam Paging paging) {
        return views.withImagesToCorrect(paging.page());
    }

    @DELETE
    @Path("{id}/image-correction")
    public void confirmImageCorrection(@PathParam("id") long id) {
        links.confirmImagesCorrected(id);
    }
}
