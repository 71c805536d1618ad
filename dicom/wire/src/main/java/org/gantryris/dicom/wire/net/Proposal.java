package org.gantryris.dicom.wire.net;

import java.util.List;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.gantryris.dicom.wire.data.Uid;
import org.jspecify.annotations.Nullable;

/**
 * A presentation context to propose, with the roles that the requestor asks for.
 *
 * @param service answers the requests that the peer sends back on this context, such as an N-GET after an event
 */
public record Proposal(
        String abstractSyntax,
        List<TransferSyntax> transferSyntaxes,
        boolean scu,
        boolean scp,
        @Nullable DicomService service) {
    public Proposal {
        if (!Uid.isValid(abstractSyntax) || transferSyntaxes.isEmpty() || !(scu || scp)) {
            throw new IllegalArgumentException("A proposal needs a valid UID, a transfer syntax and a role");
        }
        transferSyntaxes = List.copyOf(transferSyntaxes);
    }

    /** The usual role, for sending requests. */
    public static Proposal asScu(String abstractSyntax) {
        return new Proposal(abstractSyntax, TransferSyntax.PREFERRED, true, false, null);
    }

    /** The role for sending events. */
    public static Proposal asScp(String abstractSyntax) {
        return new Proposal(abstractSyntax, TransferSyntax.PREFERRED, false, true, null);
    }

    public Proposal withTransferSyntaxes(List<TransferSyntax> order) {
        return new Proposal(abstractSyntax, order, scu, scp, service);
    }

    public Proposal withService(DicomService answering) {
        return new Proposal(abstractSyntax, transferSyntaxes, scu, scp, answering);
    }
}
