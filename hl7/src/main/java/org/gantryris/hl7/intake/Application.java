package org.gantryris.hl7.intake;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.LongTexts;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Origin;
import org.gantryris.hl7.message.Times;
import org.gantryris.hl7.message.Value;
import org.gantryris.inbox.Inbox;
import org.gantryris.inbox.Outcome;
import org.gantryris.inbox.Precedence;
import org.gantryris.inbox.Provenance;
import org.gantryris.inbox.Replay;
import org.gantryris.patient.PatientIds;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Announcements;

/** Applies one message within the transaction that stores its outcome, and words that outcome. */
@ApplicationScoped
public class Application {
    @Inject
    private SiteStore sites;

    @Inject
    private Inbox inbox;

    @Inject
    private Announcements announcements;

    @Inject
    private Precedence precedence;

    @Inject
    private PatientIds patientIds;

    @Inject
    private Fragments fragments;

    @Inject
    private OrderMessages orders;

    @Inject
    private AdtMessages adt;

    @Inject
    private AppointmentMessages appointments;

    @Inject
    private ReportMessages reports;

    /** How a message comes to be applied: on its arrival, or again with a user's word. */
    record Occasion(Instant arrived, Replay.Trusted trusted, boolean byHand, List<Long> links) {
        static Occasion plain(Instant arrived) {
            return new Occasion(arrived, Replay.Trusted.NEITHER, false, List.of());
        }
    }

    /** A refusal rolls the first transaction back, and is stored in a second. */
    Outcome settle(Message message, Site site, Occasion occasion, Function<Supplier<Outcome>, Outcome> transaction) {
        try {
            return transaction.apply(() -> apply(message, site, occasion));
        } catch (Hl7Error error) {
            boolean foreign =
                    error.kind() == Hl7Error.Kind.UNSUPPORTED_TYPE || error.kind() == Hl7Error.Kind.UNSUPPORTED_EVENT;
            if (foreign && site.settings().hl7().acceptUnsupported()) {
                return transaction.apply(() -> accepted(message, site, error, Outcome.Kind.IGNORED));
            }
            if (error.refusalCode().equals(Fragments.INCOMPLETE)) {
                return transaction.apply(() -> accepted(message, site, error, Outcome.Kind.HELD));
            }
            Outcome.Kind kind = error.isHeld()
                    ? Outcome.Kind.HELD
                    : error.kind().isUnsupported() ? Outcome.Kind.UNSUPPORTED : Outcome.Kind.REFUSED;
            return transaction.apply(() -> refused(message, site, error, kind));
        }
    }

    static Outcome refused(Message message, Site site, Hl7Error error, Outcome.Kind kind) {
        Outcome.Trouble trouble = Troubles.of(message, error);
        boolean awaitsOrder =
                trouble != null && !error.isHeld() && !trouble.awaits().isEmpty();
        Hl7Error told =
                awaitsOrder ? error.advising("The message is kept, and takes effect if what it names comes") : error;
        return new Outcome(kind, told.getMessage(), new Replies(message, site.zone()).failure(told), trouble);
    }

    private static Outcome accepted(Message message, Site site, Hl7Error error, Outcome.Kind kind) {
        return new Outcome(
                kind,
                error.getMessage(),
                new Replies(message, site.zone()).success(error.getMessage(), List.of()),
                Troubles.of(message, error));
    }

    private Outcome apply(Message received, Site site, Occasion occasion) {
        if (received.type().equals("ACK")) {
            return new Outcome(Outcome.Kind.IGNORED, "An acknowledgement is not acknowledged", List.of());
        }
        received.check();
        requireProcessingId(received, site);
        Message message = fragments.whole(received, site);
        announcements.cameFrom(Origin.of(message).toString());
        sites.isCurrent();
        ZoneId zone = message.zone(site.zone());
        precedence.begin(new Provenance(
                message.senderName(),
                Times.moment(message.first("EVN").field(2), zone),
                Times.moment(message.header().field(7), zone),
                occasion.arrived(),
                occasion.trusted(),
                occasion.byHand()));
        Delivery delivery = Delivery.of(message, site, occasion.links(), patientIds);
        switch (message.type()) {
            case "ORM", "OMG", "OMI" -> orders.apply(delivery);
            case "ORR", "ORG" -> orders.applyResponse(delivery);
            case "ORU", "MDM" -> reports.apply(delivery);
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
        LongTexts.warning(message, Troubles.isReport(message)).ifPresent(delivery.warnings()::add);
        if (message.looksLikeAnotherCodePage()) {
            delivery.warnings()
                    .add(
                            "The text looks like a code page that MSH-18 does not declare; set the sender's option defaultCharacterSet");
        }
        String warnings = Stream.concat(precedence.warnings().stream(), delivery.warnings().stream())
                .collect(Collectors.joining("; "));
        return new Outcome(
                precedence.isOvertaken() ? Outcome.Kind.OVERTAKEN : Outcome.Kind.APPLIED,
                warnings,
                new Replies(message, site.zone()).success(warnings, delivery.orders()));
    }

    /** A test system must not rewrite a real patient. */
    private void requireProcessingId(Message message, Site site) {
        Value field = message.header().field(11);
        String id = field.text().isEmpty() ? "P" : field.text();
        List<String> allowed = site.settings().hl7().processingIds();
        if (allowed.isEmpty() ? id.equals("T") && inbox.hasHadProduction() : !allowed.contains(id)) {
            throw field.error(
                    Hl7Error.Kind.UNSUPPORTED_PROCESSING_ID,
                    "This site takes no messages with the processing ID " + id
                            + "; the site's option hl7.processingIds can allow them");
        }
    }
}
