package org.gantryris.dicom.services.values;

import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.site.DicomPeer;
import org.jspecify.annotations.Nullable;

/** Chooses the character set of an answer. */
public final class AnswerEncoding {
    private AnswerEncoding() {}

    public static @Nullable SpecificCharacterSet characterSetOf(DicomPeer peer) {
        String configured = peer.options().characterSet();
        return configured == null ? null : SpecificCharacterSet.parse(configured);
    }

    /** The peer's own set if it has one; else that of its request if that can hold the answer; else UTF-8. */
    public static DataSet encode(
            DataSet answer, @Nullable SpecificCharacterSet ofPeer, SpecificCharacterSet ofRequest) {
        if (ofPeer != null) {
            return ofPeer.fit(answer);
        }
        return ofRequest.canEncode(answer)
                ? ofRequest.fit(answer)
                : answer.setCharacterSet(SpecificCharacterSet.UNICODE);
    }
}
