package org.gantryris.web.api;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.gantryris.desk.Attachments;
import org.gantryris.web.pages.Downloads;
import org.jspecify.annotations.Nullable;

/** The scanned papers of a procedure's order. */
@Path("procedures/{procedure}/attachments")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class AttachmentRoutes {
    @Inject
    private Attachments attachments;

    @GET
    public List<Attachments.Attachment> listAttachments(@PathParam("procedure") long procedure) {
        return attachments.of(procedure);
    }

    @POST
    @Consumes({"application/pdf", "image/jpeg", "image/png", MediaType.APPLICATION_OCTET_STREAM})
    public Attachments.Attachment addAttachment(
            @PathParam("procedure") long procedure, @QueryParam("name") @DefaultValue("") String name, InputStream file)
            throws IOException {
        return attachments.get(procedure, attachments.add(procedure, name, file.readNBytes(Attachments.MAX_BYTES + 1)));
    }

    @GET
    @Path("{id}")
    @Produces(MediaType.WILDCARD)
    public Response getAttachment(@PathParam("procedure") long procedure, @PathParam("id") long id) {
        Attachments.Attachment file = attachments.get(procedure, id);
        return Response.ok(attachments.content(file).value(), file.mediaType())
                .header("Content-Disposition", Downloads.disposition(file.name()))
                .build();
    }

    @POST
    @Path("{id}/removal")
    public void removeAttachment(
            @PathParam("procedure") long procedure, @PathParam("id") long id, @Nullable Reason reason) {
        attachments.remove(procedure, id, Reason.of(reason));
    }
}
