package org.gantryris.archive;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Modalities;
import org.gantryris.site.Site;

/** One turn of questions to one archive. An answer that fails or is cut changes nothing that it does not show. */
final class PollRound {
    static final int MOST_EXAMS = 50;
    static final int MOST_QUERIES = 300;

    /** Every so many intervals, the day's studies are listed too. */
    private static final int SWEEP_EVERY = 10;

    private static final int MOST_STUDIES_OF_EXAM = 20;
    private static final int MOST_STUDIES_OF_DAY = 2000;
    private static final int MOST_SERIES = 500;

    /** A series of so few objects may be a form or a report under the modality of the exam. */
    private static final int FEW_OBJECTS = 4;

    private final Site site;
    private final DicomPeer archive;
    private final Polls.Lease lease;
    private final ArchiveClient.Session session;
    private final Parts parts;
    private final Set<String> taken = new HashSet<>();
    private int queries;
    private String remark = "";

    record Parts(Polls polls, StudyStore store, ArchivedStudies studies, Clock clock) {}

    PollRound(Site site, DicomPeer archive, Polls.Lease lease, ArchiveClient.Session session, Parts parts) {
        this.site = site;
        this.archive = archive;
        this.lease = lease;
        this.session = session;
        this.parts = parts;
    }

    void run() throws IOException {
        Duration interval = requireNonNull(archive.poll()).interval();
        Instant now = parts.clock().instant();
        Instant sweptAt = lease.sweptAt();
        boolean sweeps = sweptAt == null
                || !sweptAt.plus(interval.multipliedBy(SWEEP_EVERY)).isAfter(now);
        for (Polls.DueExam exam : parts.polls().due(archive.aeTitle(), MOST_EXAMS)) {
            if (queries < MOST_QUERIES / 2) {
                ask(exam);
            }
        }
        if (sweeps) {
            // The day before too, for a study that straddles midnight.
            for (LocalDate day : List.of(site.day(now), site.day(now).minusDays(1))) {
                sweep(day);
            }
        }
        parts.polls().answered(lease, interval, sweeps, remark);
    }

    private void ask(Polls.DueExam exam) throws IOException {
        parts.polls().asking(archive.aeTitle(), exam.procedureId());
        askAbout(exam.studyUid());
        // A wildcard would fetch other patients' studies.
        if (!exam.accessionNumber().matches(".*[*?,].*")) {
            for (ArchiveClient.Study study : studies(
                            ArchiveClient.Key.ACCESSION_NUMBER, exam.accessionNumber(), MOST_STUDIES_OF_EXAM)
                    .matches()) {
                if (study.accessionNumber().equals(exam.accessionNumber())) {
                    take(study);
                }
            }
        }
        Stream<String> known = parts.store().of(exam.procedureId()).stream()
                .filter(study -> study.archive().equals(archive.aeTitle()))
                .map(ArchivedStudy::studyUid);
        for (String uid : Stream.concat(known, parts.polls().performedStudies(exam.procedureId()).stream())
                .distinct()
                .toList()) {
            if (!uid.equals(exam.studyUid()) && uid.matches("[0-9.]{1,64}")) {
                askAbout(uid);
            }
        }
    }

    private void askAbout(String studyUid) throws IOException {
        if (taken.contains(studyUid)) {
            return;
        }
        ArchiveClient.Answer<ArchiveClient.Study> answer =
                studies(ArchiveClient.Key.STUDY_UID, studyUid, MOST_STUDIES_OF_EXAM);
        Optional<ArchiveClient.Study> found = answer.matches().stream()
                .filter(study -> study.uid().equals(studyUid))
                .findFirst();
        if (found.isPresent()) {
            take(found.get());
            answer.matches().stream()
                    .filter(other -> other.uid().equals(studyUid)
                            && !other.patient()
                                    .id()
                                    .equals(found.get().patient().id()))
                    .forEach(other -> parts.studies().flagShared(archive, found.get(), other));
        } else if (answer.whole() && answer.matches().isEmpty()) {
            parts.store()
                    .find(archive.aeTitle(), studyUid)
                    .ifPresent(known -> parts.studies().gone(known.id(), site));
        }
    }

    /** Finds the studies that have no order, and those of exams that are not due. */
    private void sweep(LocalDate day) throws IOException {
        for (ArchiveClient.Study study : studies(ArchiveClient.Key.STUDY_DATE, day.toString(), MOST_STUDIES_OF_DAY)
                .matches()) {
            boolean ours =
                    study.modalities().isEmpty() || study.modalities().stream().anyMatch(site::hasStationFor);
            boolean done = parts.store()
                    .find(archive.aeTitle(), study.uid())
                    .filter(known -> known.settled()
                            && (known.procedureId() != null || known.byHand())
                            && (study.instanceCount() == null || isUnchanged(known, study)))
                    .isPresent();
            if (ours && !done) {
                take(study);
            }
        }
    }

