package org.gantryris.hl7.intake;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.logging.Logger;
import org.gantryris.access.Actor;
import org.gantryris.audit.Action;
import org.gantryris.audit.Attention;
import org.gantryris.audit.Audit;
import org.gantryris.audit.AuditRecord;
import org.gantryris.common.Refusal;
import org.gantryris.hl7.mapping.PatientMapping;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Origin;
import org.gantryris.hl7.message.Segment;
import org.gantryris.hl7.message.Value;
import org.gantryris.hl7.mllp.Frame;
import org.gantryris.hl7.mllp.Receiver;
import org.gantryris.inbox.Envelope;
import org.gantryris.inbox.Inbox;
import org.gantryris.inbox.MessageLog;
import org.gantryris.inbox.Outcome;
import org.gantryris.inbox.Replay;
import org.gantryris.node.Metrics;
import org.gantryris.patient.Patients;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Announcements;
import org.gantryris.store.Failures;

/** Takes a message from its frame to its answers. */
@ApplicationScoped
public class Intake implements Receiver, Replay {
    private static final Logger LOG = Logger.getLogger(Intake.class.getName());

    @Inject
    private SiteStore sites;

    @Inject
    private Inbox inbox;

    @Inject
    private Audit audit;

    @Inject
    private MessageLog log;

    @Inject
    private Attention attention;

    @Inject
    private Metrics metrics;

    @Inject
    private OrderMessages orders;

    @Inject
    private AdtMessages adt;

    @Inject
    private AppointmentMessages appointments;

    @Inject
    private ReportMessages reports;

    @Inject
    private Announcements announcements;

    @Override
    public List<byte[]> receive(Frame frame, String address) {
        long start = System.nanoTime();
        String result = "failure";
        try {
            Outcome outcome = take(frame, address);
            result = outcome.kind().name().toLowerCase(Locale.ROOT);
            return outcome.replies();
        } catch (RuntimeException e) {
            return reject(frame, Failures.log(LOG, "An HL7 message", e));
        } finally {
            metrics.answered("HL7", "message", result, start);
        }
    }

    private Outcome take(Frame frame, String address) {
        Site site = sites.current();
        Message message = Message.read(frame.content(), site::hl7Sender);
        if (!site.settings().hl7().addresses().admit(address)
                || !message.sender().addresses().admit(address)) {
            // Not stored: a stranger must not fill the log, nor decide the answer to the true sender's resend.
            audit.record(new AuditRecord(
                    Action.CALLER_REFUSED,
                    Actor.sender(message.senderName(), address).name(),
                    address,
                    "HL7 message from an address that is not the sender's"));
            return refused(
                    message,
                    site,
                    new Hl7Error(Hl7Error.Kind.INTERNAL, null, "This sender may not send from " + address),
                    Outcome.Kind.REFUSED);
        }
        Envelope envelope = envelope(message, frame, address, site);
        try (Attention.Span span = attention.begin(Actor.sender(message.senderName(), address), "")) {
            return take(frame, envelope, message, site);
        }
    }

    private Outcome take(Frame frame, Envelope envelope, Message message, Site site) {
        String refusal = frame.refusal();
        if (refusal != null) {
            return inbox.receive(
                    envelope,
                    () -> refused(
                            message, site, new Hl7Error(Hl7Error.Kind.INTERNAL, null, refusal), Outcome.Kind.CUT_OFF));
        }

        return settle(message, site, Patients.Authority.ORDER, List.of(), work -> inbox.receive(envelope, work));
    }

    @Override
    public List<byte[]> turnAway(Frame frame) {
        return reject(frame, "Gantry is too busy; try again later");
    }

    @Override
    public Outcome applyAgain(long messageId, Trusted trusted) {
        Patients.Authority authority = switch (trusted) {
            case NEITHER -> Patients.Authority.ORDER;
            case RECORD -> Patients.Authority.CONFIRMED_ORDER;
            case MESSAGE -> Patients.Authority.REGISTRATION;
        };
        return replay(messageId, authority, List.of());
    }

    @Override
    public Outcome link(long messageId, List<Long> procedureIds) {
        return replay(messageId, Patients.Authority.ORDER, procedureIds);
    }

