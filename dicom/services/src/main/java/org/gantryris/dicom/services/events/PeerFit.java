package org.gantryris.dicom.services.events;

import java.util.List;
import org.gantryris.dicom.services.values.AnswerEncoding;
import org.gantryris.dicom.services.values.ReportText;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Vr;
import org.gantryris.site.DicomPeer;

/** Makes a data set what one peer may get and can read. */
final class PeerFit {
    private PeerFit() {}
    /** Changes the data set. */
    static DataSet of(DataSet data, DicomPeer peer) {
        return of(data, peer, SpecificCharacterSet.ASCII);
    }

    /** Bytes of unknown VR may be text in the set that they came in, so that set stays unless the peer has its own. */
    static DataSet of(DataSet data, DicomPeer peer, SpecificCharacterSet receivedIn) {
        withhold(
                data,
                peer.options().withhold().stream()
                        .flatMap(word -> Dictionary.tag(word).stream().boxed())
                        .toList());
        SpecificCharacterSet set = AnswerEncoding.characterSetOf(peer);
        for (int tag : List.of(Tag.INTERPRETATION_TEXT, Tag.INTERPRETATION_DIAGNOSIS_DESCRIPTION)) {
            if (set != null && data.hasValue(tag)) {
                data.setString(tag, ReportText.within(tag, set.fit(data.getString(tag, ""))));
            }
        }
        if (!hasUnknownVr(data)) {
            return AnswerEncoding.encode(data, set, SpecificCharacterSet.ASCII);
        }
        return AnswerEncoding.encode(set == null ? data : set.recodeUnknown(data, receivedIn), set, receivedIn);
    }

    private static boolean hasUnknownVr(DataSet data) {
        return data.attributes().stream()
                .anyMatch(attribute ->
                        attribute.vr() == Vr.UN || attribute.items().stream().anyMatch(PeerFit::hasUnknownVr));
    }

    private static void withhold(DataSet data, List<Integer> tags) {
        tags.stream().filter(data::contains).forEach(data::setEmpty);
        data.attributes().forEach(attribute -> attribute.items().forEach(item -> withhold(item, tags)));
    }
}
