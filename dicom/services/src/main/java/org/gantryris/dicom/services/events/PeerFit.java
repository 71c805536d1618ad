package org.gantryris.dicom.services.events;

import java.util.List;
import org.gantryris.dicom.services.values.AnswerEncoding;
import org.gantryris.dicom.services.values.ReportText;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.site.DicomPeer;

/** Makes a data set what one peer may get and can read. */
final class PeerFit {
    private PeerFit() {}
    /** Changes the data set. */
    static DataSet of(DataSet data, DicomPeer peer) {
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
        return AnswerEncoding.encode(data, set, SpecificCharacterSet.ASCII);
    }

    private static void withhold(DataSet data, List<Integer> tags) {
        tags.stream().filter(data::contains).forEach(data::setEmpty);
        data.attributes().forEach(attribute -> attribute.items().forEach(item -> withhold(item, tags)));
    }
}