    private Outcome replay(long messageId, Patients.Authority authority, List<Long> links) {
        Site site = sites.current();
        Message message = Message.read(log.content(messageId).value(), site::hl7Sender);
        if (!links.isEmpty() && !isReport(message)) {
            throw Refusal.conflict("not-a-report", "Only a report can be linked to a procedure");
        }
        return settle(message, site, authority, links, work -> inbox.applyAgain(messageId, work));
    }

    /** A refusal rolls the first transaction back, and is stored in a second. */
    private Outcome settle(
            Message message,
            Site site,
            Patients.Authority authority,
            List<Long> links,
            Function<Supplier<Outcome>, Outcome> transaction) {
        try {
            return transaction.apply(() -> apply(new Delivery(message, site, authority, links)));
        } catch (Hl7Error error) {
            boolean foreign =
                    error.kind() == Hl7Error.Kind.UNSUPPORTED_TYPE || error.kind() == Hl7Error.Kind.UNSUPPORTED_EVENT;
            if (foreign && site.settings().hl7().acceptUnsupported()) {
                return transaction.apply(() -> new Outcome(
                        Outcome.Kind.IGNORED,
                        error.getMessage(),
                        new Replies(message, site.zone()).success(error.getMessage(), List.of())));
            }
            Outcome.Kind kind = error.isHeld()
                    ? Outcome.Kind.HELD
                    : error.kind().isUnsupported() ? Outcome.Kind.UNSUPPORTED : Outcome.Kind.REFUSED;
            return transaction.apply(() -> refused(message, site, error, kind));
        }
    }

    private Outcome apply(Delivery delivery) {
        Message message = delivery.message();
        if (message.type().equals("ACK")) {
            return new Outcome(Outcome.Kind.IGNORED, "An acknowledgement is not acknowledged", List.of());
        }
        message.check();
        announcements.cameFrom(Origin.of(message).toString());
        sites.isCurrent();
        switch (message.type()) {
            case "ORM", "OMG", "OMI" -> orders.apply(delivery);
            case "ORR", "ORG" -> orders.applyResponse(delivery);
            case "ORU" -> reports.apply(delivery);
            case "ADT" -> adt.apply(delivery);
            case "SIU" -> appointments.apply(delivery);
            default ->
                throw message.header()
                        .field(9)
                        .error(
                                Hl7Error.Kind.UNSUPPORTED_TYPE,
                                message.type().isEmpty()
                                        ? "The message type is missing"
                                        : "The message type " + message.type() + " is not supported");
        }
        String warnings = String.join("; ", delivery.warnings());
        return new Outcome(
                Outcome.Kind.APPLIED,
                warnings,
                new Replies(message, delivery.site().zone()).success(warnings, delivery.orders()));
    }

    private static Outcome refused(Message message, Site site, Hl7Error error, Outcome.Kind kind) {
        Outcome.Content content = isReport(message) ? Outcome.Content.REPORT : Outcome.Content.ORDER;
        return new Outcome(
                kind,
                error.getMessage(),
                new Replies(message, site.zone()).failure(error),
                error.isHeld() ? new Outcome.Hold(content, error.procedureIds()) : null);
    }

    private static boolean isReport(Message message) {
        return message.type().equals("ORU");
    }

    /** Answers without the database. */
    private List<byte[]> reject(Frame frame, String why) {
        Site site = sites.lastKnown().orElseThrow();
        Message header =
                Message.read(Arrays.copyOf(frame.content(), Math.min(frame.content().length, 2048)), site::hl7Sender);
        return new Replies(header, site.zone()).failure(new Hl7Error(Hl7Error.Kind.INTERNAL, null, why));
    }

    private static Envelope envelope(Message message, Frame frame, String address, Site site) {
        Segment pid = message.first("PID");
        String patientId = pid.isOverlong()
                ? ""
                : new PatientMapping(message, site, warning -> {})
                        .chosen(pid, 3)
                        .map(Value::text)
                        .orElse("");
        String type = message.event().isEmpty() ? message.type() : message.type() + "^" + message.event();
        return new Envelope(
                address,
                message.senderName(),
                message.controlId(),
                type,
                patientId,
                ByteBuffer.wrap(frame.content()),
                message.text(),
                message.undatedText());
    }
}
