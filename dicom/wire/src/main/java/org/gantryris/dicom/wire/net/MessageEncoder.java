package org.gantryris.dicom.wire.net;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.gantryris.dicom.wire.data.Attribute;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSetCodec;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.gantryris.dicom.wire.net.pdu.Pdu;

/** Turns DIMSE messages into PDUs that respect the peer's maximum length. One PDV a PDU: every peer reads that. */
final class MessageEncoder {
    private static final int PDV_HEADER = 6;
    private static final int LONGEST_PDU = 65536;

    private final int maxFragment;

    MessageEncoder(long peerMaxLength) {
        long length = peerMaxLength == 0 ? LONGEST_PDU : Math.min(peerMaxLength, LONGEST_PDU);
        this.maxFragment = (int) (length - PDV_HEADER) & ~1;
    }

    /** An empty data set is not sent, since an empty fragment is not allowed. */
    List<Pdu> encode(AcceptedContext context, DataSet command, DataSet dataSet) {
        return encode(context, command, DataSetCodec.encode(dataSet, context.transferSyntax()));
    }

    List<Pdu> encode(AcceptedContext context, DataSet command, byte[] dataSet) {
        return pdus(context, encodeCommand(command, dataSet.length > 0), dataSet);
    }

    List<Pdu> respond(Message request, Response response) {
        boolean allowed = request.operation.isNormalized() || Status.isPending(response.status());
        return encode(request.context, commandOf(request, response), allowed ? response.dataSet() : new DataSet());
    }

    /** Encodes a request's matches, none of them empty. They share one command. */
    Function<DataSet, List<Pdu>> pending(Message request, int status) {
        byte[] command = encodeCommand(commandOf(request, Response.of(status, null, new DataSet())), true);
        return match -> pdus(request.context, command, DataSetCodec.encode(match, request.context.transferSyntax()));
    }

    private static DataSet commandOf(Message request, Response response) {
        DataSet command = response.command()
                .copy()
                .setString(Tag.AFFECTED_SOP_CLASS_UID, request.sopClassUid())
                .setInt(Tag.COMMAND_FIELD, request.command.getInt(Tag.COMMAND_FIELD, 0) | Operation.RESPONSE_BIT)
                .setInt(Tag.MESSAGE_ID_BEING_RESPONDED_TO, request.id())
                .setInt(Tag.STATUS, response.status());
        String instance = response.sopInstanceUid() != null ? response.sopInstanceUid() : request.sopInstanceUid();
        if (instance != null) {
            command.setString(Tag.AFFECTED_SOP_INSTANCE_UID, instance);
        }
        for (int tag : new int[] {Tag.EVENT_TYPE_ID, Tag.ACTION_TYPE_ID}) {
            Attribute typeId = request.command.get(tag);
            if (typeId != null) {
                command.put(typeId);
            }
        }
        return command;
    }

    private static byte[] encodeCommand(DataSet command, boolean hasDataSet) {
        command.setInt(Tag.COMMAND_DATA_SET_TYPE, hasDataSet ? 0 : MessageAssembler.NO_DATA_SET);
        byte[] elements = DataSetCodec.encode(command, TransferSyntax.IMPLICIT_VR_LITTLE_ENDIAN);
        return ByteBuffer.allocate(elements.length + 12)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(Tag.COMMAND_GROUP_LENGTH)
                .putInt(4)
                .putInt(elements.length)
                .put(elements)
                .array();
    }

    private List<Pdu> pdus(AcceptedContext context, byte[] command, byte[] dataSet) {
        List<Pdu> pdus = new ArrayList<>(2);
        fragment(context, true, command, pdus);
        fragment(context, false, dataSet, pdus);
        return pdus;
    }

    private void fragment(AcceptedContext context, boolean command, byte[] bytes, List<Pdu> pdus) {
        for (int start = 0; start < bytes.length; start += maxFragment) {
            int length = Math.min(maxFragment, bytes.length - start);
            boolean last = start + length == bytes.length;
            pdus.add(new Pdu.PDataTf(
                    List.of(new Pdu.Pdv(context.id(), command, last, ByteBuffer.wrap(bytes, start, length)))));
        }
    }
}
