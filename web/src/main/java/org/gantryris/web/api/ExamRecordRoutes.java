package org.gantryris.web.api;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.math.BigDecimal;
import java.time.Instant;
import org.gantryris.clinical.ExamRecord;
import org.gantryris.clinical.ExamRecords;
import org.gantryris.order.StepViews;
import org.gantryris.patient.Allergy;
import org.jspecify.annotations.Nullable;

/** The technologist's record of a procedure. */
@Path("procedures/{procedure}/record")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class ExamRecordRoutes {
    @Inject
    private ExamRecords records;

    @Inject
    private StepViews steps;

    /** It is replaced whole. The last two are only ever answered. */
    public record RecordJson(
            @Nullable Long version,
            @Nullable Boolean identityChecked,
            @Nullable String agent,
            @Nullable BigDecimal volumeMl,
            @Nullable String lot,
            @Nullable String route,
            @Nullable String reaction,
            @Nullable String severity,
            @Nullable String note,
            @Nullable String recordedBy,
            @Nullable Instant recordedAt) {}

    @GET
    public RecordJson getExamRecord(@PathParam("procedure") long id) {
        ExamRecords.Stored stored =
                records.of(steps.procedure(id).get(0).procedure().id());
        ExamRecord record = stored.content();
        return new RecordJson(
                stored.version(),
                record.identityChecked(),
                record.agent(),
                record.volumeMl(),
                record.lot(),
                record.route(),
                record.reaction(),
                record.severity() == null ? null : record.severity().name(),
                record.note(),
                stored.recordedBy(),
                stored.recordedAt());
    }

    @PUT
    public RecordJson saveExamRecord(@PathParam("procedure") long id, @Nullable RecordJson body) {
        RecordJson given = Parameters.body(body);
        records.save(
                id,
                given.version(),
                new ExamRecord(
                        requireNonNullElse(given.identityChecked(), false),
                        Parameters.text("agent", given.agent()),
                        given.volumeMl(),
                        Parameters.text("lot", given.lot()),
                        Parameters.text("route", given.route()),
                        Parameters.text("reaction", given.reaction()),
                        given.severity() == null
                                ? null
                                : Parameters.choice("severity", Allergy.Severity.class, given.severity()),
                        Parameters.text("note", given.note())));
        return getExamRecord(id);
    }
}
