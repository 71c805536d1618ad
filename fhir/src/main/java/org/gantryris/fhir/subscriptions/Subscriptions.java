package org.gantryris.fhir.subscriptions;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Permission;
import org.gantryris.common.Texts;
import org.gantryris.fhir.intake.Written;
import org.gantryris.fhir.rest.Caller;
import org.gantryris.fhir.rest.FhirError;
import org.gantryris.fhir.rest.FhirRequest;
import org.gantryris.fhir.rest.Format;
import org.gantryris.fhir.rest.Ids;
import org.gantryris.fhir.rest.Names;
import org.gantryris.fhir.rest.Query;
import org.gantryris.fhir.rest.Span;
import org.gantryris.fhir.search.Matches;
import org.gantryris.fhir.search.Searchable;
import org.gantryris.outbox.Queues;
import org.gantryris.outbox.Recipient;
import org.gantryris.outbox.Subscriber;
import org.gantryris.outbox.Subscribers;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Subscription;
import org.jspecify.annotations.Nullable;

/** Subscriptions as an administrator makes, reads and ends them. */
@ApplicationScoped
public class Subscriptions {
    @Inject
    private Subscribers subscribers;

    @Inject
    private Queues queues;

    @Inject
    private Matches matches;

    @Inject
    private CurrentUser user;

    @Inject
    private Clock clock;

    public static final List<String> TYPES = List.of("Task", "Appointment", "DiagnosticReport");

    /** A null ID makes a new one. Making the same again gives the one that is there. */
    public Written save(@Nullable String id, FhirRequest request, Caller caller) {
        user.require(Permission.ADMINISTER);
        if (!(Format.parse(request) instanceof Subscription resource)) {
            throw new FhirError(400, "The URL is for a Subscription, but the resource is none");
        }
        Subscriber before = id == null ? null : get(id);
        Subscriber wanted = subscriber(resource, before, caller);
        Optional<Subscriber> same = before != null
                ? Optional.empty()
                : subscribers.list().stream()
                        .filter(other -> other.active()
                                && other.endpoint().equals(wanted.endpoint())
                                && other.criteria().equals(wanted.criteria())
                                && other.payload().equals(wanted.payload())
                                && other.headers().equals(wanted.headers())
                                && Objects.equals(other.end(), wanted.end()))
                        .findFirst();
        return new Written(
                "Subscription",
                same.map(Subscriber::id).orElseGet(() -> subscribers.save(wanted)),
                before == null && same.isEmpty());
    }

    private Subscriber subscriber(Subscription resource, @Nullable Subscriber before, Caller caller) {
        Subscription.SubscriptionChannelComponent channel = resource.getChannel();
        String criteria = requireNonNullElse(resource.getCriteria(), "");
        if (!TYPES.contains(typeOf(criteria))) {
            throw FhirError.unprocessable("Subscription.criteria must be a search of " + String.join(", ", TYPES));
        }
        if (channel.getType() != Subscription.SubscriptionChannelType.RESTHOOK) {
            throw FhirError.unprocessable("The only channel is rest-hook");
        }
        if (resource.getStatus() == null || resource.getReason() == null || resource.hasModifierExtension()) {
            throw FhirError.unprocessable("A Subscription needs status and reason, and has no modifierExtension");
        }
        matches.criteria(Searchable.of(typeOf(criteria)), queryOf(criteria), caller);
        String payload = channel.getPayload() == null
                ? ""
                : Format.named(channel.getPayload())
                        .orElseThrow(() -> FhirError.unprocessable(
                                "The payload is application/fhir+json, application/fhir+xml or none"))
                        .mediaType();
        String endpoint = requireNonNullElse(channel.getEndpoint(), "");
        // Headers are never given out, so an update that was read here has none.
        boolean keepsHeaders =
                before != null && !channel.hasHeader() && before.endpoint().equals(endpoint);
        Subscriber subscriber = new Subscriber(
                before == null ? 0 : before.id(),
                caller.name(),
                Texts.typed("reason", resource.getReason()),
                Texts.typed("criteria", criteria),
                endpoint,
                payload,
                keepsHeaders
                        ? requireNonNull(before).headers()
                        : channel.getHeader().stream()
                                .flatMap(header -> Stream.ofNullable(header.getValue()))
                                .toList(),
                resource.getStatus() != Subscription.SubscriptionStatus.OFF,
                Span.start(resource.getEndElement(), caller.site().zone()));
        try {
            HookCourier.request(subscriber, "");
        } catch (IllegalArgumentException e) {
            throw FhirError.unprocessable(
                    "The endpoint must be an http or https URL without a login, and each header \"Name: value\" with a name that a client may set");
        }
        return subscriber;
    }

    static String typeOf(String criteria) {
        return criteria.split("\\?", 2)[0];
    }

    static Query queryOf(String criteria) {
        return Query.of(criteria.contains("?") ? criteria : "");
    }

    private Subscriber get(String id) {
        return subscribers.list().stream()
                .filter(each -> Ids.of(each.id()).equals(id))
                .findFirst()
                .orElseThrow(() -> FhirError.notFound("Subscription/" + id));
    }

    public Subscription read(String id, Caller caller) {
        return resource(get(id), queues.list(), caller);
    }

    public void delete(String id) {
        subscribers.remove(get(id));
    }

    public Bundle search(Query query, Caller caller) {
        List<Subscriber> all = subscribers.list();
        if (!query.without(Set.of("_count", "status")).parameters().isEmpty()) {
            throw new FhirError(400, "Subscriptions are searched only by status");
        }
        List<Queues.Queue> states = queues.list();
        Bundle bundle = new Bundle().setType(Bundle.BundleType.SEARCHSET);
        bundle.addLink().setRelation("self").setUrl(caller.base() + "/Subscription");
        all.stream()
                .map(each -> resource(each, states, caller))
                .filter(each -> query.values("status").stream()
                        .allMatch(wanted -> List.of(wanted.split(","))
                                .contains(each.getStatus().toCode())))
                .forEach(each -> bundle.addEntry()
                        .setFullUrl(caller.base() + "/" + Names.path(each))
                        .setResource(each)
                        .getSearch()
                        .setMode(Bundle.SearchEntryMode.MATCH));
        return bundle.setTotal(bundle.getEntry().size());
    }

    private Subscription resource(Subscriber subscriber, List<Queues.Queue> states, Caller caller) {
        String error = states.stream()
                .filter(queue -> new Recipient(queue.protocol(), queue.destination()).equals(subscriber.queue()))
                .flatMap(queue -> Stream.ofNullable(
                        queue.parked() > 0
                                ? "The endpoint has refused " + queue.parked() + " notifications"
                                : queue.failure()))
                .findFirst()
                .orElse(null);
        Subscription resource = new Subscription()
                .setReason(subscriber.reason())
                .setCriteria(subscriber.criteria())
                .setError(error)
                .setStatus(Subscription.SubscriptionStatus.fromCode(
                        !subscriber.listensAt(clock.instant()) ? "off" : error == null ? "active" : "error"));
        resource.setId(Ids.of(subscriber.id()));
        resource.getEndElement()
                .setValueAsString(Span.text(subscriber.end(), caller.site().zone()));
        resource.getChannel()
                .setType(Subscription.SubscriptionChannelType.RESTHOOK)
                .setEndpoint(subscriber.endpoint())
                .setPayload(subscriber.payload());
        return resource;
    }
}
