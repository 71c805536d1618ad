package org.gantryris.dicom.wire.net.pdu;

import java.nio.ByteBuffer;
import java.util.List;

/** A protocol data unit of the upper layer. */
public sealed interface Pdu {
    /** A-ASSOCIATE-RQ. Bit 0 of the protocol version stands for version 1. */
    record AssociateRq(
            int protocolVersion,
            String calledAeTitle,
            String callingAeTitle,
            String applicationContext,
            List<ProposedContext> contexts,
            UserInformation user)
            implements Pdu {}

    /** A-ASSOCIATE-AC. */
    record AssociateAc(String calledAeTitle, String callingAeTitle, List<ContextReply> contexts, UserInformation user)
            implements Pdu {}

    /** A-ASSOCIATE-RJ. */
    record AssociateRj(int result, int source, int reason) implements Pdu {}

    /** P-DATA-TF. */
    record PDataTf(List<Pdv> values) implements Pdu {}

    /** A-RELEASE-RQ. */
    record ReleaseRq() implements Pdu {}

    /** A-RELEASE-RP. */
    record ReleaseRp() implements Pdu {}

    /** A-ABORT. */
    record Abort(int source, int reason) implements Pdu {
        public static final int SERVICE_USER = 0;
        public static final int SERVICE_PROVIDER = 2;
        public static final int NOT_SPECIFIED = 0;
        public static final int UNRECOGNIZED_PDU = 1;
        public static final int UNEXPECTED_PDU = 2;
        public static final int INVALID_PARAMETER = 6;
    }

    /** A presentation context as the requestor proposes it. */
    record ProposedContext(int id, String abstractSyntax, List<String> transferSyntaxes) {}

    /** The acceptor's answer to one presentation context. */
    record ContextReply(int id, int result, String transferSyntax) {
        public static final int ACCEPTANCE = 0;
        public static final int USER_REJECTION = 1;
        public static final int ABSTRACT_SYNTAX_NOT_SUPPORTED = 3;
        public static final int TRANSFER_SYNTAXES_NOT_SUPPORTED = 4;
    }

    /** The sub-items that matter here; others are skipped. A maximum length of 0 means no limit. */
    record UserInformation(
            long maxLength, String implementationClassUid, String implementationVersion, List<RoleSelection> roles) {}

    /** The roles of the requestor, in the reply too (PS3.7 D.3.3.4). */
    record RoleSelection(String sopClassUid, boolean scu, boolean scp) {}

    /** A fragment of a command or data set: the buffer's remaining bytes, which readers leave unconsumed. */
    record Pdv(int contextId, boolean command, boolean last, ByteBuffer fragment) {}
}
