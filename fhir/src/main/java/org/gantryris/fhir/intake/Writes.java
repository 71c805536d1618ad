package org.gantryris.fhir.intake;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.gantryris.common.Digests;
import org.gantryris.common.Moment;
import org.gantryris.fhir.resources.Resources;
import org.gantryris.fhir.rest.Caller;
import org.gantryris.fhir.rest.FhirError;
import org.gantryris.fhir.rest.Format;
import org.gantryris.fhir.rest.Ids;
import org.gantryris.fhir.rest.Names;
import org.gantryris.fhir.rest.Query;
import org.gantryris.fhir.rest.Span;
import org.gantryris.fhir.search.Matches;
import org.gantryris.inbox.Precedence;
import org.gantryris.inbox.SenderKeys;
import org.gantryris.order.Orders;
import org.gantryris.patient.Patients;
import org.hl7.fhir.r4.model.Appointment;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.ServiceRequest;
import org.jspecify.annotations.Nullable;

/** Applies the writes of one request, within the caller's transaction. */
@ApplicationScoped
public class Writes {
    @Inject
    private Matches matches;

    @Inject
    private Names names;

    @Inject
    private SenderKeys keys;

    @Inject
    private Resources resources;

    @Inject
    private PatientWrites patientWrites;

    @Inject
    private OrderWrites orderWrites;

    @Inject
    private AppointmentWrites appointmentWrites;

    @Inject
    private Patients patients;

    @Inject
    private Orders orders;

    @Inject
    private Precedence precedence;

    @Inject
    private Clock clock;

    /** So long, a create that comes again in the same words is a repeat, whatever has become of its record. */
    private static final Duration REPEAT = Duration.ofDays(1);

    /** In the order of the writes. */
    List<Written> apply(Transaction transaction) {
        for (Write write : transaction.writes().stream()
                .sorted(Comparator.comparingInt(each -> Write.TYPES.indexOf(each.type())))
                .toList()) {
            transaction
                    .done()
                    .put(
                            write,
                            write.isOnlyContext() ? new Written(write.type(), 0, false) : apply(write, transaction));
        }
        return transaction.writes().stream()
                .map(write -> requireNonNull(transaction.done().get(write)))
                .toList();
    }

    private Written apply(Write write, Transaction transaction) {
        Caller caller = transaction.caller();
        String digest = digest(write, transaction);
        keys.lock(caller.name(), write.id().isEmpty() ? digest : write.id());
        Long target = target(write, caller).orElse(null);
        Optional<Long> repeat = write.isUpdate() || target != null ? Optional.empty() : repeated(write, digest, caller);
        if (repeat.isPresent()) {
            precedence.warn(
                    "The " + write.type() + " repeats an earlier create, so it had no effect; to change it, use PUT");
        } else if (write.resource() instanceof Patient patient && describesPerson(write, target, transaction)) {
            patientWrites.requireSamePerson(patient, target, caller);
        }
        Optional<Long> existing = write.isUpdate()
                ? Optional.empty()
                : Optional.ofNullable(target).or(() -> repeat);
        if (existing.isPresent()) {
            rememberId(write, existing.get(), caller);
            return new Written(write.type(), existing.get(), false);
        }
        requireVersion(write, target, caller);
        Instant stated = Span.start(
                write.resource().getMeta().getLastUpdatedElement(),
                caller.site().zone());
        precedence.eventAt(stated == null ? null : Moment.of(stated));
        Written written = switch (write.type()) {
            case "Patient" -> patientWrites.write((Patient) write.resource(), target, caller);
            case "ServiceRequest" -> orderWrites.write(write, target, transaction);
            default -> appointmentWrites.write((Appointment) write.resource(), target, transaction);
        };
        if (!write.isUpdate()) {
            keys.put(caller.name(), SenderKeys.DIGEST, digest, written.key(), false);
        }
        rememberId(write, written.key(), caller);
        return written;
    }

