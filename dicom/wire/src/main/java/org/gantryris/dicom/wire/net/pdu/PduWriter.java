package org.gantryris.dicom.wire.net.pdu;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.ByteBuf;
import org.gantryris.dicom.wire.data.Uid;

/** Encodes PDUs. */
public final class PduWriter {
    private PduWriter() {}

    public static void write(Pdu pdu, ByteBuf out) {
        int start = out.writerIndex();
        out.writeZero(6);
        int type = writeBody(pdu, out);
        out.setByte(start, type).setInt(start + 2, out.writerIndex() - start - 6);
    }

    private static int writeBody(Pdu pdu, ByteBuf out) {
        if (pdu instanceof Pdu.PDataTf data) {
            for (Pdu.Pdv pdv : data.values()) {
                out.writeInt(pdv.fragment().remaining() + 2).writeByte(pdv.contextId());
                out.writeByte((pdv.command() ? 1 : 0) | (pdv.last() ? 2 : 0));
                out.writeBytes(pdv.fragment().duplicate());
            }
            return PduType.P_DATA_TF;
        }
        if (pdu instanceof Pdu.AssociateRq request) {
            writeFixedFields(out, request.protocolVersion(), request.calledAeTitle(), request.callingAeTitle());
            writeText(out, PduType.APPLICATION_CONTEXT, request.applicationContext());
            request.contexts().forEach(context -> writeProposed(out, context));
            writeUser(out, request.user());
            return PduType.ASSOCIATE_RQ;
        }
        if (pdu instanceof Pdu.AssociateAc accept) {
            writeFixedFields(out, 1, accept.calledAeTitle(), accept.callingAeTitle());
            writeText(out, PduType.APPLICATION_CONTEXT, Uid.APPLICATION_CONTEXT);
            accept.contexts().forEach(context -> writeReply(out, context));
            writeUser(out, accept.user());
            return PduType.ASSOCIATE_AC;
        }
        if (pdu instanceof Pdu.AssociateRj reject) {
            out.writeByte(0)
                    .writeByte(reject.result())
                    .writeByte(reject.source())
                    .writeByte(reject.reason());
            return PduType.ASSOCIATE_RJ;
        }
        if (pdu instanceof Pdu.Abort abort) {
            out.writeZero(2).writeByte(abort.source()).writeByte(abort.reason());
            return PduType.ABORT;
        }
        out.writeZero(4);
        return pdu instanceof Pdu.ReleaseRq ? PduType.RELEASE_RQ : PduType.RELEASE_RP;
    }

    private static void writeFixedFields(ByteBuf out, int version, String called, String calling) {
        out.writeShort(version).writeZero(2);
        out.writeCharSequence(called + " ".repeat(16 - called.length()), US_ASCII);
        out.writeCharSequence(calling + " ".repeat(16 - calling.length()), US_ASCII);
        out.writeZero(32);
    }

    private static void writeProposed(ByteBuf out, Pdu.ProposedContext context) {
        writeItem(out, PduType.PROPOSED_CONTEXT, () -> {
            out.writeByte(context.id()).writeZero(3);
            writeText(out, PduType.ABSTRACT_SYNTAX, context.abstractSyntax());
            context.transferSyntaxes().forEach(uid -> writeText(out, PduType.TRANSFER_SYNTAX, uid));
        });
    }

    private static void writeReply(ByteBuf out, Pdu.ContextReply context) {
        writeItem(out, PduType.CONTEXT_REPLY, () -> {
            out.writeByte(context.id()).writeByte(0).writeByte(context.result()).writeByte(0);
            writeText(out, PduType.TRANSFER_SYNTAX, context.transferSyntax());
        });
    }

    private static void writeUser(ByteBuf out, Pdu.UserInformation user) {
        writeItem(out, PduType.USER_INFORMATION, () -> {
            writeItem(out, PduType.MAXIMUM_LENGTH, () -> out.writeInt((int) user.maxLength()));
            writeText(out, PduType.IMPLEMENTATION_CLASS_UID, user.implementationClassUid());
            for (Pdu.RoleSelection role : user.roles()) {
                writeItem(out, PduType.ROLE_SELECTION, () -> {
                    out.writeShort(role.sopClassUid().length()).writeCharSequence(role.sopClassUid(), US_ASCII);
                    out.writeBoolean(role.scu()).writeBoolean(role.scp());
                });
            }
            if (!user.implementationVersion().isEmpty()) {
                writeText(out, PduType.IMPLEMENTATION_VERSION, user.implementationVersion());
            }
        });
    }

    private static void writeText(ByteBuf out, int type, String text) {
        writeItem(out, type, () -> out.writeCharSequence(text, US_ASCII));
    }

    private static void writeItem(ByteBuf out, int type, Runnable body) {
        int start = out.writeByte(type).writeZero(3).writerIndex();
        body.run();
        out.setShort(start - 2, out.writerIndex() - start);
    }
}
