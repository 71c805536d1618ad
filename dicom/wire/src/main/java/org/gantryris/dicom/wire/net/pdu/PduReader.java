package org.gantryris.dicom.wire.net.pdu;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decodes PDUs from a stream of bytes. */
public final class PduReader {
    /** Room for 128 contexts that each list every transfer syntax of the standard. */
    public static final int MAX_ASSOCIATE_LENGTH = 256 * 1024;

    private static final int HEADER = 6;

    private record Item(int type, ByteBuf body) {}

    private PduReader() {}

    /**
     * Consumes one PDU, or nothing if it has not all come yet. A wrong type or length is refused from the header alone.
     *
     * @param maxDataLength the longest P-DATA-TF to accept
     */
    public static @Nullable Pdu read(ByteBuf in, int maxDataLength) throws MalformedPduException {
        if (!in.isReadable()) {
            return null;
        }
        int type = in.getUnsignedByte(in.readerIndex());
        int limit = switch (type) {
            case PduType.ASSOCIATE_RQ, PduType.ASSOCIATE_AC -> MAX_ASSOCIATE_LENGTH;
            case PduType.P_DATA_TF -> maxDataLength;
            case PduType.ASSOCIATE_RJ, PduType.RELEASE_RQ, PduType.RELEASE_RP, PduType.ABORT -> 4;
            default -> throw new MalformedPduException(Pdu.Abort.UNRECOGNIZED_PDU, "unknown PDU type " + type);
        };
        if (in.readableBytes() < HEADER) {
            return null;
        }
        long length = in.getUnsignedInt(in.readerIndex() + 2);
        if (length > limit) {
            throw new MalformedPduException("a PDU of " + length + " bytes is over the limit of " + limit);
        }
        if (in.readableBytes() - HEADER < length) {
            return null;
        }
        ByteBuf body = take(in.skipBytes(HEADER), length);
        need(body, 4);
        return switch (type) {
            case PduType.ASSOCIATE_RQ, PduType.ASSOCIATE_AC -> associate(type, body);
            case PduType.ASSOCIATE_RJ ->
                new Pdu.AssociateRj(body.getUnsignedByte(1), body.getUnsignedByte(2), body.getUnsignedByte(3));
            case PduType.P_DATA_TF -> data(body);
            case PduType.RELEASE_RQ -> new Pdu.ReleaseRq();
            case PduType.RELEASE_RP -> new Pdu.ReleaseRp();
            default -> new Pdu.Abort(body.getUnsignedByte(2), body.getUnsignedByte(3));
        };
    }

    private static Pdu data(ByteBuf body) throws MalformedPduException {
        List<Pdu.Pdv> values = new ArrayList<>(2);
        while (body.isReadable()) {
            ByteBuf pdv = need(take(body, need(body, 4).readUnsignedInt()), 2);
            int contextId = pdv.readUnsignedByte();
            int control = pdv.readUnsignedByte();
            values.add(new Pdu.Pdv(
                    contextId, (control & 1) != 0, (control & 2) != 0, ByteBuffer.wrap(ByteBufUtil.getBytes(pdv))));
        }
        return new Pdu.PDataTf(values);
    }

    private static Pdu associate(int type, ByteBuf body) throws MalformedPduException {
        int version = need(body, 68).readUnsignedShort();
        String called = text(body.skipBytes(2).readSlice(16));
        String calling = text(body.readSlice(16));
        String applicationContext = "";
        List<Pdu.ProposedContext> proposed = new ArrayList<>();
        List<Pdu.ContextReply> replies = new ArrayList<>();
        Pdu.UserInformation user = new Pdu.UserInformation(0, "", "", List.of());
        for (Item item : items(body.skipBytes(32))) {
            switch (item.type()) {
                case PduType.APPLICATION_CONTEXT -> applicationContext = text(item.body());
                case PduType.PROPOSED_CONTEXT -> proposed.add(proposedContext(item.body()));
                case PduType.CONTEXT_REPLY -> replies.add(contextReply(item.body()));
                case PduType.USER_INFORMATION -> user = userInformation(item.body());
                default -> {}
            }
        }
        if (proposed.stream().map(Pdu.ProposedContext::id).distinct().count() < proposed.size()) {
            throw new MalformedPduException("two presentation contexts have the same ID");
        }
        return type == PduType.ASSOCIATE_RQ
                ? new Pdu.AssociateRq(version, called, calling, applicationContext, proposed, user)
                : new Pdu.AssociateAc(called, calling, replies, user);
    }

