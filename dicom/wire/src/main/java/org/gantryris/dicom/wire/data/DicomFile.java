package org.gantryris.dicom.wire.data;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** A file of PS3.10, whose data set is still encoded. */
public record DicomFile(String sopClassUid, String sopInstanceUid, TransferSyntax syntax, ByteBuffer dataSet) {
    /** The meta information ends within so many bytes in any real file. */
    public static final int HEAD_BYTES = 16_384;

    private static final int PREAMBLE = 128;
    private static final int GROUP = 0x0002;
    private static final int SOP_CLASS = 0x0002;
    private static final int SOP_INSTANCE = 0x0003;
    private static final int TRANSFER_SYNTAX = 0x0010;
    private static final String DEFLATED = "1.2.840.10008.1.2.1.99";
    private static final byte[] PREFIX = {'D', 'I', 'C', 'M'};

    /** The SOP class that a file's first bytes name; empty if it is no DICOM file. */
    public static String sopClassOf(byte[] head) {
        try {
            return meta(ByteBuffer.wrap(head)).getOrDefault(SOP_CLASS, "");
        } catch (MalformedDataSetException e) {
            return "";
        }
    }

    /** A syntax that only compresses pixels counts as Explicit VR Little Endian. A deflated file is refused. */
    public static DicomFile read(byte[] file) throws MalformedDataSetException {
        ByteBuffer in = ByteBuffer.wrap(file);
        Map<Integer, String> meta = meta(in);
        String syntax = meta.getOrDefault(TRANSFER_SYNTAX, "");
        if (syntax.equals(DEFLATED)) {
            throw new MalformedDataSetException("The file is deflated; convert it first");
        }
        return new DicomFile(
                meta.getOrDefault(SOP_CLASS, ""),
                meta.getOrDefault(SOP_INSTANCE, ""),
                TransferSyntax.of(syntax).orElse(TransferSyntax.EXPLICIT_VR_LITTLE_ENDIAN),
                ByteBuffer.wrap(Arrays.copyOfRange(file, in.position(), file.length)));
    }

    /** Leaves the buffer at the data set. The group's own length is not trusted. */
    private static Map<Integer, String> meta(ByteBuffer in) throws MalformedDataSetException {
        int start = PREAMBLE + PREFIX.length;
        if (in.limit() < start || !in.slice(PREAMBLE, PREFIX.length).equals(ByteBuffer.wrap(PREFIX))) {
            throw new MalformedDataSetException("It is no DICOM file");
        }
        in.order(ByteOrder.LITTLE_ENDIAN).position(start);
        Map<Integer, String> meta = new HashMap<>();
        while (in.remaining() >= 12 && in.getShort(in.position()) == GROUP) {
            int element = in.getInt() >>> 16;
            Vr vr = Vr.of(in.get(), in.get());
            int shortLength = Short.toUnsignedInt(in.getShort());
            int length = vr != null && vr.hasLongLength() ? in.getInt() : shortLength;
            if (vr == null || length < 0 || length > in.remaining()) {
                throw new MalformedDataSetException("The file's meta information is damaged");
            }
            meta.put(
                    element,
                    US_ASCII.decode(in.slice(in.position(), length)).toString().trim());
            in.position(in.position() + length);
        }
        return meta;
    }

    public byte[] write() {
        ByteArrayOutputStream group = new ByteArrayOutputStream();
        group.writeBytes(new byte[] {GROUP, 0, 1, 0, 'O', 'B', 0, 0, 2, 0, 0, 0, 0, 1});
        group.writeBytes(uid(SOP_CLASS, sopClassUid));
        group.writeBytes(uid(SOP_INSTANCE, sopInstanceUid));
        group.writeBytes(uid(TRANSFER_SYNTAX, syntax.uid()));
        return ByteBuffer.allocate(PREAMBLE + PREFIX.length + 12 + group.size() + dataSet.remaining())
                .order(ByteOrder.LITTLE_ENDIAN)
                .position(PREAMBLE)
                .put(PREFIX)
                .put(new byte[] {GROUP, 0, 0, 0, 'U', 'L', 4, 0})
                .putInt(group.size())
                .put(group.toByteArray())
                .put(dataSet.duplicate())
                .array();
    }

    private static byte[] uid(int element, String uid) {
        int length = (uid.length() + 1) & ~1;
        return ByteBuffer.allocate(8 + length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(element << 16 | GROUP)
                .put((byte) 'U')
                .put((byte) 'I')
                .putShort((short) length)
                .put(uid.getBytes(US_ASCII))
                .array();
    }
}
