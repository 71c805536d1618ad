package org.gantryris.dicom.services.events;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.gantryris.dicom.services.values.StoredForm;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;

/** A message as the outbox holds it. It is fitted to the peer only as it leaves, so a mended set-up helps a parked one.
 *
 * @param receivedIn the set of any text in attributes of unknown VR, which are kept as bytes
 */
record Parcel(Notice notice, String instanceUid, SpecificCharacterSet receivedIn, DataSet data) {
    byte[] write() {
        byte[] head = ((notice + " " + instanceUid + " " + receivedIn.value()).strip() + "\n").getBytes(US_ASCII);
        byte[] body = StoredForm.write(data);
        return ByteBuffer.allocate(head.length + body.length)
                .put(head)
                .put(body)
                .array();
    }

    static Parcel read(byte[] content) {
        int end = 0;
        while (content[end] != '\n') {
            end++;
        }
        String[] head = new String(content, 0, end, US_ASCII).split(" ", 3);
        return new Parcel(
                Notice.valueOf(head[0]),
                head[1],
                SpecificCharacterSet.parse(head.length > 2 ? head[2] : ""),
                StoredForm.read(Arrays.copyOfRange(content, end + 1, content.length)));
    }
}
