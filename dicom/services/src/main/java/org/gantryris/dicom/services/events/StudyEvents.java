package org.gantryris.dicom.services.events;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.gantryris.archive.ImageViews;
import org.gantryris.archive.StoredImages;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dossier.Dossiers;
import org.gantryris.history.Event;
import org.gantryris.history.Happened;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.outbox.Outbox;
import org.gantryris.report.Findings;
import org.gantryris.report.ReportVersion;
import org.gantryris.report.ReportViews;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;

/** Queues the events of studies and their reports, in the transaction of the change. */
@ApplicationScoped
public class StudyEvents {
    private static final Set<Event> OF_REPORT = Set.of(
            Event.REPORT_PRELIMINARY,
            Event.REPORT_APPROVED,
            Event.REPORT_AMENDED,
            Event.REPORT_WITHDRAWN,
            Event.ORDER_MOVED);

    @Inject
    private SiteStore sites;

    @Inject
    private Dossiers dossiers;

    @Inject
    private ReportViews reports;

    @Inject
    private ImageViews images;

    @Inject
    private Outbox outbox;

    void happened(@Observes Happened happened) {
        Long procedureId = happened.procedureId();
        if (procedureId == null) {
            return;
        }
        Site site = sites.lastKnown().orElseGet(sites::current);
        Audience ofStudies = Audience.of(site, DicomPeer.Feed.STUDY_EVENTS);
        Audience ofReports = Audience.of(site, DicomPeer.Feed.REPORT_EVENTS);
        boolean reported = OF_REPORT.contains(happened.event()) && !ofReports.isEmpty();
        if (ofStudies.isEmpty() && !reported) {
            return;
        }
        Dossiers.Study study = dossiers.study(procedureId);
        DetachedAttributes attributes = new DetachedAttributes(site.zone());
        long patient = study.patient().id();
        if (reported) {
            reports.newest(procedureId).ifPresent(version -> {
                DataSet data = version.stands()
                        ? attributes.interpretation(study, version)
                        : attributes.deletedInterpretation(study);
                outbox.carryingReport(
                        procedureId,
                        () -> notices(happened.event(), version)
                                .forEach(notice -> ofReports.tell(outbox, patient, notice, version.uid(), data)));
            });
        }
        DataSet data = attributes.study(study);
        notices(happened.event(), study)
                .forEach(notice -> ofStudies.tell(
                        outbox, patient, notice, study.procedure().studyUid(), data));
        if ((happened.event() == Event.COMPLETED || happened.event() == Event.IMAGES_STORED) && isVerified(study)) {
            ofStudies.tell(
                    outbox,
                    patient,
                    Notice.STUDY_VERIFIED,
                    study.procedure().studyUid(),
                    attributes.verifiedStudy(study, Instant.now()));
        }
    }

    /** Whether the archives have all that the modality made, which may be so before it says that it is done. */
    private boolean isVerified(Dossiers.Study study) {
        if (study.procedure().status() != ProcedureStatus.COMPLETED) {
            return false;
        }
        StoredImages stored = images.of(study.procedure().id());
        return stored.performed() > 0 && Objects.equals(stored.missing(), 0L);
    }

    private static List<Notice> notices(Event event, ReportVersion version) {
        if (!version.stands()) {
            return event == Event.REPORT_WITHDRAWN ? List.of(Notice.INTERPRETATION_DELETED) : List.of();
        }
        boolean approved = version.status() == Findings.Status.APPROVED;
        if (version.amendment() || event == Event.ORDER_MOVED) {
            // A receiver sets its status by the type of the last event.
            return approved
                    ? List.of(Notice.INTERPRETATION_UPDATED, Notice.INTERPRETATION_APPROVED)
                    : List.of(Notice.INTERPRETATION_UPDATED);
        }
        if (!version.first()) {
            return List.of(approved ? Notice.INTERPRETATION_APPROVED : Notice.INTERPRETATION_UPDATED);
        }
        return List.of(
                Notice.INTERPRETATION_CREATED,
                Notice.INTERPRETATION_RECORDED,
                approved ? Notice.INTERPRETATION_APPROVED : Notice.INTERPRETATION_TRANSCRIBED);
    }

    private static List<Notice> notices(Event event, Dossiers.Study study) {
        ProcedureStatus status = study.procedure().status();
        boolean created = event == Event.ORDERED
                || (event == Event.ORDER_CHANGED
                        && study.before() == Event.CANCELLED
                        && status != ProcedureStatus.CANCELLED);
        if (study.isScheduledBy(event)) {
            return created ? List.of(Notice.STUDY_CREATED, Notice.STUDY_SCHEDULED) : List.of(Notice.STUDY_SCHEDULED);
        }
        boolean complete = status == ProcedureStatus.COMPLETED || status == ProcedureStatus.REPORTED;
        // A study that was discontinued and then cancelled may have images, so it is not deleted.
        boolean neverDone = status == ProcedureStatus.CANCELLED
                && study.steps().stream().allMatch(step -> step.startedAt() == null);
        return switch (event) {
            case ARRIVED -> List.of(Notice.PATIENT_ARRIVED);
            case STARTED -> List.of(Notice.STUDY_STARTED);
            case COMPLETED, DISCONTINUED -> List.of(complete ? Notice.STUDY_COMPLETED : Notice.STUDY_UPDATED);

            case CANCELLED, REOPENED -> List.of(neverDone ? Notice.STUDY_DELETED : Notice.STUDY_UPDATED);
            case ORDER_MOVED -> neverDone ? List.of() : List.of(Notice.STUDY_UPDATED);
            case REPORT_APPROVED -> List.of(Notice.STUDY_READ);
            case EXPIRED, LINKED, IMAGES_STORED, REPORT_PRELIMINARY, REPORT_AMENDED -> List.of();
            default -> List.of(created ? Notice.STUDY_CREATED : Notice.STUDY_UPDATED);
        };
    }
}
