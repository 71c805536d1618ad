package org.gantryris.site;

import java.util.Set;

/** A DICOM application that may call Gantry. */
public record DicomPeer(String aeTitle, Role role, PeerOptions options, Set<Feed> send) {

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

    /** A caller without an entry of its own. */
    public static DicomPeer unlisted(String aeTitle) {
        return new DicomPeer(aeTitle, Role.MODALITY, PeerOptions.DEFAULT, Set.of());
    }
}
