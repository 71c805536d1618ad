package org.gantryris.dicom.wire.net;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSetCodec;
import org.gantryris.dicom.wire.data.DataSetLimits;
import org.gantryris.dicom.wire.data.MalformedDataSetException;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.gantryris.dicom.wire.net.pdu.MalformedPduException;
import org.gantryris.dicom.wire.net.pdu.Pdu;
import org.jspecify.annotations.Nullable;

/** Joins fragments into DIMSE messages (PS3.8 annex E). */
final class MessageAssembler {
    static final int NO_DATA_SET = 0x0101;

    private static final DataSetLimits COMMAND_LIMITS = new DataSetLimits(65536, 0, 256);

    private final Map<Integer, AcceptedContext> contexts;
    private final ToIntFunction<AcceptedContext> maxDataSetBytes;
    private ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private @Nullable AcceptedContext context;
    private @Nullable DataSet command;
    private boolean oversized;

    MessageAssembler(Map<Integer, AcceptedContext> contexts, int maxDataSetBytes) {
        this(contexts, any -> maxDataSetBytes);
    }

    MessageAssembler(Map<Integer, AcceptedContext> contexts, ToIntFunction<AcceptedContext> maxDataSetBytes) {
        this.contexts = contexts;
        this.maxDataSetBytes = maxDataSetBytes;
    }

    int size() {
        return bytes.size();
    }

    boolean isInsideMessage() {
        return context != null;
    }

    /** Returns the message that this fragment completes, if any. */
    @Nullable
    Message add(Pdu.Pdv pdv) throws MalformedPduException {
        AcceptedContext named = contexts.get(pdv.contextId());
        if (named == null) {
            throw new MalformedPduException("presentation context " + pdv.contextId() + " was not accepted");
        }
        if ((context != null && context.id() != named.id()) || pdv.command() != (command == null)) {
            throw new MalformedPduException("the fragments of a message are out of order");
        }
        context = named;
        append(pdv);
        if (!pdv.last()) {
            return null;
        }
        if (command == null) {
            command = decodeCommand(takeBytes());
            if (command.getInt(Tag.COMMAND_DATA_SET_TYPE, NO_DATA_SET) != NO_DATA_SET) {
                return null;
            }
        }
        Message message = new Message(named, command, oversized ? null : takeBytes());
        context = null;
        command = null;
        oversized = false;
        return message;
    }

    private void append(Pdu.Pdv pdv) throws MalformedPduException {
        ByteBuffer fragment = pdv.fragment();
        int size = bytes.size() + fragment.remaining();
        if (pdv.command() && size > COMMAND_LIMITS.maxBytes()) {
            throw new MalformedPduException("a command is larger than " + COMMAND_LIMITS.maxBytes() + " bytes");
        }
        if (oversized || (!pdv.command() && size > maxDataSetBytes.applyAsInt(requireNonNull(context)))) {
            // The rest is read and dropped, so that the peer can be told in a proper response.
            oversized = true;
            bytes = new ByteArrayOutputStream();
        } else {
            bytes.write(fragment.array(), fragment.arrayOffset() + fragment.position(), fragment.remaining());
        }
    }

    private byte[] takeBytes() {
        byte[] result = bytes.toByteArray();
        bytes = new ByteArrayOutputStream();
        return result;
    }

    private static DataSet decodeCommand(byte[] bytes) throws MalformedPduException {
        try {
            DataSet command =
                    DataSetCodec.decode(bytes, TransferSyntax.IMPLICIT_VR_LITTLE_ENDIAN, null, COMMAND_LIMITS);
            if (!command.hasValue(Tag.COMMAND_FIELD)) {
                throw new MalformedPduException("a command has no Command Field");
            }
            return command;
        } catch (MalformedDataSetException e) {
            throw new MalformedPduException("a command cannot be read: " + e.getMessage());
        }
    }
}
