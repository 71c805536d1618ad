package org.gantryris.archive;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Identifier;
import org.gantryris.common.Refusal;
import org.gantryris.common.ValueChange;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.history.Event;
import org.gantryris.order.Orders;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.order.ScheduledStep;
import org.gantryris.order.StepState;
import org.gantryris.patient.Patients;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;
import org.gantryris.store.Atomic;
import org.jspecify.annotations.Nullable;

/** Takes an archive's answer about one study: whose exam it is, how far that has come, and what a person must look at. */
@ApplicationScoped
@Atomic
public class ArchivedStudies {
    private final StudyStore store;
    private final StudyMatching matching;
    private final InferredProgress progress;
    private final Orders orders;
    private final Patients patients;
    private final ExceptionCases cases;
    private final Clock clock;

    @Inject
    public ArchivedStudies(
            StudyStore store,
            StudyMatching matching,
            InferredProgress progress,
            Orders orders,
            Patients patients,
            ExceptionCases cases,
            Clock clock) {
        this.store = store;
        this.matching = matching;
        this.progress = progress;
        this.orders = orders;
        this.patients = patients;
        this.cases = cases;
        this.clock = clock;
    }

    /**
     * The series are null if they were not asked for.
     *
     * @param soundSince a scanner could not send while the archive was away, so no quiet before this counts
     */
    public void take(
            DicomPeer archive,
            ArchiveClient.Study answer,
            ArchiveClient.@Nullable Answer<ArchiveClient.Series> series,
            Instant soundSince,
            Site site) {
        ArchivedStudy before = store.find(archive.aeTitle(), answer.uid()).orElse(null);
        ArchivedStudy study = store.keep(archive.aeTitle(), answer, series);
        boolean grown = before == null || !size(before).equals(size(study));
        Instant quietUntil =
                clock.instant().minus(requireNonNull(archive.poll()).quiet());
        boolean settles =
                !grown && !study.settled() && !study.grownAt().isAfter(quietUntil) && !soundSince.isAfter(quietUntil);
        if (grown) {
            store.markGrown(study.id());
        } else if (settles) {
            store.markSettled(study.id());
        }

        RequestedProcedure procedure =
                examOf(store.get(study.id()), answer.date(), site).orElse(null);
        if (procedure == null) {
            return;
        }
        boolean wasKnown = before != null && before.procedureId() != null;
        study = store.get(study.id());
        if (before != null && wasKnown && study.images() > before.images() && procedure.isReported()) {
            flagAfterReport(procedure, study.archive(), study.images() - before.images());
        }
        follow(study, procedure, before == null, site);
        if (before != null && study.images() < before.images()) {
            doubtInferred(procedure, study, site);
        }
        if (settles) {
            orders.record(
                    Event.IMAGES_STORED,
                    procedure,
                    "%s in %s series at %s"
                            .formatted(
                                    requireNonNullElse(study.instanceCount(), study.images()),
                                    requireNonNullElse(study.seriesCount(), (long)
                                            study.series().size()),
                                    study.archive()));
        }
    }

    private static List<Object> size(ArchivedStudy study) {
        return List.of(
                requireNonNullElse(study.seriesCount(), (long) study.series().size()),
                requireNonNullElse(study.instanceCount(), study.images()));
    }

    void follow(ArchivedStudy study, RequestedProcedure procedure, boolean ofUnknownAge, Site site) {
        boolean unexpected = progress.attribute(study, procedure, ofUnknownAge, site);
        progress.complete(procedure, site);
        if (!unexpected) {
            cases.resolve(ExceptionCase.Kind.UNEXPECTED_STUDY, study.id(), "The exam has begun");
        } else if (study.settled()
                && study.imageSeries().stream()
                        .anyMatch(series -> !series.modality().equals("OT"))) {
            String why = StudyMatching.hasImagesFor(study, procedure)
                    ? "is on no worklist"
                    : "is ordered for another modality";
            cases.raiseOnce(
                    ExceptionCase.Kind.UNEXPECTED_STUDY,
                    study.id(),
                    "%s has %s images for %s, which %s"
                            .formatted(study.archive(), modalities(study), procedure.accessionNumber(), why),
                    List.of(procedure.id()),
                    List.of());
        }
    }

    /** Once found, it stays that exam's, also if the order is moved; a user can say otherwise. */
    private Optional<RequestedProcedure> examOf(ArchivedStudy study, @Nullable LocalDate date, Site site) {
        Long known = study.procedureId();
        if (known != null || study.byHand()) {
            return Optional.ofNullable(known).map(orders::procedure);
        }
        List<RequestedProcedure> candidates = matching.candidates(study);
        List<Long> ids = candidates.stream().map(RequestedProcedure::id).toList();
        List<RequestedProcedure> own = candidates.stream()
                .filter(procedure -> matching.isOfPatient(study, procedure))
                .toList();
        if (own.size() == 1) {
            Optional<String> doubt = matching.doubt(study, date, own.get(0), site);
            if (doubt.isPresent()) {
                flag(ExceptionCase.Kind.UNEXPECTED_STUDY, study, ids, doubt.get());
                return Optional.empty();
            }
            store.assign(study.id(), own.get(0).id(), false);
            cases.resolve(
                    ExceptionCase.Subject.STUDY,
                    study.id(),
                    "It is of " + own.get(0).accessionNumber());
            return Optional.of(own.get(0));
        }
        if (matching.isNamedByUnlinkedStep(study)) {
            return Optional.empty();
        }
        if (own.isEmpty() && !candidates.isEmpty()) {
            flag(
                    ExceptionCase.Kind.STUDY_OF_ANOTHER_PATIENT,
                    study,
                    ids,
                    "%s has the study of %s under %s, but it is ordered for %s"
                            .formatted(
                                    study.archive(),
                                    candidates.get(0).accessionNumber(),
                                    study.label(),
                                    candidates.get(0).order().patient().label()));
        } else if (study.settled() && isOfDepartment(study, site)) {
            flag(
                    ExceptionCase.Kind.STUDY_WITHOUT_ORDER,
                    study,
                    ids,
                    "%s has %s images of %s, and %s"
                            .formatted(
                                    study.archive(),
                                    modalities(study),
                                    study.label(),
                                    own.isEmpty() ? "no order fits" : "several exams fit"));
        }
        return Optional.empty();
    }

