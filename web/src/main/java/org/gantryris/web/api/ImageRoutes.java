package org.gantryris.web.api;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.gantryris.archive.ImageViews;
import org.gantryris.archive.Notice;
import org.gantryris.archive.NoticeView;
import org.gantryris.archive.StoredImages;
import org.jspecify.annotations.Nullable;

/** Where the images are, as archives have reported it. */
@Path("images")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class ImageRoutes {
    @Inject
    private ImageViews views;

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
}
