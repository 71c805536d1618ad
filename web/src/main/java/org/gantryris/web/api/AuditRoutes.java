package org.gantryris.web.api;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import org.gantryris.audit.Action;
import org.gantryris.audit.AuditLog;
import org.gantryris.web.AuditCsv;
import org.jspecify.annotations.Nullable;

/** The audit trail. */
@Path("audit")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class AuditRoutes {
    @Inject
    private AuditLog log;

    @GET
    public List<AuditLog.Entry> listAuditRecords(
            @QueryParam("patient") @Nullable Long patient,
            @QueryParam("patientId") @Nullable String patientId,
            @QueryParam("user") @Nullable String user,
            @QueryParam("action") @Nullable Action action,
            @QueryParam("from") @Nullable Instant from,
            @QueryParam("until") @Nullable Instant until,
            @BeanParam Paging paging) {
        return log.search(new AuditLog.Filter(patient, patientId, user, action, from, until), paging.page());
    }

    @GET
    @Path("export")
    @Produces(AuditCsv.MEDIA_TYPE)
    public jakarta.ws.rs.core.StreamingOutput exportAuditRecords(
            @QueryParam("patient") @Nullable Long patient,
            @QueryParam("patientId") @Nullable String patientId,
            @QueryParam("user") @Nullable String user,
            @QueryParam("action") @Nullable Action action,
            @QueryParam("from") @Nullable Instant from,
            @QueryParam("until") @Nullable Instant until) {
        return new AuditCsv(log, new AuditLog.Filter(patient, patientId, user, action, from, until))::write;
    }
}
