package org.gantryris.dicom.wire.net;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.net.pdu.Pdu;
import org.gantryris.dicom.wire.net.pdu.PduReader;
import org.gantryris.dicom.wire.net.pdu.PduWriter;

/** A peer on a plain socket, for what no decent program would send. */
final class ScriptedPeer implements AutoCloseable {
    static final AcceptedContext CONTEXT =
            new AcceptedContext(1, Loopback.WORKLIST, TransferSyntax.IMPLICIT_VR_LITTLE_ENDIAN, true, false);

    private final Socket socket;

    ScriptedPeer(Socket socket) throws IOException {
        this.socket = socket;
        socket.setSoTimeout(20_000);
    }

    ScriptedPeer(int port) throws IOException {
        this(new Socket(Loopback.HOST, port));
    }

    static Pdu.AssociateRq request(int version, String applicationContext, long maxLength) {
        var context = new Pdu.ProposedContext(
                1, Loopback.WORKLIST, List.of(CONTEXT.transferSyntax().uid()));
        return new Pdu.AssociateRq(
                version,
                "GANTRY",
                "SCRIPT",
                applicationContext,
                List.of(context),
                new Pdu.UserInformation(maxLength, "1.2", "", List.of()));
    }

    static List<Pdu> message(int field, int id, DataSet dataSet) {
        int idTag = field == Operation.C_CANCEL.field || field >= 0x8000
                ? Tag.MESSAGE_ID_BEING_RESPONDED_TO
                : Tag.MESSAGE_ID;
        return new MessageEncoder(0)
                .encode(
                        CONTEXT,
                        new DataSet()
                                .setInt(Tag.COMMAND_FIELD, field)
                                .setInt(idTag, id)
                                .setInt(Tag.STATUS, 0),
                        dataSet);
    }

    ScriptedPeer associate(long maxLength) throws Exception {
        send(request(1, Uid.APPLICATION_CONTEXT, maxLength));
        assertThat(read()).isInstanceOf(Pdu.AssociateAc.class);
        return this;
    }

    void accept() throws Exception {
        send(Negotiation.answer(
                (Pdu.AssociateRq) read(),
                Acceptance.of(Map.of(Loopback.WORKLIST, new DicomService() {})).withTransferSyntaxes(List.of()),
                Settings.DEFAULT));
    }

    void send(Pdu pdu) throws IOException {
        send(List.of(pdu));
    }

    void send(List<Pdu> pdus) throws IOException {
        ByteBuf out = Unpooled.buffer();
        pdus.forEach(pdu -> PduWriter.write(pdu, out));
        send(ByteBufUtil.getBytes(out));
    }

    void send(byte[] bytes) throws IOException {
        socket.getOutputStream().write(bytes);
    }

    /** Null once the other side has closed. */
    Pdu read() throws Exception {
        byte[] header = socket.getInputStream().readNBytes(6);
        if (header.length == 0) {
            return null;
        }
        byte[] body = socket.getInputStream().readNBytes(ByteBuffer.wrap(header).getInt(2));
        return PduReader.read(Unpooled.wrappedBuffer(header, body), Integer.MAX_VALUE);
    }

    DataSet readCommand() throws Exception {
        MessageAssembler assembler = new MessageAssembler(Map.of(1, CONTEXT), 1 << 20);
        Message message = null;
        while (message == null) {
            message = assembler.add(((Pdu.PDataTf) read()).values().get(0));
        }
        return message.command;
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
