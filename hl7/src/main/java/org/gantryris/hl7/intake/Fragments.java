package org.gantryris.hl7.intake;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.gantryris.common.Refusal;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Message;
import org.gantryris.inbox.Awaited;
import org.gantryris.inbox.Inbox;
import org.gantryris.site.Site;

/** Joins the pieces of a long message: DSC-1 of each is MSH-14 of the next. They may come in any order. */
@ApplicationScoped
public class Fragments {
    static final String INCOMPLETE = "message-incomplete";

    @Inject
    private Inbox inbox;

    static Awaited ofSender(Message message) {
        return new Awaited(Awaited.Kind.FRAGMENT, message.senderName());
    }

    /** Returns the message itself if it is no piece. The other pieces count as applied with this one. */
    Message whole(Message message, Site site) {
        if (next(message).isEmpty() && continued(message).isEmpty()) {
            return message;
        }
        Map<Message, Long> stored = new LinkedHashMap<>();
        inbox.awaiting(ofSender(message))
                .forEach(piece -> stored.put(Message.read(piece.bytes(), site::hl7Sender), piece.id()));
        Deque<Message> pieces = new ArrayDeque<>(List.of(message));
        while (!continued(pieces.getFirst()).isEmpty()) {
            String pointer = continued(pieces.getFirst());
            pieces.addFirst(find(stored.keySet(), pieces, piece -> next(piece).equals(pointer), message));
        }
        while (!next(pieces.getLast()).isEmpty()) {
            String pointer = next(pieces.getLast());
            pieces.addLast(
                    find(stored.keySet(), pieces, piece -> continued(piece).equals(pointer), message));
        }
        pieces.stream()
                .filter(stored::containsKey)
                .forEach(piece -> inbox.takeAsPiece(requireNonNull(stored.get(piece))));
        return Message.joined(List.copyOf(pieces), message);
    }

    /** Pointers come round again, so the latest that fits is meant, and never one of another patient. */
    private static Message find(
            Collection<Message> stored, Collection<Message> found, Predicate<Message> fits, Message message) {
        return stored.stream()
                .filter(piece -> fits.test(piece)
                        && !found.contains(piece)
                        && found.stream().allMatch(other -> mayHaveOnePatient(piece, other)))
                .reduce((earlier, later) -> later)
                .orElseThrow(() -> Hl7Error.held(
                        Refusal.conflict(
                                INCOMPLETE,
                                "This is a piece of a longer message, which applies once all pieces have come"),
                        message.header().place(14)));
    }

    private static boolean mayHaveOnePatient(Message one, Message other) {
        return !one.first("PID").exists()
                || !other.first("PID").exists()
                || one.first("PID")
                        .field(3)
                        .text()
                        .equals(other.first("PID").field(3).text());
    }

    private static String next(Message message) {
        return message.first("DSC").field(1).whole();
    }

    /** Senders that miscount their fields put other things there, so it only counts where the message could be a continuation. */
    private static String continued(Message message) {
        String pointer = message.header().field(14).whole();
        boolean mayContinue =
                Troubles.isReport(message) || !message.first("PID").exists();
        return mayContinue && !pointer.matches("AL|NE|ER|SU") ? pointer : "";
    }
}
