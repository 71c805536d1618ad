package org.gantryris.dicom.wire.net;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.net.pdu.Pdu;

/** Answers proposed presentation contexts and roles, and works out what a request and its answer agree on. */
final class Negotiation {
    private Negotiation() {}

    static Pdu.AssociateAc answer(Pdu.AssociateRq request, Acceptance terms, Settings settings) {
        List<Pdu.ContextReply> replies = new ArrayList<>();
        Map<String, Pdu.RoleSelection> roles = new LinkedHashMap<>();
        for (Pdu.ProposedContext context : request.contexts()) {
            String uid = context.abstractSyntax();
            Optional<TransferSyntax> syntax = Stream.concat(
                            terms.transferSyntaxes().stream(), Stream.of(TransferSyntax.IMPLICIT_VR_LITTLE_ENDIAN))
                    .filter(candidate -> context.transferSyntaxes().contains(candidate.uid()))
                    .findFirst();
            Optional<Pdu.RoleSelection> granted = role(request.user(), uid)
                    .map(asked -> new Pdu.RoleSelection(
                            uid,
                            asked.scu(),
                            asked.scp() && terms.requestorScpClasses().contains(uid)));
            int result = Pdu.ContextReply.ACCEPTANCE;
            if (!uid.equals(Uid.VERIFICATION) && !terms.services().containsKey(uid)) {
                result = Pdu.ContextReply.ABSTRACT_SYNTAX_NOT_SUPPORTED;
            } else if (syntax.isEmpty()) {
                result = Pdu.ContextReply.TRANSFER_SYNTAXES_NOT_SUPPORTED;
            } else if (granted.filter(role -> !role.scu() && !role.scp()).isPresent()) {
                result = Pdu.ContextReply.USER_REJECTION;
            } else {
                granted.ifPresent(role -> roles.put(uid, role));
            }
            replies.add(new Pdu.ContextReply(
                    context.id(),
                    result,
                    syntax.orElse(TransferSyntax.IMPLICIT_VR_LITTLE_ENDIAN).uid()));
        }
        Pdu.UserInformation user = Implementation.describe(settings, List.copyOf(roles.values()));
        return new Pdu.AssociateAc(request.calledAeTitle(), request.callingAeTitle(), replies, user);
    }

    /** By context ID. A context accepted in a transfer syntax that was not proposed is of no use, and left out. */
    static Map<Integer, AcceptedContext> agreed(Pdu.AssociateRq request, Pdu.AssociateAc accept) {
        Map<Integer, AcceptedContext> agreed = new TreeMap<>();
        for (Pdu.ProposedContext proposed : request.contexts()) {
            String uid = proposed.abstractSyntax();
            for (Pdu.ContextReply reply : accept.contexts()) {
                if (reply.id() == proposed.id()
                        && reply.result() == Pdu.ContextReply.ACCEPTANCE
                        && proposed.transferSyntaxes().contains(reply.transferSyntax())) {
                    Pdu.RoleSelection usual = new Pdu.RoleSelection(uid, true, false);
                    Pdu.RoleSelection asked = role(request.user(), uid).orElse(usual);
                    Optional<Pdu.RoleSelection> granted = role(accept.user(), uid);
                    boolean scu = granted.map(role -> role.scu() && asked.scu()).orElse(true);
                    boolean scp = granted.orElse(usual).scp() && asked.scp();
                    TransferSyntax.of(reply.transferSyntax())
                            .ifPresent(syntax ->
                                    agreed.put(reply.id(), new AcceptedContext(reply.id(), uid, syntax, scu, scp)));
                }
            }
        }
        return agreed;
    }

    private static Optional<Pdu.RoleSelection> role(Pdu.UserInformation user, String uid) {
        return user.roles().stream()
                .filter(role -> role.sopClassUid().equals(uid))
                .findFirst();
    }
}
