package org.gantryris.web.api;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.gantryris.common.Refusal;
import org.gantryris.outbox.Queues;
import org.gantryris.outbox.Recipient;

/** The outbox: a queue for each destination. */
@Path("/")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class QueueRoutes {
    @Inject
    private Queues queues;

    @GET
    @Path("queues")
    public List<Queues.Queue> listQueues() {
        return queues.list();
    }

    @GET
    @Path("queues/{protocol}/{destination}")
    public List<Queues.Message> listQueuedMessages(
            @PathParam("protocol") String protocol,
            @PathParam("destination") String destination,
            @BeanParam Paging paging) {
        return queues.messages(recipient(protocol, destination), paging.page());
    }

    @POST
    @Path("queues/{protocol}/{destination}/retry")
    public void retryQueue(@PathParam("protocol") String protocol, @PathParam("destination") String destination) {
        queues.retryAll(recipient(protocol, destination));
    }

    @DELETE
    @Path("queues/{protocol}/{destination}")
    public void skipQueue(@PathParam("protocol") String protocol, @PathParam("destination") String destination) {
        queues.skipAll(recipient(protocol, destination));
    }

    @POST
    @Path("queues/release")
    public void releaseQueues() {
        queues.release();
    }

    @POST
    @Path("queued-messages/{id}/retry")
    public void retryQueuedMessage(@PathParam("id") long id) {
        queues.retry(id);
    }

    @DELETE
    @Path("queued-messages/{id}")
    public void skipQueuedMessage(@PathParam("id") long id) {
        queues.skip(id);
    }

    private Recipient recipient(String protocol, String destination) {
        return queues.list().stream()
                .filter(queue -> queue.protocol().equalsIgnoreCase(protocol)
                        && queue.destination().equals(destination))
                .findFirst()
                .map(queue -> new Recipient(queue.protocol(), destination))
                .orElseThrow(() -> Refusal.unknown("unknown-queue", "%s queue %s", protocol, destination));
    }
}
