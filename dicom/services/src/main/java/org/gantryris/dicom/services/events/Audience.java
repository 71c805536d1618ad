package org.gantryris.dicom.services.events;

import java.util.List;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.outbox.Outbox;
import org.gantryris.outbox.Recipient;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;
import org.jspecify.annotations.Nullable;

/** The peers that want one feed. */
public record Audience(List<String> aeTitles) {
    public static Audience of(Site site, DicomPeer.Feed feed) {
        return new Audience(site.dicomPeers().called().stream()
                .filter(peer -> peer.send().contains(feed))
                .map(DicomPeer::aeTitle)
                .toList());
    }

    public Audience without(String aeTitle) {
        return new Audience(
                aeTitles.stream().filter(other -> !other.equals(aeTitle)).toList());
    }

    public boolean isEmpty() {
        return aeTitles.isEmpty();
    }
    /** Messages about one instance stay in order, also where it has no patient. */
    public void tell(Outbox outbox, @Nullable Long patientId, Notice notice, String instanceUid, DataSet data) {
        byte[] content = new Parcel(notice, instanceUid, data.characterSet(), data).write();
        aeTitles.forEach(aeTitle -> outbox.add(
                new Recipient(DicomCourier.PROTOCOL, aeTitle), patientId, instanceUid, notice.label(), content));
    }
}
