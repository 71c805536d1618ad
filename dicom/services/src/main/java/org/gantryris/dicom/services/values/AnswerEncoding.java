package org.gantryris.dicom.services.values;

import java.util.List;
import org.gantryris.dicom.wire.data.Attribute;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Vr;
import org.gantryris.site.DicomPeer;
import org.jspecify.annotations.Nullable;

/** Chooses the character set of an answer. */
public final class AnswerEncoding {
    private AnswerEncoding() {}

    public static @Nullable SpecificCharacterSet characterSetOf(DicomPeer peer) {
        String configured = peer.options().characterSet();
        return configured == null ? null : SpecificCharacterSet.parse(configured);
    }

    /** The peer's own set if it has one; else that of its request if that can hold the answer; else Latin-1 for a request that declares none, as many devices know no UTF-8; else UTF-8. */
    public static DataSet encode(
            DataSet answer, @Nullable SpecificCharacterSet ofPeer, SpecificCharacterSet ofRequest) {
        if (SpecificCharacterSet.isPlainAscii(answer)) {
            return answer.setCharacterSet(ofPeer != null ? ofPeer : ofRequest);
        }
        if (ofPeer != null) {
            return ofPeer.fit(transliterated(answer, ofPeer));
        }
        if (ofRequest.canEncode(answer)) {
            return ofRequest.fit(answer);
        }
        boolean latin = ofRequest.equals(SpecificCharacterSet.ASCII) && SpecificCharacterSet.LATIN_1.canEncode(answer);
        return latin ? SpecificCharacterSet.LATIN_1.fit(answer) : answer.setCharacterSet(SpecificCharacterSet.UNICODE);
    }

    /** Transliteration can lengthen a text, which must then not be cut in silence. */
    private static DataSet transliterated(DataSet data, SpecificCharacterSet set) {
        for (Attribute attribute : List.copyOf(data.attributes())) {
            attribute.items().forEach(item -> transliterated(item, set));
            if (attribute.vr() == Vr.LO
                    && Dictionary.vr(attribute.tag()) == Vr.LO
                    && !set.canEncode(attribute.text())) {
                data.setStrings(
                        attribute.tag(),
                        FittedTexts.of(
                                attribute.tag(),
                                attribute.strings().stream().map(set::fit).toList()));
            }
        }
        return data;
    }
}
