package org.gantryris.site;

import java.net.URI;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A DICOM application that may call Gantry. */
public record DicomPeer(
        String aeTitle,
        Role role,
        PeerOptions options,
        Set<Feed> send,
        @Nullable Prefetch prefetch,
        @Nullable Poll poll) {

    public enum Role {
        MODALITY,
        ARCHIVE
    }

    /** What a destination wants to hear of. */
    public enum Feed {
        STUDY_EVENTS,
        PATIENT_EVENTS,
        VISIT_EVENTS,
        REPORT_EVENTS,
        MPPS
    }

    /** Has this archive send up to so many of a patient's earlier studies to an AE title that it knows. */
    public record Prefetch(String to, int studies) {}

    /**
     * Has Gantry ask this archive about due exams.
     *
     * @param quiet a study that has not grown for so long is complete
     * @param url the base of its DICOMweb, or null to ask by C-FIND
     * @param user empty for no login
     * @param dose whether the dose reports of each exam are fetched too
     */
    public record Poll(
            Duration interval, Duration quiet, @Nullable URI url, String user, String password, boolean dose) {
        @Override
        public String toString() {
            return "every " + interval;
        }
    }

    /** A caller without an entry of its own. */
    public static DicomPeer unlisted(String aeTitle) {
        return new DicomPeer(aeTitle, Role.MODALITY, PeerOptions.DEFAULT, Set.of(), null, null);
    }
}
