package org.gantryris.dicom.services.events;

import java.io.IOException;
import java.util.Comparator;
import org.gantryris.dicom.services.DicomCalls;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.net.AcceptedContext;
import org.gantryris.dicom.wire.net.Association;
import org.gantryris.dicom.wire.net.Response;
import org.gantryris.dicom.wire.net.Status;
import org.gantryris.outbox.Courier;
import org.gantryris.site.DicomPeer;

/** Sends parcels on an association, and judges the answers. */
final class ArchiveLine implements Courier.Line {
    private final Association association;
    private final DicomPeer peer;
    private boolean used;

    ArchiveLine(Association association, DicomPeer peer) {
        this.association = association;
        this.peer = peer;
    }

    @Override
    public void deliver(byte[] content) throws IOException, Courier.Refused {
        if (used && !association.isOpen()) {
            throw new IOException(peer.aeTitle() + " has ended the association");
        }
        used = true;
        Parcel parcel = Parcel.read(content);
        Notice notice = parcel.notice();
        String sopClass = sopClassFor(notice);
        DataSet data = PeerFit.of(parcel.data(), peer, parcel.receivedIn());
        Response answer = switch (notice) {
            case PERFORMED_STEP_CREATED -> association.create(sopClass, parcel.instanceUid(), data);
            case PERFORMED_STEP_SET -> association.set(sopClass, parcel.instanceUid(), data);
            default -> association.eventReport(sopClass, parcel.instanceUid(), notice.eventType, data);
        };
        if (!answer.isSuccess() && !Status.isWarning(answer.status()) && !hadItAlready(notice, answer)) {
            DicomCalls.fail(peer, notice.label(), answer);
        }
    }
    /** Many peers take events without answering role selection, so only a role that was refused rules a class out. */
    private String sopClassFor(Notice notice) throws Courier.Refused {
        return notice.sopClasses().stream()
                .flatMap(uid -> association.contextFor(uid).stream())
                .filter(context -> context.scp() || context.scu())
                .min(Comparator.comparing(context -> !context.scp()))
                .map(AcceptedContext::abstractSyntax)
                .orElseThrow(() -> new Courier.Refused(
                        peer.aeTitle() + " does not accept SOP class " + String.join(" or ", notice.sopClasses())));
    }

    private static boolean hadItAlready(Notice notice, Response answer) {
        return answer.status() == Status.DUPLICATE_SOP_INSTANCE
                || (notice == Notice.INTERPRETATION_DELETED && answer.status() == Status.NO_SUCH_SOP_INSTANCE)
                || (notice == Notice.PERFORMED_STEP_SET
                        && answer.status() == Status.PROCESSING_FAILURE
                        && answer.command().getInt(Tag.ERROR_ID, 0) == Status.ERROR_ID_FINAL_STATE);
    }

    @Override
    public void close() {
        association.close();
    }
}