    private static boolean describesPerson(Write write, @Nullable Long target, Transaction transaction) {
        boolean comesWithOrder =
                transaction.writes().stream().anyMatch(other -> other.resource() instanceof ServiceRequest);
        return comesWithOrder || (!write.isUpdate() && target == null);
    }

    /** With the entries that it refers to, since a sender may call every patient "urn:uuid:1". */
    private static String digest(Write write, Transaction transaction) {
        String referred = Format.within(write.resource(), Reference.class).stream()
                .flatMap(reference -> transaction.entry(reference).stream())
                .map(entry -> String.valueOf(
                        transaction.done().get(entry) == null
                                ? 0
                                : requireNonNull(transaction.done().get(entry)).key()))
                .collect(Collectors.joining(" "));
        return HexFormat.of().formatHex(Digests.sha256(Format.JSON.write(write.resource()) + referred));
    }

    private Optional<Long> target(Write write, Caller caller) {
        if (write.id().isEmpty()) {
            Optional<Long> found = write.condition().isEmpty()
                    ? Optional.empty()
                    : matches.only(write.type(), Query.of(write.condition()), caller);
            Optional<Long> named =
                    Optional.ofNullable(write.resource().getIdPart()).flatMap(Ids::key);
            if (write.isUpdate() && named.isPresent() && !named.equals(found)) {
                throw new FhirError(400, "The resource's id is not that of what the condition finds");
            }
            return found;
        }
        Optional<Long> found = matches.withId(write.type(), write.id(), caller);
        if (found.isEmpty() && !Ids.isSenders(write.id())) {
            throw FhirError.notFound(write.type() + "/" + write.id());
        }
        return found;
    }

    /** An order without a number is a repeat while its exam is still to do; next month, the same words are a new order. A slot may rightly be booked again, and an order held again. */
    private Optional<Long> repeated(Write write, String digest, Caller caller) {
        return keys.find(caller.name(), SenderKeys.DIGEST, digest)
                .filter(earlier -> !write.type().equals("Appointment") && !isHold(write))
                .filter(earlier -> earlier.givenAt().plus(REPEAT).isAfter(clock.instant())
                        || (write.resource() instanceof ServiceRequest order
                                && (order.hasIdentifier()
                                        || orders.procedure(earlier.key()).steps().stream()
                                                .anyMatch(step -> step.status().isWaiting()))))
                .map(SenderKeys.Named::key);
    }

    /** The lock keeps the version as it is until the write is done. */
    private void requireVersion(Write write, @Nullable Long target, Caller caller) {
        if (write.ifMatch().isEmpty()) {
            return;
        }
        if (target == null) {
            throw new FhirError(412, "There is no record that could have the version " + write.ifMatch());
        }
        switch (write.type()) {
            case "Patient" -> patients.lock(target);
            case "ServiceRequest" -> orders.procedure(target);
            default -> orders.step(target);
        }
        String version = resources
                .of(write.type(), List.of(target), caller)
                .get(0)
                .getMeta()
                .getVersionId();
        if (!write.ifMatch().replaceAll("^W/|\"", "").equals(version)) {
            throw new FhirError(412, "The " + write.type() + " has changed since; read it again");
        }
    }

    /** The sender's own ID leads to the record from now on. Only one from the URL is also shown. */
    private void rememberId(Write write, long key, Caller caller) {
        String id = requireNonNullElse(write.resource().getIdPart(), "");
        if (!Ids.isSenders(id)) {
            return;
        }
        boolean wasAnothers = keys.find(caller.name(), write.type(), id)
                .filter(named -> named.key() != key)
                .isPresent();
        if (write.id().isEmpty() && wasAnothers) {
            keys.forgetUnlessShown(caller.name(), write.type(), id);
        } else if (names.key(caller, write.type(), id).isEmpty() || !wasAnothers) {
            keys.put(caller.name(), write.type(), id, key, !write.id().isEmpty());
        }
    }

    private static boolean isHold(Write write) {
        return write.resource() instanceof ServiceRequest order
                && order.hasIdentifier()
                && order.getStatus() == ServiceRequest.ServiceRequestStatus.ONHOLD;
    }
}
