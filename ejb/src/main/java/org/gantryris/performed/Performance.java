package org.gantryris.performed;

import jakarta.persistence.Embeddable;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.gantryris.common.Code;
import org.gantryris.common.Identifier;
import org.gantryris.site.Modalities;
import org.jspecify.annotations.Nullable;

/**
 * All that a modality has said so far about one performed step. A text that it left out is empty.
 *
 * @param dataSet the same in the form that its adapter reads, with nothing left out
 */
public record Performance(
        Status status,
        String station,
        String modality,
        String description,
        NamedPatient patient,
        List<StepReference> references,
        Instant start,
        @Nullable Instant end,
        boolean unreadableTime,
        PerformedDetails details,
        @Nullable Code reason,
        Dose dose,
        List<Series> series,
        List<Exposure> exposures,
        List<Supply> supplies,
        ByteBuffer dataSet) {
    List<String> seriesUids() {
        return series.stream()
                .map(Series::seriesUid)
                .filter(uid -> !uid.isEmpty())
                .toList();
    }

    /** Whether all that it has made is forms, reports or key objects. */
    boolean isOnlyDocuments() {
        return Modalities.isOfDocuments(modality)
                || (!series.isEmpty()
                        && series.stream()
                                .allMatch(each ->
                                        each.documents() > 0 && each.documents() == each.images() + each.nonImages()));
    }

    public enum Status {
        IN_PROGRESS,
        COMPLETED,
        DISCONTINUED
    }

    public record NamedPatient(
            Identifier id,
            String name,
            @Nullable LocalDate birthDate,
            @Nullable String sex) {}

    /**
     * One scheduled step as the modality copied it.
     *
     * @param studyUid under which the images go, which the modality may have made itself
     * @param referencedStudyUids the ones that the worklist gave
     */
    public record StepReference(
            String studyUid,
            List<String> referencedStudyUids,
            String accessionNumber,
            String procedureId,
            String stepId) {}

    /** The dose area product is in dGy cm². */
    @Embeddable
    public record Dose(
            @Nullable BigDecimal fluoroscopySeconds,
            @Nullable BigDecimal exposures,
            @Nullable BigDecimal doseAreaProduct,
            @Nullable BigDecimal entranceDoseMgy,
            String doseComments)
            implements Serializable {}

    /** The documents are those of its objects that show no exam. */
    @Embeddable
    public record Series(
            String seriesUid,
            String description,
            String protocol,
            String operators,
            String physicians,
            String retrieveAe,
            int images,
            int nonImages,
            int documents)
            implements Serializable {}

    @Embeddable
    public record Exposure(
            String mode,
            @Nullable BigDecimal kvp,
            @Nullable BigDecimal microamperes,
            @Nullable BigDecimal milliseconds,
            String filter,
            String comments)
            implements Serializable {}

    /** Something to bill. */
    @Embeddable
    public record Supply(
            @Enumerated(EnumType.STRING) Kind kind,
            String code,
            String description,
            @Nullable BigDecimal quantity,
            String unit)
            implements Serializable {
        public enum Kind {
            FILM,
            SUPPLY,
            PROCEDURE
        }
    }
}
