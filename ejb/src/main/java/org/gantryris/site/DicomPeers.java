package org.gantryris.site;

import java.util.AbstractList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The peers in the order of the set-up. There can be thousands, so no request looks through them all. */
public final class DicomPeers extends AbstractList<DicomPeer> {
    private final List<DicomPeer> all;
    private final List<DicomPeer> called;
    private final Map<String, DicomPeer> byAeTitle = new HashMap<>();

    public DicomPeers(List<DicomPeer> peers) {
        all = List.copyOf(peers);
        called = all.stream()
                .filter(peer -> !peer.send().isEmpty() || peer.prefetch() != null || peer.poll() != null)
                .toList();
        all.forEach(peer -> byAeTitle.putIfAbsent(peer.aeTitle(), peer));
    }

    /** Those that Gantry tells or asks something. */
    public List<DicomPeer> called() {
        return called;
    }

    public Optional<DicomPeer> named(String aeTitle) {
        return Optional.ofNullable(byAeTitle.get(aeTitle));
    }

    @Override
    public DicomPeer get(int index) {
        return all.get(index);
    }

    @Override
    public int size() {
        return all.size();
    }
}
