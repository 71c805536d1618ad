package org.gantryris.hl7.intake;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.gantryris.access.Actor;
import org.gantryris.access.CurrentUser;
import org.gantryris.audit.Action;
import org.gantryris.audit.Attention;
import org.gantryris.audit.Audit;
import org.gantryris.audit.AuditRecord;
import org.gantryris.common.Refusal;
import org.gantryris.correction.EarlyExams;
import org.gantryris.hl7.mapping.PatientMapping;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Segment;
import org.gantryris.hl7.message.Value;
import org.gantryris.hl7.mllp.Frame;
import org.gantryris.hl7.mllp.Receiver;
import org.gantryris.inbox.Envelope;
import org.gantryris.inbox.Inbox;
import org.gantryris.inbox.MessageAdapter;
import org.gantryris.inbox.MessageLog;
import org.gantryris.inbox.Outcome;
import org.gantryris.inbox.Replay.Person;
import org.gantryris.inbox.Replay.Trusted;
import org.gantryris.node.Metrics;
import org.gantryris.order.EarlyMessages;
import org.gantryris.patient.PatientFacts;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Failures;
import org.jspecify.annotations.Nullable;

/** Takes a message from its frame to its answers. */
@ApplicationScoped
public class Intake implements Receiver, MessageAdapter {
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
    private Application application;

    @Inject
    private EarlyMessages early;

    @Inject
    private CurrentUser user;

    @Inject
    private Clock clock;

    @Inject
    private EarlyExams earlyExams;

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
            return Application.refused(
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
                    () -> Application.refused(
                            message, site, new Hl7Error(Hl7Error.Kind.INTERNAL, null, refusal), Outcome.Kind.CUT_OFF));
        }

        Outcome outcome = application.settle(
                message, site, Application.Occasion.plain(clock.instant()), work -> inbox.receive(envelope, work));
        // Both an order and what waits for it look once they are committed, so that one of two connections finds the
        // other.
        if (!message.type().equals("ADT")) {
            resumeQuietly(Troubles.orderNumbers(message), site, envelope.patientId(), Trusted.NEITHER);
        }
        return outcome;
    }

    @Override
    public List<byte[]> turnAway(Frame frame) {
        return reject(frame, "Gantry is too busy; try again later");
    }

    @Override
    public boolean reads(Inbox.Stored message) {
        return !message.isFhir();
    }

    @Override
    public Optional<Person> personIn(Inbox.Stored stored) {
        Site site = sites.current();
        try {
            PatientMapping mapping =
                    new PatientMapping(Message.read(stored.bytes(), site::hl7Sender), site, warning -> {});
            PatientFacts facts = mapping.facts(mapping.onlyPid());
            return Optional.of(new Person(
                    facts.id().value(),
                    requireNonNullElse(facts.name().value(), ""),
                    facts.birthDate().value(),
                    facts.sex().value()));
        } catch (Hl7Error | Refusal unreadable) {
            return Optional.empty();
        }
    }

    @Override
    public void resume() {
        resumeQuietly(null, sites.current(), "", Trusted.NEITHER);
    }

    @Override
    public Outcome applyAgain(Inbox.Stored stored, Trusted trusted, List<Long> links) {
        long messageId = stored.id();
        Site site = sites.current();
        Message message = Message.read(log.content(messageId).value(), site::hl7Sender);
        if (!links.isEmpty() && !Troubles.isReport(message)) {
            throw Refusal.conflict("not-a-report", "Only a report can be linked to a procedure");
        }
        // A held message keeps its place in the order of arrival.
        Application.Occasion occasion = new Application.Occasion(
                stored.outcome() == Outcome.Kind.HELD ? stored.receivedAt() : clock.instant(),
                trusted,
                stored.outcome() == Outcome.Kind.OVERTAKEN,
                links);
        Outcome outcome = application.settle(message, site, occasion, work -> inbox.applyAgain(messageId, work));
        resumeQuietly(Troubles.orderNumbers(message), site, stored.patientId(), trusted);
        return outcome;
    }

    /** The message in hand is committed, so its answer must not depend on those that follow; the chores try them again. */
    private void resumeQuietly(@Nullable List<String> orderNumbers, Site site, String patientId, Trusted trusted) {
        try {
            List<String> keys = orderNumbers == null
                    ? null
                    : Stream.concat(orderNumbers.stream(), Stream.of(patientId)).toList();
            Set<Long> tried = new HashSet<>();
            EarlyMessages.Ready ready = early.ready(keys);
            // One that is applied may be the order that the next waits for.
            while (!tried.containsAll(ready.messageIds())) {
                ready.messageIds().stream()
                        .filter(tried::add)
                        .map(inbox::stored)
                        .forEach(stored ->
                                resume(stored, site, stored.patientId().equals(patientId) ? trusted : Trusted.NEITHER));
                ready = early.ready(keys);
            }
            if (ready.exams()) {
                earlyExams.findOrders(keys, site);
            }
        } catch (RuntimeException e) {
            Failures.log(LOG, "A message that waited", e);
        }
    }

    /** A user's word on a held order's patient holds for the messages that followed that order. */
    private void resume(Inbox.Stored stored, Site site, Trusted trusted) {
        Message message = Message.read(stored.bytes(), site::hl7Sender);
        try (CurrentUser.Turn turn = user.begin(Actor.sender(message.senderName(), stored.address()))) {
            Outcome outcome = application.settle(
                    message,
                    site,
                    new Application.Occasion(clock.instant(), trusted, false, List.of()),
                    work -> inbox.resume(stored.id(), work));
            if (!outcome.kind().isTaken()) {
                early.tried(stored.id());
            }
        }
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
