package org.gantryris.figures;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.ByteArrayOutputStream;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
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

    Figure turnaround(Days days, String modality) {
        Fragment byPriority = SummedDays.sums(DaySum.REPORTS, days, modality)
                .then(
                        "select priority, string_agg(turnarounds, '') as turnarounds from sums group by 1 order by urgency(priority)");
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        List<Figure.Line> lines = new ArrayList<>(sql.list(byPriority, row -> {
            byte[] turnarounds = row.bytes("turnarounds");
            all.writeBytes(turnarounds);
            return new Durations(turnarounds).line(row.text("priority"), ChronoUnit.HOURS, 1);
        }));
        if (!lines.isEmpty()) {
            lines.add(0, new Durations(all.toByteArray()).line("All", ChronoUnit.HOURS, 1));
        }
        return new Figure(
                Figure.Kind.TURNAROUND,
                "Report turnaround",
                List.of("Priority", "Median (hours)", "90th percentile", "Reports"),
                lines);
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