    private void take(ArchiveClient.Study study) throws IOException {
        boolean unchanged = parts.store()
                .find(archive.aeTitle(), study.uid())
                .filter(known -> known.allSeriesKnown() && isUnchanged(known, study))
                .isPresent();
        if ((unchanged || queries < MOST_QUERIES) && taken.add(study.uid())) {
            parts.studies()
                    .take(archive, study, unchanged ? null : withKinds(study, series(study)), lease.soundSince(), site);
            if (requireNonNull(archive.poll()).dose()) {
                ArchivedStudy kept =
                        parts.store().find(archive.aeTitle(), study.uid()).orElseThrow();
                for (String series : kept.procedureId() == null
                        ? List.<String>of()
                        : parts.store().seriesToFetch(kept.id())) {
                    fetchDose(kept, series);
                }
            }
        }
    }

    /** What fails is left to the next round, and holds up no exam. */
    private void fetchDose(ArchivedStudy study, String seriesUid) throws IOException {
        if (queries >= MOST_QUERIES) {
            return;
        }
        count();
        boolean whole = true;
        for (String uid : session.newDoseReports(study.studyUid(), seriesUid)) {
            if (queries >= MOST_QUERIES) {
                return;
            }
            count();
            Optional<String> failure = session.fetchDoseReport(study.studyUid(), seriesUid, uid);
            failure.ifPresent(reason -> remark = "A dose report could not be fetched: " + reason);
            whole &= failure.isEmpty();
        }
        if (whole) {
            parts.store().markFetched(study.id(), seriesUid);
        }
    }

    /** A series whose objects could not be asked for is left to the next round. */
    private ArchiveClient.Answer<ArchiveClient.Series> withKinds(
            ArchiveClient.Study study, ArchiveClient.Answer<ArchiveClient.Series> answer) throws IOException {
        List<ArchivedStudy.Series> known = parts.store()
                .find(archive.aeTitle(), study.uid())
                .map(ArchivedStudy::series)
                .orElse(List.of());
        List<ArchiveClient.Series> told = new ArrayList<>();
        for (ArchiveClient.Series series : answer.matches()) {
            if (study.onlyDocuments()
                    || !mayBeDocuments(series)
                    || known.stream().anyMatch(each -> each.isSameAs(series))) {
                told.add(series);
            } else if (queries < MOST_QUERIES) {
                count();
                told.add(
                        session.hasOnlyDocuments(study.uid(), series.uid(), FEW_OBJECTS + 1)
                                ? series.asDocuments()
                                : series);
            }
        }
        return new ArchiveClient.Answer<>(
                told, answer.whole() && told.size() == answer.matches().size());
    }

    private static boolean mayBeDocuments(ArchiveClient.Series series) {
        return !Modalities.isOfDocuments(series.modality()) && requireNonNullElse(series.instances(), 1) <= FEW_OBJECTS;
    }

    private static boolean isUnchanged(ArchivedStudy known, ArchiveClient.Study study) {
        return study.instanceCount() != null
                && Objects.equals(known.instanceCount(), study.instanceCount().longValue());
    }

    /** Some archives cut a list without a word, which only the study's own count shows. Asking by modality then finds at least the images. */
    private ArchiveClient.Answer<ArchiveClient.Series> series(ArchiveClient.Study study) throws IOException {
        count();
        ArchiveClient.Answer<ArchiveClient.Series> all = session.series(study.uid(), "", MOST_SERIES);
        if (all.whole() && all.matches().size() >= requireNonNullElse(study.seriesCount(), 0)) {
            return all;
        }
        remark = "A list of series was cut; raise the archive's limit on results";
        List<ArchiveClient.Series> found = new ArrayList<>(all.matches());
        for (String modality : study.modalities()) {
            if (site.hasStationFor(modality)
                    && queries < MOST_QUERIES
                    && found.stream().noneMatch(series -> series.modality().equals(modality))) {
                count();
                found.addAll(session.series(study.uid(), modality, MOST_SERIES).matches());
            }
        }
        return new ArchiveClient.Answer<>(found, false);
    }

    private ArchiveClient.Answer<ArchiveClient.Study> studies(ArchiveClient.Key key, String value, int most)
            throws IOException {
        if (queries >= MOST_QUERIES) {
            return new ArchiveClient.Answer<>(List.of(), false);
        }
        count();
        ArchiveClient.Answer<ArchiveClient.Study> answer = session.studies(key, value, most);
        if (!answer.whole()) {
            remark = "A list of studies was cut, so one without an order may be missed";
        }
        return answer;
    }

    private void count() throws IOException {
        queries++;
        if (Thread.currentThread().isInterrupted() || !parts.polls().renew(lease)) {
            throw new InterruptedIOException("The round was ended");
        }
    }
}
