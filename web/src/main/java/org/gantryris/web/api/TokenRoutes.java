package org.gantryris.web.api;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import org.gantryris.access.Tokens;
import org.jspecify.annotations.Nullable;

/** The caller's own bearer tokens; an administrator sees and revokes everybody's. */
@Path("tokens")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class TokenRoutes {
    @Inject
    private Tokens tokens;

    public record NewToken(@Nullable String label, @Nullable Instant expiresAt) {}

    @GET
    public List<Tokens.Token> listTokens() {
        return tokens.list();
    }

    @POST
    public Tokens.Issued issueToken(@Nullable NewToken token) {
        NewToken wanted = Parameters.body(token);
        return tokens.issue(Parameters.required("label", wanted.label()), wanted.expiresAt());
    }

    @DELETE
    @Path("{id}")
    public void revokeToken(@PathParam("id") long id) {
        tokens.revoke(id);
    }
}
