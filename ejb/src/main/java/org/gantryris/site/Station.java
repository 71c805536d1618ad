package org.gantryris.site;

import java.util.Set;

/** A bookable device. */
public record Station(
        String aeTitle, String name, String modality, String location, WeeklyHours hours, PeerOptions options) {

    public DicomPeer asPeer() {
        return new DicomPeer(aeTitle, DicomPeer.Role.MODALITY, options, Set.of());
    }
}
