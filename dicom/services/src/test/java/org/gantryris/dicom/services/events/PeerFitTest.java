package org.gantryris.dicom.services.events;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Vr;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.file.SiteFile;
import org.gantryris.site.file.Vocabulary;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PeerFitTest {
    private static final int UNKNOWN = 0x00180031;
    private static final byte[] A_FLOAT = {(byte) 0xCD, (byte) 0xCC, 0x4C, 0x3F};

    @ParameterizedTest
    @CsvSource({"'', ISO-8859-5", "ISO_IR 192, UTF-8"})
    void textOfUnknownVrFitsTheSetThatIsDeclared(String ofPeer, String charset) {
        DataSet received = new DataSet()
                .setBytes(UNKNOWN, Vr.UN, "Препарат".getBytes(Charset.forName("ISO-8859-5")))
                .setBytes(0x00191001, Vr.UN, A_FLOAT);
        DicomPeer peer = SiteFile.of(
                        Map.of("dicomPeers", List.of(Map.of("aeTitle", "PACS", "characterSet", ofPeer))),
                        Vocabulary.ANY)
                .site()
                .dicomPeers()
                .get(0);
        Parcel parcel = Parcel.read(
                new Parcel(Notice.PERFORMED_STEP_SET, "1.2", SpecificCharacterSet.parse("ISO_IR 144"), received)
                        .write());

        DataSet sent = PeerFit.of(parcel.data(), peer, parcel.receivedIn());

        assertThat(sent.characterSet().value()).isEqualTo(ofPeer.isEmpty() ? "ISO_IR 144" : ofPeer);
        assertThat(new String(sent.get(UNKNOWN).bytes(), Charset.forName(charset)))
                .isEqualTo("Препарат");
        assertThat(sent.get(0x00191001).bytes()).isEqualTo(A_FLOAT);
    }
}
