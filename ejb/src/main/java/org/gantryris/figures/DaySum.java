package org.gantryris.figures;

/** The kinds of sum that are kept of a day. Each is a table, and the query that gives its rows for the day {@code d}. */
enum DaySum {
    /** By the scheduled start. */
    STEPS("step_sum", """
        select modality, coalesce(performed_on, case when cardinality(stations) = 1 then stations[1] end, modality),
            count(*) filter (where status = 'COMPLETED'), count(*) filter (where status = 'DISCONTINUED'),
            count(*) filter (where status <> 'CANCELLED'), sum(minutes) filter (where status not in ('CANCELLED', 'NO_SHOW')),
            %s filter (where started_at >= arrived_at)
        from scheduled_step where start_at >= d.day_start and start_at < d.day_end group by 1, 2""".formatted(Durations.packed("started_at - arrived_at"))),

    /** By the start of the performed step, which counts once for each procedure that it served. */
    DOSE("dose_sum", """
        select modality, description, count(*), sum(dose_area_product)::numeric, count(dose_area_product),
            sum(entrance_dose_mgy)::numeric, count(entrance_dose_mgy), sum(fluoroscopy_seconds)::numeric, count(fluoroscopy_seconds)
        from (select dose_area_product, entrance_dose_mgy, fluoroscopy_seconds, served.*
            from performed_step p, lateral (
                select min(s.modality) as modality, (select description from requested_procedure where id = s.procedure_id)
                from scheduled_step s where s.id = any(array(select step_id from performed_link where performed_id = p.id))
                group by 2) served
            where p.start_at >= d.day_start and p.start_at < d.day_end
                and coalesce(dose_area_product, entrance_dose_mgy, fluoroscopy_seconds) is not null) doses
        group by 1, 2"""),

    /** By the scheduled start of the step that ended the exam, until the first approval that has not been withdrawn. */
    REPORTS("report_sum", """
        select modality, coalesce((select priority from requested_procedure where id = s.procedure_id), 'ROUTINE'), %s
        from scheduled_step s, lateral (
            select min(approved_at) as approved_at from report_version v
            where report_id = (select id from report where procedure_id = s.procedure_id) and status = 'APPROVED'
                and not exists (select from report_version where report_id = v.report_id and number > v.number and status = 'WITHDRAWN' offset 0)) approval
        where start_at >= d.day_start and start_at < d.day_end and approved_at is not null
            and id = (select id from scheduled_step where procedure_id = s.procedure_id and finished_at is not null and not completed_by_report
                order by finished_at desc, id limit 1)
        group by 1, 2""".formatted(Durations.packed("approved_at - finished_at")));

    private final String table;
    private final String query;

    DaySum(String table, String query) {
        this.table = table;
        this.query = query;
    }

    String table() {
        return table;
    }

    /** The table's rows for the days of {@code d}, worked out afresh. */
    String afresh(String days) {
        return "select d.day_start, sums.* from " + days + " d, lateral (" + query + ") sums";
    }
}
