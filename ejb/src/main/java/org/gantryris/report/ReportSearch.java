package org.gantryris.report;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.sql.SQLException;
import java.util.List;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Code;
import org.gantryris.common.DetailsJson;
import org.gantryris.common.Identifier;
import org.gantryris.common.IdentifierKind;
import org.gantryris.common.Refusal;
import org.gantryris.patient.PatientView;
import org.gantryris.store.Fragment;
import org.gantryris.store.Row;
import org.gantryris.store.Sql;

/** Answers another system's query for reports with two statements. It never guesses a patient. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class ReportSearch {
    private static final String REPORTS = "select " + PatientView.COLUMNS + ", " + ReportVersion.COLUMNS + """
            , r.accession_number, r.procedure_id, r.study_uid, r.code, r.code_scheme, with_side(r.description, r.side) as description,
                r.details as procedure_details, visit.details as visit_details,
        (select coalesce(min(started_at), min(start_at)) from scheduled_step where procedure_id = r.id) as studied_at
    from patient p
    join imaging_order o on o.patient_id = p.id
    join visit on visit.id = o.visit_id
    join requested_procedure r on r.order_id = o.id
    join report t on t.procedure_id = r.id
    join report_version v on v.report_id = t.id
        and v.number = (select max(number) from report_version where report_id = t.id)
    where p.id = (select patient_id from patient_identifier where value = ? and issuer = ?)
        and ? in ('', r.accession_number) and ? in ('', r.procedure_id) and v.status = any(?) and v.status <> 'WITHDRAWN'
    order by studied_at desc nulls last, r.id desc limit ?""";

    private final Sql sql;

    @Inject
    public ReportSearch(Sql sql) {
        this.sql = sql;
    }

    /** Somebody whom the ID leads to, with the name of the record that carried it before a merge. */
    private record Candidate(long patientId, String issuer, String name, String formerName, boolean hasAccession) {}
    /** Latest study first. Refuses a query that fits several patients, whether or not they have reports. */
    public List<FoundReport> find(ReportQuery query, int limit) {
        List<Candidate> fitting = candidates(query).stream()
                .filter(each -> query.fitsName(each.name()) || query.fitsName(each.formerName()))
                .filter(each -> query.accessionNumber().isEmpty() || each.hasAccession())
                .toList();
        if (fitting.stream().map(Candidate::patientId).distinct().count() > 1) {
            throw new Refusal(
                    Refusal.Reason.DOUBTFUL_PATIENT,
                    IdentifierKind.PATIENT_ID.name(),
                    "several-patients-fit",
                    "Several patients have this ID; give its issuer or an accession");
        }
        return fitting.isEmpty()
                ? List.of()
                : sql.list(
                        Fragment.of(
                                REPORTS,
                                query.patient().value(),
                                fitting.get(0).issuer(),
                                query.accessionNumber(),
                                query.procedureId(),
                                query.statuses().stream()
                                        .map(Findings.Status::name)
                                        .toArray(String[]::new),
                                limit),
                        ReportSearch::read);
    }

    private List<Candidate> candidates(ReportQuery query) {
        Identifier id = query.patient();
        List<Candidate> all = sql.list(
                Fragment.of("""
    select p.id, i.issuer, p.name, former.name as former_name,
        exists (select from imaging_order o join requested_procedure r on r.order_id = o.id
            where o.patient_id = p.id and r.accession_number = ?) as has_accession
    from patient_identifier i
    join patient p on p.id = i.patient_id
    left join patient former on former.id = i.retired_from
    where i.value = ?""", query.accessionNumber(), id.value()),
                row -> new Candidate(
                        row.number("id"),
                        row.text("issuer"),
                        row.text("name"),
                        row.text("former_name"),
                        row.flag("has_accession")));
        if (id.issuer().isEmpty()) {
            return all;
        }
        boolean issuerKnown = all.stream().anyMatch(each -> each.issuer().equals(id.issuer()));
        return all.stream()
                .filter(each -> each.issuer().equals(issuerKnown ? id.issuer() : ""))
                .toList();
    }

    private static FoundReport read(Row row) throws SQLException {
        return new FoundReport(
                ReportVersion.read(row),
                PatientView.read(row),
                row.text("accession_number"),
                row.text("procedure_id"),
                row.text("study_uid"),
                new Code(row.text("code"), row.text("code_scheme"), row.text("description")),
                row.instantOrNull("studied_at"),
                DetailsJson.read(row.text("procedure_details")),
                DetailsJson.read(row.text("visit_details")));
    }
}
