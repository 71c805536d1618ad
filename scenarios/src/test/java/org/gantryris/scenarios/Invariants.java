package org.gantryris.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.gantryris.store.Sql;

/** What must hold after any sequence of messages and clicks. Each query finds the rows that break its rule. */
final class Invariants {
    private static final Map<String, String> BROKEN_BY = Map.of(
            "an order, its steps and its visit have one patient, who is not retired", """
            select s.id from scheduled_step s join requested_procedure r on r.id = s.procedure_id
                join imaging_order o on o.id = r.order_id join visit v on v.id = o.visit_id join patient p on p.id = o.patient_id
            where s.patient_id <> p.id or v.patient_id <> p.id or p.merged_into is not null""",
            "every patient is found under their own ID", """
            select id from patient p where merged_into is null and not exists (
                select from patient_identifier where value = p.patient_id and issuer = p.issuer and patient_id = p.id)""",
            "an accession number has one patient", """
            select procedure_id from accession_clash where accession_number not in (select accession_number from shared_accession)""",
            "a step that is wanted and on no list has had its exception", """
            select s.id from scheduled_step s join requested_procedure r on r.id = s.procedure_id
            where s.status in ('DISCONTINUED', 'EXPIRED') and s.cancelled_at is null and r.status <> 'REPORTED'
                and not exists (select from exception_case where step_id = s.id and kind = s.flagged_as)""",
            "a held step is on no worklist", """
            select id from scheduled_step where held and status in ('ORDERED', 'SCHEDULED', 'ARRIVED') or status = 'ON_HOLD' and not held""",
            "an exam is reported exactly while an approved version stands", """
            select id from requested_procedure r where (status = 'REPORTED') <> coalesce((
                select v.status = 'APPROVED' from report t join report_version v on v.report_id = t.id
                where t.procedure_id = r.id order by number desc limit 1), false)""");

    private Invariants() {}

    static void check(Sql sql) {
        BROKEN_BY.forEach(
                (rule, query) -> assertThat(sql.numbers(query)).as(rule).isEmpty());
    }
}
