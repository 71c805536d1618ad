package org.gantryris.web.api;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.gantryris.node.Alert;
import org.gantryris.node.AlertMail;
import org.gantryris.node.Alerts;

/** What is wrong with this node or its surroundings. */
@Path("alerts")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class AlertRoutes {
    @Inject
    private Alerts alerts;

    @Inject
    private AlertMail mail;

    @GET
    public List<Alert> listAlerts() {
        return alerts.forUser();
    }

    @POST
    @Path("test-mail")
    public void sendTestMail() {
        mail.sendTest();
    }
}
