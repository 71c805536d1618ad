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
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import org.gantryris.dicom.services.dose.DoseReportReader;
import org.gantryris.dose.DoseIntake;
import org.gantryris.dose.DoseLinks;
import org.gantryris.dose.DoseReading;
import org.gantryris.dose.DoseReport;
import org.gantryris.dose.DoseViews;
import org.jspecify.annotations.Nullable;

/** The dose reports as devices sent them. */
@Path("dose-reports")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class DoseReportRoutes {
    @Inject
    private DoseViews doses;

    @Inject
    private DoseLinks links;

    @Inject
    private DoseIntake intake;

    /** The reason why it is unread is empty if it was read. */
    public record DoseReportJson(
            long id,
            String sopInstanceUid,
            String studyInstanceUid,
            String sender,
            Instant receivedAt,
            String patientId,
            String patientName,
            @Nullable Long procedure,
            String unread) {
        static DoseReportJson of(DoseReport report) {
            DoseReading reading = report.reading();
            return new DoseReportJson(
                    report.id(),
                    report.sopInstanceUid(),
                    reading.studyUid(),
                    report.sender(),
                    report.receivedAt(),
                    reading.patient().id().value(),
                    reading.patient().name(),
                    report.procedureId(),
                    reading.unread());
        }
    }

    public record DoseLink(@Nullable Long procedure) {}

    @GET
    @Path("unread")
    public List<DoseReportJson> listUnreadDoseReports(@BeanParam Paging paging) {
        return doses.unread(paging.page()).stream().map(DoseReportJson::of).toList();
    }

    @GET
    @Path("{id}")
    public DoseReportJson getDoseReport(@PathParam("id") long id) {
        return DoseReportJson.of(doses.report(id));
    }

    @GET
    @Path("{id}/file")
    @Produces("application/dicom")
    public byte[] getDoseReportFile(@PathParam("id") long id) {
        return DoseReportReader.asFile(doses.object(id).value());
    }

    @POST
    @Path("{id}/link")
    public DoseReportJson linkDoseReport(@PathParam("id") long id, @Nullable DoseLink body) {
        links.link(id, Parameters.required("procedure", Parameters.body(body).procedure()));
        return getDoseReport(id);
    }

    @POST
    @Path("{id}/unlinking")
    public DoseReportJson unlinkDoseReport(@PathParam("id") long id, @Nullable Reason reason) {
        links.unlink(id, Reason.of(reason));
        return getDoseReport(id);
    }

    @POST
    @Path("{id}/reading")
    @Consumes(MediaType.WILDCARD)
    public DoseReportJson readDoseReportAgain(@PathParam("id") long id) {
        intake.readAgain(id);
        return getDoseReport(id);
    }
}
