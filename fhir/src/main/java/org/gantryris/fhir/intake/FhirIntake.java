package org.gantryris.fhir.intake;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Permission;
import org.gantryris.common.Digests;
import org.gantryris.common.Refusal;
import org.gantryris.fhir.rest.Caller;
import org.gantryris.fhir.rest.FhirError;
import org.gantryris.fhir.rest.FhirRequest;
import org.gantryris.fhir.rest.Format;
import org.gantryris.fhir.rest.Query;
import org.gantryris.fhir.search.Matches;
import org.gantryris.inbox.Envelope;
import org.gantryris.inbox.Inbox;
import org.gantryris.inbox.MessageAdapter;
import org.gantryris.inbox.Outcome;
import org.gantryris.inbox.Precedence;
import org.gantryris.inbox.Provenance;
import org.gantryris.inbox.Replay;
import org.gantryris.patient.PatientFacts;
import org.gantryris.patient.PatientViews;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Failures;
import org.hl7.fhir.r4.model.Appointment;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.ServiceRequest;
import org.jspecify.annotations.Nullable;

/** Takes a write to its outcome, which the message log keeps with it. */
@ApplicationScoped
public class FhirIntake implements MessageAdapter {
    @Inject
    private Inbox inbox;

    @Inject
    private Writes writes;

    @Inject
    private Precedence precedence;

    @Inject
    private SiteStore sites;

    @Inject
    private CurrentUser user;

    @Inject
    private Matches matches;

    @Inject
    private PatientViews patients;

    @Inject
    private Instance<Replay> replay;

    @Inject
    private Clock clock;

    private static final Logger LOG = Logger.getLogger(FhirIntake.class.getName());
    private static final String HELD = "Held as an exception, for staff to decide. ";

    /** The warnings are empty if there are none. */
    public record Taken(List<Written> written, String warnings) {}

    /** One try. It is run again if it loses a race, so it keeps only the last. */
    private static final class Attempt {
        private List<Written> written = List.of();
        private int status = 409;
    }

    /** Throws whatever was not applied, once that is in the log. */
    public Taken receive(FhirRequest request, Caller caller) {
        user.require(Permission.REGISTER);
        StoredRequest stored = new StoredRequest(caller.name(), request);
        Envelope envelope = stored.envelope(
                user.address(),
                personIn(stored, caller).map(Replay.Person::patientId).orElse(""));
        Attempt attempt = new Attempt();
        Outcome outcome = settle(
                stored,
                caller,
                provenance(stored, clock.instant(), Replay.Trusted.NEITHER, false),
                attempt,
                work -> inbox.receiveRequest(envelope, work));
        if (!outcome.kind().isTaken()) {
            throw new FhirError(attempt.status, outcome.reason());
        }
        resumeThoseWaiting(attempt.written);
        return new Taken(attempt.written, outcome.reason());
    }

    @Override
    public boolean reads(Inbox.Stored message) {
        return message.isFhir();
    }

    /** A held one keeps its place in the order of arrival. */
    @Override
    public Outcome applyAgain(Inbox.Stored message, Replay.Trusted trusted, List<Long> links) {
        if (!links.isEmpty()) {
            throw Refusal.conflict("not-a-report", "Only a report can be linked to a procedure");
        }
        StoredRequest stored = StoredRequest.of(message);
        Provenance provenance = provenance(
                stored,
                message.outcome() == Outcome.Kind.HELD ? message.receivedAt() : clock.instant(),
                trusted,
                message.outcome() == Outcome.Kind.OVERTAKEN);
        return settle(
                stored, senderOf(stored), provenance, new Attempt(), work -> inbox.applyAgain(message.id(), work));
    }

    @Override
    public Optional<Replay.Person> personIn(Inbox.Stored message) {
        StoredRequest stored = StoredRequest.of(message);
        return personIn(stored, senderOf(stored));
    }

    private Caller senderOf(StoredRequest stored) {
        return new Caller(stored.user(), stored.request().base(), sites.current());
    }

    private static Provenance provenance(
            StoredRequest stored, Instant arrived, Replay.Trusted trusted, boolean byHand) {
        return new Provenance(stored.sender(), null, null, arrived, trusted, byHand);
    }

    /** A refusal rolls the first transaction back, and is stored in a second. */
    private Outcome settle(
            StoredRequest stored,
            Caller caller,
            Provenance provenance,
            Attempt attempt,
            Function<Supplier<Outcome>, Outcome> transaction) {
        FhirError error;
        Refusal refusal = null;
        try {
            List<Write> all = Write.of(stored.request(), Format.parse(stored.request()));
            if (all.stream().anyMatch(FhirIntake::needsBooking)) {
                user.require(Permission.BOOK);
            }
            return transaction.apply(() -> {
                precedence.begin(provenance);
                attempt.written = writes.apply(new Transaction(caller, all));
                return new Outcome(
                        precedence.isOvertaken() ? Outcome.Kind.OVERTAKEN : Outcome.Kind.APPLIED,
                        String.join("; ", precedence.warnings()),
                        List.of());
            });
        } catch (FhirError e) {
            error = e;
        } catch (Refusal e) {
            // What a user may not do is not kept, or another's retry would do it for them.
            if (e.reason() == Refusal.Reason.FORBIDDEN || e.code().equals("message-applied")) {
                throw e;
            }
            refusal = e;
            error = FhirError.of(e);
        }
        attempt.status = error.status();
        Outcome outcome = notApplied(stored, error, refusal);
        return transaction.apply(() -> outcome);
    }

