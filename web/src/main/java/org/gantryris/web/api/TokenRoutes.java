package org.gantryris.web.api;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Users;
import org.jspecify.annotations.Nullable;

/** The caller's own bearer tokens. */
@Path("tokens")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class TokenRoutes {
    @Inject
    private Users users;

    @Inject
    private CurrentUser user;

    public record NewToken(@Nullable String label) {}

    @POST
    public Users.Token issueToken(@Nullable NewToken token) {
        return users.issueToken(
                user.name(), Parameters.required("label", Parameters.body(token).label()));
    }

    @DELETE
    @Path("{id}")
    public void revokeToken(@PathParam("id") long id) {
        users.revokeToken(user.name(), id);
    }
}
