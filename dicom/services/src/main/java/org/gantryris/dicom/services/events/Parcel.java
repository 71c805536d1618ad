package org.gantryris.dicom.services.events;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.gantryris.dicom.services.values.StoredForm;
import org.gantryris.dicom.wire.data.DataSet;

/** A message as the outbox holds it. It is fitted to the peer only as it leaves, so a mended set-up helps a parked one. */
record Parcel(Notice notice, String instanceUid, DataSet data) {
    byte[] write() {
        byte[] head = (notice + " " + instanceUid + "\n").getBytes(US_ASCII);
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
        String[] head = new String(content, 0, end, US_ASCII).split(" ", 2);
        return new Parcel(
                Notice.valueOf(head[0]),
                head[1],
                StoredForm.read(Arrays.copyOfRange(content, end + 1, content.length)));
    }
}