    /** An archive may serve other departments too. */
    private static boolean isOfDepartment(ArchivedStudy study, Site site) {
        return study.imageSeries().stream().anyMatch(series -> site.hasStationFor(series.modality()));
    }

    private static String modalities(ArchivedStudy study) {
        return study.imageSeries().stream()
                .map(ArchivedStudy.Series::modality)
                .distinct()
                .collect(Collectors.joining(" and "));
    }

    private void flag(ExceptionCase.Kind kind, ArchivedStudy study, List<Long> procedures, String reason) {
        Identifier named = study.named().id();
        cases.raiseOnce(kind, study.id(), reason, procedures, patients.keysOf(named));
    }

    /** Some archives keep one Study UID under several patients, and list the series of all. */
    public void flagShared(DicomPeer archive, ArchiveClient.Study one, ArchiveClient.Study other) {
        store.find(archive.aeTitle(), one.uid())
                .ifPresent(study -> flag(
                        ExceptionCase.Kind.STUDY_OF_ANOTHER_PATIENT,
                        study,
                        matching.candidates(study).stream()
                                .map(RequestedProcedure::id)
                                .toList(),
                        "%s has the study of %s under two patients, %s and %s; correct it there"
                                .formatted(
                                        archive.aeTitle(),
                                        study.accessionNumber(),
                                        one.patient().id(),
                                        other.patient().id())));
    }

    void flagAfterReport(RequestedProcedure procedure, String archive, long images) {
        cases.raise(
                ExceptionCase.Kind.IMAGES_AFTER_REPORT,
                procedure.id(),
                "%s has got %s of %s, first seen after its report was approved; tell the radiologist"
                        .formatted(
                                archive,
                                images == 1 ? "a further image" : images + " further images",
                                procedure.accessionNumber()));
    }

    /** For a study that a whole answer about its UID no longer has. */
    public void gone(long studyId, Site site) {
        ArchivedStudy study = store.lock(studyId);
        cases.resolve(ExceptionCase.Subject.STUDY, studyId, "The archive no longer has it");
        store.forget(studyId);
        Optional.ofNullable(study.procedureId())
                .map(orders::procedure)
                .ifPresent(procedure -> doubtInferred(procedure, study, site));
    }

    private void doubtInferred(RequestedProcedure procedure, ArchivedStudy study, Site site) {
        String news = study.archive() + " no longer has the images";
        for (ScheduledStep step : progress.unsupported(procedure)) {
            if (step.state() == StepState.STARTED) {
                step.reopen(clock.instant(), site.zone());
                orders.record(Event.REOPENED, procedure, "Inferred: " + news);
            } else {
                cases.raise(
                        ExceptionCase.Kind.IMAGES_GONE,
                        procedure.id(),
                        news + " that completed " + procedure.accessionNumber()
                                + "; take back the completion if it was not done");
            }
        }
    }

    /** A user's word on whose exam a study is. It starts and completes that exam as if the archive had named it. */
    @Needs(Permission.RESOLVE)
    public void link(long studyId, long procedureId, Site site) {
        ArchivedStudy study = store.lock(studyId);
        RequestedProcedure procedure = orders.procedure(procedureId);
        if (study.procedureId() != null && study.procedureId() != procedureId) {
            throw Refusal.conflict("study-linked", "The study is linked to another exam; unlink it there first");
        }
        if (study.procedureId() == null) {
            store.assign(studyId, procedureId, true);
            cases.resolve(ExceptionCase.Subject.STUDY, studyId, "Linked to " + procedure.accessionNumber());
            orders.record(
                    Event.LINKED, procedure, "", ValueChange.of("study in " + study.archive(), null, study.studyUid()));
            follow(store.get(studyId), procedure, false, site);
        }
    }

    /** Makes the study an exception. Returns its exam, whose steps the caller takes back. */
    public Unlinked unlink(long studyId, String reason) {
        ArchivedStudy study = store.lock(studyId);
        RequestedProcedure procedure = orders.procedure(Optional.ofNullable(study.procedureId())
                .orElseThrow(() -> Refusal.conflict("not-linked", "The study is linked to no exam")));
        store.assign(studyId, null, true);
        cases.resolve(ExceptionCase.Subject.STUDY, studyId, "Unlinked");
        cases.raise(
                ExceptionCase.Kind.STUDY_OF_ANOTHER_PATIENT,
                studyId,
                "Unlinked from %s: %s. %s still has it under %s"
                        .formatted(procedure.accessionNumber(), reason, study.archive(), study.label()),
                List.of(procedure.id()),
                List.of());
        return new Unlinked(
                procedure,
                progress.unsupported(procedure),
                ValueChange.of("study in " + study.archive(), study.studyUid(), null));
    }

    /** The steps are those that rested on the study alone. */
    public record Unlinked(RequestedProcedure procedure, List<ScheduledStep> steps, ValueChange change) {}
}
