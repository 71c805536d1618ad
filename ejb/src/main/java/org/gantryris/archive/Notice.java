package org.gantryris.archive;

import java.nio.ByteBuffer;
import java.util.List;
import org.gantryris.performed.Performance;
import org.gantryris.site.Modalities;
import org.jspecify.annotations.Nullable;

/**
 * An archive's word on one study. A text that it left out is empty.
 *
 * @param performedUids the performed steps that it refers to
 * @param locations the AE titles that hold the study, for a notice that lists no instances
 * @param statedCount how many instances those hold, if it says so
 * @param unfinished whether it says that the study is still being made
 * @param dataSet the same in the form that its adapter reads, with nothing left out
 */
public record Notice(
        String uid,
        Kind kind,
        String studyUid,
        List<String> performedUids,
        String accessionNumber,
        String procedureId,
        Performance.NamedPatient patient,
        String modality,
        List<Instance> instances,
        List<String> locations,
        @Nullable Integer statedCount,
        boolean unfinished,
        ByteBuffer dataSet) {
    /** The names are stored: add, never rename. */
    public enum Kind {
        INSTANCE_AVAILABILITY,
        STUDY_COMPONENT,
        STUDY_CONTENT
    }
    /** From the quickest to fetch to the slowest. The names are stored. */
    public enum Availability {
        ONLINE,
        NEARLINE,
        OFFLINE,
        UNAVAILABLE
    }
    /** What Gantry made of it on receipt. The names are stored. */
    public enum Outcome {
        MATCHED,
        UNKNOWN_STUDY,
        OTHER_PATIENT
    }
    /** One object at one AE title. A document, such as a form or a dose report, shows no exam. */
    public record Instance(String seriesUid, String uid, String location, Availability availability, boolean document) {
        boolean isAvailableImage() {
            return availability != Availability.UNAVAILABLE && !document;
        }
    }

    boolean showsExamDone() {
        boolean images = instances.isEmpty()
                ? (statedCount == null ? kind == Kind.STUDY_COMPONENT : statedCount > 0)
                : instances.stream().anyMatch(Instance::isAvailableImage);
        return images && !unfinished && !Modalities.isOfDocuments(modality);
    }
}
