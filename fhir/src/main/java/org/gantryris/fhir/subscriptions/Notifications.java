package org.gantryris.fhir.subscriptions;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.time.Clock;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.gantryris.common.Digests;
import org.gantryris.fhir.resources.Resources;
import org.gantryris.fhir.rest.Caller;
import org.gantryris.fhir.rest.Format;
import org.gantryris.fhir.rest.Ids;
import org.gantryris.fhir.rest.Names;
import org.gantryris.fhir.rest.Span;
import org.gantryris.fhir.search.Matches;
import org.gantryris.fhir.search.Searchable;
import org.gantryris.history.Event;
import org.gantryris.history.Happened;
import org.gantryris.outbox.LastTold;
import org.gantryris.outbox.Outbox;
import org.gantryris.outbox.Subscriber;
import org.gantryris.outbox.Subscribers;
import org.gantryris.search.Criteria;
import org.gantryris.search.Listing;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Fragment;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Task;

/** Queues a notification for each resource that a change has altered, in the transaction of that change. */
@ApplicationScoped
public class Notifications {
    @Inject
    private SiteStore sites;

    @Inject
    private Subscribers subscribers;

    @Inject
    private Matches matches;

    @Inject
    private Resources resources;

    @Inject
    private Names names;

    @Inject
    private LastTold told;

    @Inject
    private Outbox outbox;

    @Inject
    private Clock clock;

    private static final Set<Event> OF_REPORT = Set.of(
            Event.REPORT_PRELIMINARY,
            Event.REPORT_APPROVED,
            Event.REPORT_AMENDED,
            Event.REPORT_WITHDRAWN,
            Event.ORDER_MOVED);
    private static final int MOST_STEPS = 100;

    void tell(@Observes Happened happened) {
        Long procedureId = happened.procedureId();
        Site site = sites.lastKnown().orElse(null);
        if (procedureId == null || site == null) {
            return;
        }
        for (Subscriber subscriber : subscribers.of(site)) {
            boolean ofReports = Subscriptions.typeOf(subscriber.criteria()).equals("DiagnosticReport");
            if (subscriber.listensAt(clock.instant()) && (!ofReports || OF_REPORT.contains(happened.event()))) {
                tell(subscriber, happened, ofReports, new Caller(subscriber.owner(), "", site));
            }
        }
    }

    /** Whoever was sent a report also hears of its amendment or withdrawal, although that may no longer fit their criteria. */
    private void tell(Subscriber subscriber, Happened happened, boolean ofReports, Caller owner) {
        long procedureId = requireNonNull(happened.procedureId());
        Searchable type = Searchable.of(Subscriptions.typeOf(subscriber.criteria()));
        Fragment ofExam = Criteria.keyIn(Listing.EXAMS, List.of(procedureId));
        List<Long> fitting = matches.keys(
                type,
                Fragment.allOf(
                        List.of(ofExam, matches.criteria(type, Subscriptions.queryOf(subscriber.criteria()), owner))),
                MOST_STEPS);
        for (Resource resource : resources.of(
                type.type(), matches.keys(type, Fragment.allOf(List.of(ofExam, type.exists())), MOST_STEPS), owner)) {
            boolean fits = fitting.contains(Ids.key(resource.getIdPart()).orElseThrow());
            String topic = Names.path(resource);
            String state = fits ? fingerprint(resource) : "";
            String before = told.replace(subscriber.queue(), procedureId, topic, state);
            boolean correctsReport = ofReports && !fits && !before.isEmpty() && happened.event() != Event.ORDER_MOVED;
            if (correctsReport) {
                told.replace(subscriber.queue(), procedureId, topic, before);
            }
            boolean endsAppointment = resource instanceof org.hl7.fhir.r4.model.Appointment
                    && !fits
                    && !before.isEmpty()
                    && happened.event() != Event.ORDER_MOVED;
            if (correctsReport || endsAppointment || (fits && !state.equals(before))) {
                Runnable sending = () -> send(subscriber, happened, resource, owner);
                if (ofReports) {
                    outbox.carryingReport(procedureId, sending);
                } else {
                    sending.run();
                }
            }
        }
    }

    private static String fingerprint(Resource resource) {
        Resource content = resource.copy().setMeta(null);
        if (content instanceof Task task) {
            task.setLastModified(null);
        }
        return HexFormat.of().formatHex(Digests.sha256(Format.JSON.write(content)), 0, 12);
    }

    /** The change's history entry is not written yet, so the resource has no version. */
    private void send(Subscriber subscriber, Happened happened, Resource resource, Caller owner) {
        String label = Names.path(resource);
        String now = Span.text(clock.instant(), owner.site().zone());
        resource.getMeta().setVersionId(null).getLastUpdatedElement().setValueAsString(now);
        if (resource instanceof Task task) {
            task.getLastModifiedElement().setValueAsString(now);
        }
        names.asKnownTo(owner, List.of(resource));
        String body = Format.named(subscriber.payload())
                .map(format -> Names.path(resource) + "\n" + format.mediaType() + "\n" + format.write(resource))
                .orElse("");
        outbox.add(subscriber.queue(), happened.patientId(), label, label, body.getBytes(UTF_8));
    }
}
