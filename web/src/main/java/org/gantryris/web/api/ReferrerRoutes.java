package org.gantryris.web.api;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.gantryris.common.PersonNames;
import org.gantryris.desk.Referrer;
import org.gantryris.desk.Referrers;
import org.jspecify.annotations.Nullable;

/** The directory of referrers. */
@Path("referrers")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class ReferrerRoutes {
    @Inject
    private Referrers referrers;

    public record NewReferrer(
            @Nullable String name,
            @Nullable String referrerId,
            @Nullable String phone,
            @Nullable String mail) {
        Referrer as(long id) {
            return new Referrer(
                    id,
                    PersonNames.of(Parameters.required("name", name).split("\\^", 5)),
                    requireNonNullElse(referrerId, "").strip(),
                    requireNonNullElse(phone, "").strip(),
                    requireNonNullElse(mail, "").strip());
        }
    }

    @GET
    public List<Referrer> listReferrers(@QueryParam("q") @DefaultValue("") String text, @BeanParam Paging paging) {
        return referrers.search(text, paging.page());
    }

    @POST
    public Referrer addReferrer(@Nullable NewReferrer body) {
        return referrers.get(referrers.save(Parameters.body(body).as(0)));
    }

    /** The key 0 would add one. */
    @PUT
    @Path("{id}")
    public Referrer editReferrer(@PathParam("id") long id, @Nullable NewReferrer body) {
        return referrers.get(referrers.save(Parameters.body(body).as(id == 0 ? -1 : id)));
    }

    @DELETE
    @Path("{id}")
    public void removeReferrer(@PathParam("id") long id) {
        referrers.remove(id);
    }
}
