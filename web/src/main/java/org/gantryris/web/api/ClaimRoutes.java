package org.gantryris.web.api;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.gantryris.common.Refusal;
import org.gantryris.report.ReadingClaims;
import org.jspecify.annotations.Nullable;

/** Who is reading a procedure. */
@Path("reports/{procedure}/claim")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class ClaimRoutes {
    @Inject
    private ReadingClaims claims;

    /** The user name is empty if nobody holds it. */
    public record Claim(String holder) {}

    public record Wish(@Nullable Boolean takeOver) {}

    @GET
    public Claim getClaim(@PathParam("procedure") long id) {
        return new Claim(claims.holder(id));
    }

    @PUT
    public Claim claimExam(@PathParam("procedure") long id, @Nullable Wish body) {
        if (body != null && requireNonNullElse(body.takeOver(), false)) {
            claims.takeOver(id);
        } else if (!claims.claim(id)) {
            throw Refusal.conflict(
                    "exam-claimed", "%s is reading this exam; say takeOver to have it", claims.holder(id));
        }
        return getClaim(id);
    }

    @DELETE
    public void releaseClaim(@PathParam("procedure") long id) {
        claims.release(id);
    }
}
