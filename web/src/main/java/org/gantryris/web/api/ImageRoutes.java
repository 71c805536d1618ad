package org.gantryris.web.api;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.gantryris.archive.ArchivedStudies;
import org.gantryris.archive.ArchivedStudy;
import org.gantryris.archive.ImageViews;
import org.gantryris.archive.Notice;
import org.gantryris.archive.NoticeView;
import org.gantryris.archive.Polls;
import org.gantryris.archive.StoredImages;
import org.gantryris.correction.Reopenings;
import org.gantryris.site.SiteStore;
import org.jspecify.annotations.Nullable;

/** Where the images are, as archives have reported it. */
@Path("images")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class ImageRoutes {
    @Inject
    private ImageViews views;

    @Inject
    private Polls polls;

    @Inject
    private ArchivedStudies studies;

    @Inject
    private Reopenings reopenings;

    @Inject
    private SiteStore sites;

    @GET
    @Path("notices")
    public List<NoticeView> listImageNotices(
            @QueryParam("study") @Nullable String studyUid,
            @QueryParam("outcome") @Nullable String outcome,
            @BeanParam Paging paging) {
        return views.notices(
                studyUid,
                outcome == null ? null : Parameters.choice("outcome", Notice.Outcome.class, outcome),
                paging.page());
    }

    @GET
    @Path("{procedure}")
    public StoredImages getStoredImages(@PathParam("procedure") long id) {
        return views.of(id);
    }

    public record ExamLink(@Nullable Long procedure) {}

    @GET
    @Path("archives")
    public List<Polls.State> listPolledArchives() {
        return polls.states();
    }

    @GET
    @Path("studies/{id}")
    public ArchivedStudy getArchivedStudy(@PathParam("id") long id) {
        return views.study(id);
    }

    @POST
    @Path("studies/{id}/links")
    @Consumes(MediaType.APPLICATION_JSON)
    public ArchivedStudy linkArchivedStudy(@PathParam("id") long id, @Nullable ExamLink link) {
        studies.link(id, Parameters.required("procedure", Parameters.body(link).procedure()), sites.current());
        return views.study(id);
    }

    @POST
    @Path("studies/{id}/unlinking")
    @Consumes(MediaType.APPLICATION_JSON)
    public ArchivedStudy unlinkArchivedStudy(@PathParam("id") long id, @Nullable Reason reason) {
        reopenings.unlinkStudy(id, Reason.of(reason));
        return views.study(id);
    }
}
