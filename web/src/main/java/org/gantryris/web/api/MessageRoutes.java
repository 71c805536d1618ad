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
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.gantryris.common.Refusal;
import org.gantryris.inbox.MessageLog;
import org.gantryris.inbox.Outcome;
import org.gantryris.inbox.Replay;
import org.jspecify.annotations.Nullable;

/** The HL7 messages that were received. */
@Path("messages")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class MessageRoutes {
    @Inject
    private MessageLog log;

    @Inject
    private Replay replay;

    /** For a held order, {@code patient} says whose name and birth date hold. */
    public record Retry(@Nullable String patient) {}

    /** For a held report: a procedure's key for each report in the message that matches none. */
    public record Link(@Nullable List<Long> procedures) {}

    private enum Trusted {
        STORED,
        MESSAGE
    }

    @GET
    public List<MessageLog.Entry> listMessages(
            @QueryParam("text") @Nullable String text,
            @QueryParam("controlId") @Nullable String controlId,
            @QueryParam("patientId") @Nullable String patientId,
            @QueryParam("sender") @Nullable String sender,
            @QueryParam("type") @Nullable String type,
            @QueryParam("outcome") Outcome.@Nullable Kind outcome,
            @QueryParam("from") @Nullable Instant from,
            @QueryParam("until") @Nullable Instant until,
            @QueryParam("exception") @Nullable Long exception,
            @BeanParam Paging paging) {
        return log.search(
                new MessageLog.Filter(text, controlId, patientId, sender, type, outcome, from, until, exception),
                paging.page());
    }

    @GET
    @Path("{id}")
    public MessageLog.Entry getMessage(@PathParam("id") long id) {
        return log.get(id);
    }

    @GET
    @Path("{id}/content")
    @Produces(MediaType.APPLICATION_OCTET_STREAM)
    public byte[] getMessageContent(@PathParam("id") long id) {
        return log.content(id).value();
    }

    @POST
    @Path("{id}/retry")
    public MessageLog.Entry retryMessage(@PathParam("id") long id, @Nullable Retry retry) {
        String trusted = retry == null ? null : retry.patient();
        Replay.Trusted whose = trusted == null
                ? Replay.Trusted.NEITHER
                : switch (Parameters.choice("patient", Trusted.class, trusted)) {
                    case STORED -> Replay.Trusted.RECORD;
                    case MESSAGE -> Replay.Trusted.MESSAGE;
                };
        replay.applyAgain(id, whose);
        return log.get(id);
    }

    @POST
    @Path("{id}/link")
    public MessageLog.Entry linkMessage(@PathParam("id") long id, @Nullable Link link) {
        List<Long> procedures =
                Parameters.required("procedures", Parameters.body(link).procedures());
        if (procedures.isEmpty() || procedures.stream().anyMatch(Objects::isNull)) {
            throw new Refusal(Refusal.Reason.INVALID, "procedures", "procedure-missing", "Give the key of a procedure");
        }
        replay.link(id, procedures);
        return log.get(id);
    }
}
