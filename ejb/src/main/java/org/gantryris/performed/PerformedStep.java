package org.gantryris.performed;

import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.OrderColumn;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.gantryris.common.Code;
import org.gantryris.common.Identifier;
import org.gantryris.common.PersonNames;
import org.jspecify.annotations.Nullable;

/** One exam as a modality reports it. */
@Entity
@org.hibernate.annotations.DynamicUpdate
public class PerformedStep {
    /** "Incorrect worklist entry selected", in PS3.16 CID 9300. */
    private static final String WRONG_ENTRY = "110514";

    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private long id;

    private String uid;

    @Enumerated(EnumType.STRING)
    private Performance.Status status = Performance.Status.IN_PROGRESS;

    private Instant receivedAt;
    private String station;
    private String modality;
    private String description = "";
    private String patientId;
    private String patientName;

    @Column(columnDefinition = "text[]")
    private String[] studyUids;

    private Instant startAt;
    private @Nullable Instant endAt;
    private String reasonCode = "";
    private String reason = "";

    @Embedded
    private Performance.Dose dose;

    /** Only ever written: it can take megabytes, so {@link StoredDataSets} reads it for those who need it. */
    @org.hibernate.annotations.ColumnTransformer(read = "''::bytea")
    private byte[] dataSet;

    /** Null where only the data set has them. */
    private @Nullable String details;

    private boolean onlyDocuments;

    /** Whether its times cannot be right, so that those of receipt count for its steps. */
    private boolean clockWrong;

    /** Whether a user has ended it, and its device not yet. */
    private boolean closedByHand;

    /** What somebody has to do in the archive, or empty. */
    private String imageCorrection = "";

    @ElementCollection
    @CollectionTable(name = "performed_series", joinColumns = @JoinColumn(name = "performed_id"))
    @OrderColumn(name = "position")
    private List<Performance.Series> series = new ArrayList<>();

    @ElementCollection
    @CollectionTable(name = "performed_exposure", joinColumns = @JoinColumn(name = "performed_id"))
    @OrderColumn(name = "position")
    private List<Performance.Exposure> exposures = new ArrayList<>();

    @ElementCollection
    @CollectionTable(name = "performed_supply", joinColumns = @JoinColumn(name = "performed_id"))
    @OrderColumn(name = "position")
    private List<Performance.Supply> supplies = new ArrayList<>();

    @ElementCollection
    @CollectionTable(name = "performed_link", joinColumns = @JoinColumn(name = "performed_id"))
    @Column(name = "step_id")
    private Set<Long> stepIds = new HashSet<>();

    protected PerformedStep() {}

    PerformedStep(String uid, Performance performance, Instant now) {
        receivedAt = now;
        this.uid = uid;
        station = performance.station();
        modality = performance.modality();
        patientId = performance.patient().id().value();
        patientName = performance.patient().name();
        studyUids = performance.references().stream()
                .map(Performance.StepReference::studyUid)
                .filter(u -> !u.isEmpty())
                .distinct()
                .toArray(String[]::new);
        startAt = performance.start();
        take(performance, now);
    }

    final void take(Performance performance, Instant now) {
        status = performance.status();
        description = performance.description();
        endAt = status == Performance.Status.IN_PROGRESS ? null : requireNonNullElse(performance.end(), now);
        Code why = performance.reason();
        reasonCode = why == null ? "" : why.value();
        reason = why == null ? "" : why.text();
        dose = performance.dose();
        details = performance.details().toJson();
        onlyDocuments = performance.isOnlyDocuments();
        dataSet = new byte[performance.dataSet().remaining()];
        performance.dataSet().duplicate().get(dataSet);
        replace(series, performance.series());
        replace(exposures, performance.exposures());
        replace(supplies, performance.supplies());
    }

    private static <T> void replace(List<T> stored, List<T> reported) {
        if (!reported.equals(List.copyOf(stored))) {
            stored.clear();
            stored.addAll(reported);
        }
    }

    boolean wasWrongEntry() {
        return status == Performance.Status.DISCONTINUED && reasonCode.equals(WRONG_ENTRY);
    }

    boolean hasImages() {
        return series.stream().anyMatch(each -> each.images() + each.nonImages() > 0);
    }

    /** It may still make some, or has made some without listing them. */
    private boolean mayHaveImages() {
        return hasImages() || status != Performance.Status.DISCONTINUED;
    }

    /** The patient as the modality named them. */
    Identifier namedId() {
        return new Identifier(patientId, "");
    }

    List<String> studyUids() {
        return List.of(studyUids);
    }

    /** Takes where its images belong as the end of a sentence; empty if they are filed rightly. */
    void askForCorrection(String belonging) {
        int images = series.stream()
                .mapToInt(each -> each.images() + each.nonImages())
                .sum();
        String which = images == 0 || status == Performance.Status.IN_PROGRESS
                ? "The images"
                : "The " + images + " image" + (images == 1 ? "" : "s") + " in " + series.size() + " series";
        imageCorrection = belonging.isEmpty() || !mayHaveImages()
                ? ""
                : "%s from %s, filed under %s in study %s, %s"
                        .formatted(
                                which,
                                station,
                                (PersonNames.display(patientName) + " " + patientId).strip(),
                                String.join(", ", studyUids),
                                belonging);
    }

    Instant receivedAt() {
        return receivedAt;
    }

    Set<Long> stepIds() {
        return stepIds;
    }

    long id() {
        return id;
    }

    String uid() {
        return uid;
    }

    Performance.Status status() {
        return status;
    }

    String station() {
        return station;
    }

    /** As far as it is believed. */
    Instant start() {
        return clockWrong ? receivedAt : startAt;
    }

    /** As far as it is believed. */
    Instant end(Instant now) {
        return clockWrong ? now : requireNonNullElse(endAt, startAt);
    }

    String reason() {
        return reason;
    }

    boolean isOnlyDocuments() {
        return onlyDocuments;
    }

    /** For a step that asks for modality OT, whose images are secondary captures. */
    void countCapturesAsImages() {
        onlyDocuments = false;
    }

    boolean isClosedByHand() {
        return closedByHand;
    }

    void setClosedByHand(boolean closed) {
        closedByHand = closed;
    }

    void distrustClock() {
        clockWrong = true;
    }

    String modality() {
        return modality;
    }

    String imageCorrection() {
        return imageCorrection;
    }

    PerformedView view(StoredDataSets stored) {
        return new PerformedView(
                id,
                uid,
                status,
                receivedAt,
                station,
                modality,
                description,
                patientId,
                patientName,
                List.of(studyUids),
                startAt,
                endAt,
                reasonCode,
                reason,
                dose,
                List.copyOf(series),
                List.copyOf(exposures),
                List.copyOf(supplies),
                stepIds.stream().sorted().toList(),
                imageCorrection,
                storedDetails(stored));
    }

    private PerformedDetails storedDetails(StoredDataSets stored) {
        return details != null
                ? PerformedDetails.fromJson(details)
                : stored.performance(this).map(Performance::details).orElse(PerformedDetails.NONE);
    }

    boolean isOver() {
        return status != Performance.Status.IN_PROGRESS;
    }
}