    private static Pdu.ProposedContext proposedContext(ByteBuf body) throws MalformedPduException {
        int id = need(body, 4).getUnsignedByte(0);
        List<Item> items = items(body.skipBytes(4));
        String abstractSyntax =
                texts(items, PduType.ABSTRACT_SYNTAX).findFirst().orElse("");
        return new Pdu.ProposedContext(
                id, abstractSyntax, texts(items, PduType.TRANSFER_SYNTAX).toList());
    }

    private static Pdu.ContextReply contextReply(ByteBuf body) throws MalformedPduException {
        int id = need(body, 4).getUnsignedByte(0);
        int result = body.getUnsignedByte(2);
        return new Pdu.ContextReply(
                id,
                result,
                texts(items(body.skipBytes(4)), PduType.TRANSFER_SYNTAX)
                        .findFirst()
                        .orElse(""));
    }

    private static Pdu.UserInformation userInformation(ByteBuf body) throws MalformedPduException {
        long maxLength = 0;
        String classUid = "";
        String version = "";
        List<Pdu.RoleSelection> roles = new ArrayList<>();
        for (Item item : items(body)) {
            ByteBuf value = item.body();
            switch (item.type()) {
                case PduType.MAXIMUM_LENGTH -> maxLength = need(value, 4).readUnsignedInt();
                case PduType.IMPLEMENTATION_CLASS_UID -> classUid = text(value);
                case PduType.IMPLEMENTATION_VERSION -> version = text(value);
                case PduType.ROLE_SELECTION -> {
                    String uid = text(take(value, need(value, 2).readUnsignedShort()));
                    roles.add(new Pdu.RoleSelection(uid, need(value, 2).readBoolean(), value.readBoolean()));
                }
                default -> {}
            }
        }
        if (maxLength > 0 && maxLength < HEADER + 2) {
            throw new MalformedPduException("a maximum PDU length of " + maxLength + " leaves no room for data");
        }
        return new Pdu.UserInformation(maxLength, classUid, version, roles);
    }

    private static List<Item> items(ByteBuf in) throws MalformedPduException {
        List<Item> items = new ArrayList<>();
        while (in.isReadable()) {
            int type = need(in, 4).readUnsignedByte();
            items.add(new Item(type, take(in, in.skipBytes(1).readUnsignedShort())));
        }
        return items;
    }

    private static Stream<String> texts(List<Item> items, int type) {
        return items.stream().filter(item -> item.type() == type).map(item -> text(item.body()));
    }

    /** Titles and UIDs end up in logs and tables, so only printable ASCII gets through. */
    private static String text(ByteBuf value) {
        char[] chars = value.toString(ISO_8859_1).trim().toCharArray();
        for (int i = 0; i < chars.length; i++) {
            chars[i] = chars[i] < ' ' || chars[i] > '~' ? '?' : chars[i];
        }
        return new String(chars);
    }

    private static ByteBuf take(ByteBuf in, long length) throws MalformedPduException {
        return need(in, length).readSlice((int) length);
    }

    private static ByteBuf need(ByteBuf in, long bytes) throws MalformedPduException {
        if (in.readableBytes() < bytes) {
            throw new MalformedPduException("an item of a PDU is cut short");
        }
        return in;
    }
}
