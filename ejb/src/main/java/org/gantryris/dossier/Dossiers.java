package org.gantryris.dossier;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Details;
import org.gantryris.common.DetailsJson;
import org.gantryris.common.Identifier;
import org.gantryris.common.Mentions;
import org.gantryris.history.Event;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.PatientView;
import org.gantryris.patient.Visit;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Reads each record with its references. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class Dossiers {
    private static final String STUDIES =
            "array(select r.study_uid from imaging_order o join requested_procedure r on r.order_id = o.id where %s order by r.id)";
    private static final String OPEN = "status in ('ADMITTED', 'PLANNED')";

    private final Sql sql;
    private final StepViews steps;

    @Inject
    public Dossiers(Sql sql, StepViews steps) {
        this.sql = sql;
        this.steps = steps;
    }

    /** The location is that of the newest stay that is going on. */
    public record Person(
            String uid, PatientView patient, String location, List<String> visitUids, List<String> studyUids)
            implements AboutPatients {
        @Override
        public void mention(Mentions mentions) {
            patient.mention(mentions);
        }
    }
    /** A visit.
     *
     * @param followingStudyUids its own studies, and those ordered without a visit number, which follow its location */
    public record Stay(
            String uid,
            String patientUid,
            PatientView patient,
            Identifier number,
            Visit.Status status,
            @Nullable Instant admittedAt,
            @Nullable Instant dischargedAt,
            Details details,
            List<String> studyUids,
            List<String> followingStudyUids)
            implements AboutPatients {
        @Override
        public void mention(Mentions mentions) {
            patient.mention(mentions);
        }
    }
    /** A requested procedure.
     *
     * @param reportUid empty while no report stands
     * @param before the last that happened to it before the present transaction */
    public record Study(
            List<StepView> steps,
            String patientUid,
            String visitUid,
            String reportUid,
            @Nullable Instant readAt,
            @Nullable Event before)
            implements AboutPatients {
        public StepView.Procedure procedure() {
            return steps.get(0).procedure();
        }

        public PatientView patient() {
            return steps.get(0).patient();
        }
        /** Whether the event has given it a time. */
        public boolean isScheduledBy(Event event) {
            boolean wasOff = before == Event.CANCELLED
                    || before == Event.HELD
                    || before == Event.UNBOOKED
                    || before == Event.NO_SHOW;
            return (event == Event.ORDERED || event == Event.BOOKED || (event == Event.ORDER_CHANGED && wasOff))
                    && steps.stream()
                            .anyMatch(step ->
                                    step.status() == StepStatus.SCHEDULED || step.status() == StepStatus.ARRIVED);
        }

        @Override
        public void mention(Mentions mentions) {
            steps.get(0).mention(mentions);
        }
    }

    public Optional<Person> person(long id) {
        return person(Fragment.of("?", id));
    }
    /** The UID of a record that was merged leads to the survivor. */
    public Optional<Person> person(String uid) {
        return person(Fragment.of("""
 (with recursive chain as (select id, merged_into from patient where uid = ?
   union select n.id, n.merged_into from patient n join chain on n.id = chain.merged_into)
  select id from chain where merged_into is null)""", uid));
    }

    private Optional<Person> person(Fragment key) {
        return sql.first(
                Fragment.of("select p.uid, " + PatientView.COLUMNS + ", " + STUDIES.formatted("o.patient_id = p.id")
                                + """
  as studies, array(select uid from visit where patient_id = p.id order by id) as visits,
 (select details ->> 'LOCATION' from visit where patient_id = p.id and status = 'ADMITTED'
  and details -> 'LOCATION' is not null order by id desc limit 1) as location
 from patient p where p.id =""")
                        .then(key),
                row -> new Person(
                        row.text("uid"),
                        PatientView.read(row),
                        row.text("location"),
                        row.texts("visits"),
                        row.texts("studies")));
    }

    public Optional<Stay> stay(String uid) {
        return sql.first(
                Fragment.of(
                        "select v.number, v.issuer as number_issuer, v.status, v.admitted_at, v.discharged_at, v.details, p.uid, "
                                + PatientView.COLUMNS + ", " + STUDIES.formatted("o.visit_id = v.id") + " as studies, "
                                + STUDIES.formatted(
                                        "o.visit_id in (select id from visit where patient_id = p.id and (id = v.id or number is null and "
                                                + OPEN + "))")
                                + " as following from visit v join patient p on p.id = v.patient_id where v.uid = ?",
                        uid),
                row -> new Stay(
                        uid,
                        row.text("uid"),
                        PatientView.read(row),
                        new Identifier(row.text("number"), row.text("number_issuer")),
                        Visit.Status.valueOf(row.text("status")),
                        row.instantOrNull("admitted_at"),
                        row.instantOrNull("discharged_at"),
                        DetailsJson.read(row.text("details")),
                        row.texts("studies"),
                        row.texts("following")));
    }

    public Optional<Study> study(String uid) {
        return sql.numbers("select id from requested_procedure where study_uid = ?", uid).stream()
                .findFirst()
                .map(this::study);
    }

    public Study study(long procedureId) {
        List<StepView> own = steps.procedure(procedureId);
        return sql.list(
                        Fragment.of("""
 select p.uid as patient_uid, v.uid as visit_uid, t.uid as report_uid,
  (select min(approved_at) from report_version where report_id = t.id and number > withdrawn.number) as read_at,
                            withdrawn.number = (select max(number) from report_version where report_id = t.id) as is_withdrawn,
  (select event from history where procedure_id = r.id and %s order by id desc limit 1) as before
 from requested_procedure r join imaging_order o on o.id = r.order_id join visit v on v.id = o.visit_id
 join patient p on p.id = o.patient_id left join report t on t.procedure_id = r.id,
                            lateral (select coalesce(max(number), 0) as number from report_version
                                where report_id = t.id and status = 'WITHDRAWN') withdrawn where r.id = ?""".formatted(Event.IS_NEWS), procedureId),
                        row -> new Study(
                                own,
                                row.text("patient_uid"),
                                row.text("visit_uid"),
                                row.flag("is_withdrawn") ? "" : row.text("report_uid"),
                                row.instantOrNull("read_at"),
                                row.text("before").isEmpty() ? null : Event.valueOf(row.text("before"))))
                .get(0);
    }
}
