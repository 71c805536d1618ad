package org.gantryris.figures;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import org.gantryris.schedule.Interval;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** The figures about reading. */
@ApplicationScoped
public class ReportFigures {
    private final Sql sql;

    @Inject
    public ReportFigures(Sql sql) {
        this.sql = sql;
    }

    Figure turnaround(Interval period, String modality) {
        return new Figure(
                Figure.Kind.TURNAROUND,
                "Report turnaround",
                List.of("Priority", "Median (hours)", "90th percentile", "Reports"),
                sql.list(Fragment.of("""
       select coalesce(priority, 'All'), round(percentile_cont(0.5) within group (order by hours)::numeric, 1),
         round(percentile_cont(0.9) within group (order by hours)::numeric, 1), count(*)
       from (select coalesce(r.priority, 'ROUTINE') as priority, greatest(0, date_part('epoch', min(v.approved_at) - max(s.finished_at)) / 3600) as hours
             from scheduled_step s join requested_procedure r on r.id = s.procedure_id join report t on t.procedure_id = r.id
             join report_version v on v.report_id = t.id and v.status = 'APPROVED'
             where s.start_at >= ? and s.start_at < ? and s.finished_at is not null and not s.completed_by_report and ? in ('', s.modality)
             group by r.id) exams
       group by rollup (priority) having count(*) > 0 order by priority is not null, urgency(priority)""", period.start(), period.end(), modality), Figure.Line::read));
    }

    /** As it is now, whatever the period. */
    Figure backlog(String modality) {
        return new Figure(
                Figure.Kind.BACKLOG,
                "Reporting backlog, now",
                List.of("Waiting for", "Exams"),
                sql.list(Fragment.of("""
       select (array['Under 4 hours', '4 to 24 hours', '1 to 2 days', '2 to 7 days', 'Over a week'])[age + 1], count(*)
       from (select width_bucket(date_part('epoch', now() - max(s.finished_at)) / 3600, array[4, 24, 48, 168]::float[]) as age
             from requested_procedure r join scheduled_step s on s.procedure_id = r.id
             where r.status = 'COMPLETED' and s.finished_at is not null and ? in ('', s.modality) group by r.id) exams
       group by age order by age""", modality), Figure.Line::read));
    }

    Figure acknowledgement(Interval period, String modality) {
        return new Figure(
                Figure.Kind.ACKNOWLEDGEMENT,
                "Time to acknowledge a critical result",
                List.of("Modality", "Median (minutes)", "Longest", "Results", "Still open"),
                sql.list(Fragment.of("""
      select coalesce(modality, 'All'), round(percentile_cont(0.5) within group (order by minutes)::numeric), round(max(minutes)::numeric), count(*), count(*) - count(minutes)
      from (select coalesce(s.modality, 'OT') as modality, case when told_at is not null then greatest(0, date_part('epoch', told_at - opened_at) / 60) end as minutes
            from critical_result c join scheduled_step s on s.procedure_id = c.procedure_id and s.position = 0
            where opened_at >= ? and opened_at < ? and ? in ('', s.modality)) results
      group by rollup (modality) having count(*) > 0 order by modality nulls first""", period.start(), period.end(), modality), Figure.Line::read));
    }
}
