package org.gantryris.archive;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.history.Event;
import org.gantryris.order.AwaitingOrders;
import org.gantryris.order.Orders;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.order.ScheduledStep;
import org.gantryris.order.StepState;
import org.gantryris.order.StepStatus;
import org.gantryris.performed.Performance;
import org.gantryris.site.Site;
import org.gantryris.site.Station;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Keeps what archives report, and completes the steps of stations that cannot say so themselves. */
@ApplicationScoped
@Atomic
@Needs(Permission.PERFORM)
public class Notices {
    private static final Set<StepStatus> OPEN = Set.of(StepStatus.SCHEDULED, StepStatus.ARRIVED, StepStatus.STARTED);

    private final Sql sql;
    private final Orders orders;
    private final ImageViews views;
    private final CurrentUser user;
    private final Clock clock;
    private final InferredProgress progress;
    private final ArchivedStudies studies;
    private final AwaitingOrders awaiting;

    @Inject
    public Notices(
            Sql sql,
            Orders orders,
            ImageViews views,
            CurrentUser user,
            Clock clock,
            InferredProgress progress,
            ArchivedStudies studies,
            AwaitingOrders awaiting) {
        this.sql = sql;
        this.orders = orders;
        this.views = views;
        this.user = user;
        this.clock = clock;
        this.progress = progress;
        this.studies = studies;
        this.awaiting = awaiting;
    }

    /** A notice that fits no procedure is kept all the same. The very same one again changes nothing. */
    public void receive(Notice notice, Site site) {
        Optional<Long> kept = keep(notice, user.name());
        if (kept.isEmpty()) {
            return;
        }
        if (judge(kept.get(), notice.patient(), notice.modality(), notice.showsExamDone(), site)
                == Notice.Outcome.UNKNOWN_STUDY) {
            awaiting.add(
                    new AwaitingOrders.Early(null, kept.get()), Stream.of(notice.studyUid(), notice.accessionNumber()));
        }
    }

    /** For a notice that came before its order. */
    public void findOrder(long id, Site site) {
        record Kept(Performance.NamedPatient patient, String modality, boolean showsExam) {}
        if (awaiting.tryNow(new AwaitingOrders.Early(null, id))) {
            Kept kept = sql.list(
                            Fragment.of("select *, 0 as listed_count from image_notice where id = ?", id),
                            row -> new Kept(NoticeView.read(row).named(), row.text("modality"), row.flag("shows_exam")))
                    .get(0);
            if (judge(id, kept.patient(), kept.modality(), kept.showsExam(), site) != Notice.Outcome.UNKNOWN_STUDY) {
                awaiting.forgetNotice(id);
            }
        }
    }

    private Notice.Outcome judge(
            long id, Performance.NamedPatient named, String modality, boolean showsExam, Site site) {
        List<RequestedProcedure> linked =
                sql.numbers("select distinct procedure_id from notice_link where notice_id = ? order by 1", id).stream()
                        .map(orders::procedure)
                        .toList();
        List<RequestedProcedure> own = linked.stream()
                .filter(procedure -> views.mayBe(named, procedure.order().patient()))
                .toList();

        Notice.Outcome outcome = !own.isEmpty()
                ? Notice.Outcome.MATCHED
                : linked.isEmpty() ? Notice.Outcome.UNKNOWN_STUDY : Notice.Outcome.OTHER_PATIENT;
        sql.update("update image_notice set outcome = ? where id = ? and outcome <> ?", outcome, id, outcome);
        for (RequestedProcedure procedure : own) {
            StoredImages before = views.without(procedure.id(), id);
            StoredImages after = views.of(procedure.id());
            long more = after.images() - before.images();
            if (procedure.isReported() && more > 0 && before.images() > 0) {
                studies.flagAfterReport(procedure, "An archive", more);
            }
            // Images that were withdrawn as a wrong entry are not counted, and show nothing.
            if (showsExam
                    && (after.images() > 0
                            || after.locations().stream().anyMatch(holding -> holding.images() == null))) {
                stepShown(procedure, modality, more > 0).ifPresent(step -> completeUnlessMpps(step, site));
            }
            if (!after.locations().equals(before.locations())) {
                orders.record(
                        Event.IMAGES_STORED,
                        procedure,
                        after.locations().stream().map(Notices::describe).collect(Collectors.joining(", ")));
            }
        }
        return outcome;
    }
    /** Images keep coming after a step has ended, so they vouch for the next only once its patient is there. */
    private static Optional<ScheduledStep> stepShown(RequestedProcedure procedure, String modality, boolean newImages) {
        List<ScheduledStep> possible = procedure.steps().stream()
                .filter(step -> modality.isEmpty() || modality.equals(step.modality()))
                .toList();
        return possible.stream()
                .filter(step -> OPEN.contains(step.status()))
                .findFirst()
                // What a user has taken back stays so, however often the archive repeats itself.
                .filter(step -> newImages || !step.isRepeated())
                .filter(step -> possible.stream()
                                .noneMatch(other -> other.id() != step.id()
                                        && other.status().hasBegun())
                        || (newImages && step.status() != StepStatus.SCHEDULED));
    }

