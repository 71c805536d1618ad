package org.gantryris.web.api;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import org.gantryris.clinical.ExamTemplates;
import org.gantryris.common.Refusal;
import org.gantryris.order.StepViews;
import org.gantryris.report.Deliveries;
import org.gantryris.report.Draft;
import org.gantryris.report.Drafts;
import org.gantryris.report.Findings;
import org.gantryris.report.ReportPdfs;
import org.gantryris.report.ReportVersion;
import org.gantryris.report.ReportViews;
import org.gantryris.report.Reports;
import org.gantryris.report.Signing;
import org.gantryris.site.ReportTemplate;
import org.jspecify.annotations.Nullable;

/** Reports, their drafts, and the exams that wait for one. */
@Path("reports")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class ReportRoutes {
    @Inject
    private ReportViews views;

    @Inject
    private StepViews steps;

    @Inject
    private Drafts drafts;

    @Inject
    private Reports reports;

    @Inject
    private ReportPdfs pdfs;

    @Inject
    private Deliveries deliveries;

    @Inject
    private ExamTemplates templates;

    public record VersionJson(
            int number,
            String uid,
            Findings.Status status,
            boolean amendment,
            String text,
            String author,
            Instant recordedAt,
            String approver,
            @Nullable Instant approvedAt,
            boolean document,
            @Nullable String reason,
            boolean critical,
            String amendmentReason) {
        static VersionJson of(ReportVersion version) {
            Findings findings = version.findings();
            return new VersionJson(
                    version.number(),
                    version.uid(),
                    version.status(),
                    version.amendment(),
                    findings.text(),
                    findings.author(),
                    findings.recordedAt(),
                    findings.approver(),
                    findings.approvedAt(),
                    version.hasDocument(),
                    version.stands() ? null : version.withdrawal(),
                    version.origin().isCritical(),
                    version.origin().amendmentReason());
        }
    }

    public record DraftText(
            @Nullable Long revision, @Nullable String text) {}

    /** The reason is that of an amendment. */
    public record Signature(
            @Nullable Long revision,
            @Nullable String status,
            @Nullable Boolean critical,
            @Nullable String reason,
            FollowUpRoutes.@Nullable Advice followUp) {}

    /** The version is the one that it adds to. */
    public record Addendum(
            @Nullable String text,
            @Nullable Integer version,
            @Nullable Boolean critical,
            FollowUpRoutes.@Nullable Advice followUp) {}

    private static Signing signing(
            @Nullable Boolean critical, @Nullable String reason, FollowUpRoutes.@Nullable Advice followUp) {
        return new Signing(
                requireNonNullElse(critical, false),
                Parameters.text("reason", reason),
                followUp == null ? null : followUp.read());
    }

    @GET
    @Path("to-read")
    public List<ProcedureJson> listExamsToRead(
            @QueryParam("modality") @Nullable String modality, @BeanParam Paging paging) {
        return views.toRead(modality, paging.page()).stream()
                .map(reading -> ProcedureJson.of(reading.steps()))
                .toList();
    }

    @GET
    @Path("{procedure}/versions")
    public List<VersionJson> listReportVersions(@PathParam("procedure") long id) {
        return views.versions(steps.procedure(id).get(0).procedure().id()).stream()
                .map(VersionJson::of)
                .toList();
    }

    @POST
    @Path("{procedure}/versions")
    public VersionJson signReport(@PathParam("procedure") long id, @Nullable Signature body) {
        Signature signature = Parameters.body(body);
        drafts.sign(
                id,
                Parameters.required("revision", signature.revision()),
                Parameters.choice("status", Findings.Status.class, Parameters.required("status", signature.status())),
                signing(signature.critical(), signature.reason(), signature.followUp()));
        return listReportVersions(id).get(0);
    }

    @POST
    @Path("{procedure}/withdrawal")
    public VersionJson withdrawReport(@PathParam("procedure") long id, @Nullable Reason reason) {
        reports.withdraw(id, Reason.of(reason));
        return listReportVersions(id).get(0);
    }

    @GET
    @Path("{procedure}/versions/{number}/document")
    @Produces("application/pdf")
    public byte[] getReportDocument(@PathParam("procedure") long id, @PathParam("number") int number) {
        return views.document(id, number).value();
    }

    @GET
    @Path("{procedure}/draft")
    public Draft getDraft(@PathParam("procedure") long id) {
        return views.draft(id).orElseThrow(() -> Refusal.unknown("unknown-draft", "draft"));
    }

    @PUT
    @Path("{procedure}/draft")
    public Draft saveDraft(@PathParam("procedure") long id, @Nullable DraftText body) {
        DraftText draft = Parameters.body(body);
        drafts.save(id, requireNonNullElse(draft.revision(), 0L), Parameters.required("text", draft.text()));
        return getDraft(id);
    }

    @DELETE
    @Path("{procedure}/draft")
    public void discardDraft(@PathParam("procedure") long id, @QueryParam("revision") @Nullable Long revision) {
        drafts.discard(id, Parameters.required("revision", revision));
    }

    @GET
    @Path("drafts")
    public List<ProcedureJson> listOwnDrafts(@BeanParam Paging paging) {
        return views.drafts(paging.page()).stream()
                .map(reading -> ProcedureJson.of(reading.steps()))
                .toList();
    }

    @POST
    @Path("{procedure}/submission")
    public Draft submitDraft(@PathParam("procedure") long id, @Nullable Signature body) {
        Signature signature = Parameters.body(body);
        drafts.submit(
                id,
                Parameters.required("revision", signature.revision()),
                signing(signature.critical(), "", signature.followUp()));
        return getDraft(id);
    }

    @POST
    @Path("{procedure}/addenda")
    public VersionJson addAddendum(@PathParam("procedure") long id, @Nullable Addendum body) {
        Addendum addendum = Parameters.body(body);
        drafts.addAddendum(
                id,
                addendum.version(),
                requireNonNullElse(addendum.text(), ""),
                signing(addendum.critical(), "", addendum.followUp()));
        return listReportVersions(id).get(0);
    }

    @GET
    @Path("{procedure}/versions/{number}/pdf")
    @Produces("application/pdf")
    public byte[] getReportPdf(@PathParam("procedure") long id, @PathParam("number") int number) {
        return pdfs.of(id, number).value();
    }

    @GET
    @Path("{procedure}/deliveries")
    public List<Deliveries.Delivery> listDeliveries(@PathParam("procedure") long id) {
        return deliveries.of(steps.procedure(id).get(0).procedure().id());
    }

    @GET
    @Path("{procedure}/templates")
    public List<ReportTemplate> listFilledTemplates(@PathParam("procedure") long id) {
        return templates.of(id).value();
    }
}