    private static boolean needsBooking(Write write) {
        return write.resource() instanceof Appointment
                || (write.resource() instanceof ServiceRequest order
                        && (order.hasReplaces()
                                || order.getDoNotPerform()
                                || (order.getStatus() != null
                                        && order.getStatus().toCode().matches("revoked|entered-in-error"))));
    }

    /** A slot that is gone and a stale version are everyday answers, which the sender deals with. */
    private static Outcome notApplied(StoredRequest stored, FhirError error, @Nullable Refusal refusal) {
        if (error instanceof NoOrder) {
            return new Outcome(Outcome.Kind.IGNORED, error.getMessage(), List.of());
        }
        String path = stored.request().path();
        boolean held = refusal != null && refusal.reason() == Refusal.Reason.DOUBTFUL_PATIENT;
        boolean everyday = !held
                && (path.startsWith("Appointment")
                        || (error.status() == 412
                                && !stored.request()
                                        .header(FhirRequest.IF_MATCH)
                                        .isEmpty()));
        String cause = String.join(
                " ",
                stored.sender(),
                path.replaceFirst("/.*", ""),
                String.valueOf(error.status()),
                refusal == null ? error.getMessage().split(" ", 2)[0] : refusal.code());
        Outcome.Trouble trouble = new Outcome.Trouble(
                path.startsWith("Patient") ? Outcome.Content.PATIENT : Outcome.Content.ORDER,
                HexFormat.of().formatHex(Digests.sha256(cause)),
                refusal == null ? List.of() : refusal.procedureIds(),
                List.of());
        return new Outcome(
                held ? Outcome.Kind.HELD : Outcome.Kind.REFUSED,
                (held ? HELD : "") + error.getMessage(),
                List.of(),
                everyday ? null : trouble);
    }

    /** An exam, a dose or a cancel may have come before its order. The write is committed, so its answer must not depend on them. */
    private void resumeThoseWaiting(List<Written> written) {
        try {
            if (written.stream().anyMatch(each -> each.created() && each.type().equals("ServiceRequest"))) {
                replay.get().resume();
            }
        } catch (RuntimeException e) {
            Failures.log(LOG, "A message that waited", e);
        }
    }

    /** The first patient that it holds or refers to, as far as it can be read. */
    private Optional<Replay.Person> personIn(StoredRequest stored, Caller caller) {
        try {
            Resource body = Format.parse(stored.request());
            List<Resource> all = (body instanceof Bundle bundle
                            ? bundle.getEntry().stream().flatMap(entry -> Stream.ofNullable(entry.getResource()))
                            : Stream.of(body))
                    .flatMap(resource -> Stream.concat(
                            Stream.of(resource),
                            resource instanceof DomainResource domain
                                    ? domain.getContained().stream()
                                    : Stream.empty()))
                    .toList();
            return all.stream()
                    .filter(Patient.class::isInstance)
                    .findFirst()
                    .map(patient -> new PatientMapping((Patient) patient, caller.site()))
                    .map(FhirIntake::person)
                    .or(() -> all.stream()
                            .flatMap(resource -> Format.within(resource, Reference.class).stream())
                            .flatMap(reference -> referred(reference, caller).stream())
                            .findFirst());
        } catch (FhirError | Refusal unreadable) {
            return Optional.empty();
        }
    }

    private static Replay.Person person(PatientMapping mapping) {
        org.hl7.fhir.r4.model.Identifier id = mapping.identifiers().get(0);
        PatientFacts facts = mapping.facts(id, mapping.named(id).id());
        return new Replay.Person(
                facts.id().value(),
                requireNonNullElse(facts.name().value(), ""),
                facts.birthDate().value(),
                facts.sex().value());
    }

    private Optional<Replay.Person> referred(Reference reference, Caller caller) {
        String url = requireNonNullElse(reference.getReference(), "");
        Optional<Long> key = url.startsWith("Patient?")
                ? matches.only("Patient", Query.of(url), caller)
                : url.contains("Patient/") ? matches.withId("Patient", url, caller) : Optional.empty();
        return key.map(patients::get)
                .map(patient -> new Replay.Person(
                        patient.identifier().value(), patient.name(), patient.birthDate(), patient.sex()));
    }
}