    private void completeUnlessMpps(ScheduledStep step, Site site) {
        List<String> offeredTo = InferredProgress.offeredTo(step, site);
        boolean sendsMpps = offeredTo.isEmpty()
                || offeredTo.stream()
                        .anyMatch(title ->
                                site.station(title).map(Station::sendsMpps).orElse(true));
        if (!sendsMpps && !progress.hasMpps(step)) {
            step.infer(StepState.COMPLETED, InferredProgress.onlyStation(step, site), clock.instant(), clock.instant());
            orders.record(Event.COMPLETED, step.procedure(), "The archive has the images");
        }
    }

    private static String describe(StoredImages.Holding holding) {
        return (holding.images() == null ? "" : holding.images() + " ") + "at " + holding.aeTitle() + " ("
                + holding.availability().name().toLowerCase(Locale.ROOT) + ")";
    }
    /** Empty if it is kept already. */
    private Optional<Long> keep(Notice notice, String sender) {
        byte[] dataSet = new byte[notice.dataSet().remaining()];
        notice.dataSet().duplicate().get(dataSet);
        Performance.NamedPatient patient = notice.patient();
        Optional<Long> id = sql
                .numbers(
                        """
    insert into image_notice (sender, uid, kind, study_uid, performed_uids, accession_number, procedure_id,
        patient_id, issuer, patient_name, birth_date, locations, stated_count, outcome, data_set, modality, sex, shows_exam)
    values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?::date, ?, ?::integer, 'MATCHED', ?, ?, ?, ?)
    on conflict do nothing returning id""",
                        sender,
                        notice.uid(),
                        notice.kind(),
                        notice.studyUid(),
                        notice.performedUids().toArray(String[]::new),
                        notice.accessionNumber(),
                        notice.procedureId(),
                        patient.id().value(),
                        patient.id().issuer(),
                        patient.name(),
                        patient.birthDate(),
                        notice.locations().toArray(String[]::new),
                        notice.statedCount(),
                        dataSet,
                        notice.modality(),
                        patient.sex(),
                        notice.showsExamDone())
                .stream()
                .findFirst();
        id.ifPresent(key -> sql.update(
                "insert into noticed_instance select ?, * from unnest(?::text[], ?::text[], ?::text[], ?::text[], ?::text[]::boolean[])",
                key,
                column(notice, Notice.Instance::seriesUid),
                column(notice, Notice.Instance::uid),
                column(notice, Notice.Instance::location),
                column(notice, instance -> instance.availability().name()),
                column(notice, instance -> String.valueOf(instance.document()))));
        return id;
    }

    private static String[] column(Notice notice, Function<Notice.Instance, String> value) {
        return notice.instances().stream().map(value).toArray(String[]::new);
    }
}
