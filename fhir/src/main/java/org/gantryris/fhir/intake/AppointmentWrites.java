package org.gantryris.fhir.intake;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.gantryris.common.Detail;
import org.gantryris.common.Texts;
import org.gantryris.fhir.resources.Service;
import org.gantryris.fhir.resources.Statuses;
import org.gantryris.fhir.rest.Caller;
import org.gantryris.fhir.rest.FhirError;
import org.gantryris.fhir.rest.Span;
import org.gantryris.order.Orders;
import org.gantryris.order.StepState;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.Patients;
import org.gantryris.schedule.Bookings;
import org.gantryris.schedule.Slots;
import org.gantryris.site.Site;
import org.gantryris.store.Records;
import org.hl7.fhir.r4.model.Appointment;
import org.hl7.fhir.r4.model.Patient;
import org.jspecify.annotations.Nullable;

/** Books, moves and gives up slots. What the desk would be asked about first is refused. */
@ApplicationScoped
public class AppointmentWrites {
    @Inject
    private References references;

    @Inject
    private StepViews steps;

    @Inject
    private Slots slots;

    @Inject
    private Bookings bookings;

    @Inject
    private Orders orders;

    @Inject
    private Records records;

    @Inject
    private Clock clock;

    @Inject
    private Patients survivors;

    private record Place(@Nullable String station, Instant start) {}

    /** The target is the step that the URL or the condition names. */
    Written write(Appointment appointment, @Nullable Long target, Transaction transaction) {
        Site site = transaction.caller().site();
        long stepId = target == null ? stepToBook(appointment, transaction) : target;
        orders.step(stepId);
        StepView step = steps.step(stepId);
        requireSameExam(appointment, step, transaction);
        String status =
                appointment.getStatus() == null ? "" : appointment.getStatus().toCode();
        Place place = place(appointment, step, transaction.caller());
        boolean stays = place == null
                || (place.start().equals(step.start())
                        && (place.station() == null || place.station().equals(step.station())));
        if (target != null && status.matches("cancelled|entered-in-error")) {
            cancel(appointment, step, stays);
        } else if (place != null && status.equals("booked") && !(stays && step.reserved())) {
            if (target == null && step.reserved()) {
                throw new FhirError(
                        409,
                        "The order is booked already, for " + site.format(requireNonNull(step.start()))
                                + "; move it with PUT");
            }
            book(step, place);
        } else if (place == null
                || !stays
                || !(status.equals("booked")
                        || status.equals(
                                Statuses.OF_APPOINTMENT.get(step.state().name())))) {
            throw FhirError.unprocessable(
                    "An Appointment is written with the status booked and a slot or a start, or is updated to cancelled");
        }
        records.flush();
        return new Written("Appointment", stepId, target == null && !step.reserved());
    }

    /** Of the order that it is based on; without one, of the patient's only waiting order for the slot's procedure. */
    private long stepToBook(Appointment appointment, Transaction transaction) {
        if (appointment.hasBasedOn()) {
            List<StepView> exam = steps.procedure(references.resolve(
                    appointment.getBasedOnFirstRep(), "ServiceRequest", "Appointment.basedOn", transaction));
            return exam.stream()
                    .filter(step -> !step.status().hasBegun())
                    .findFirst()
                    .orElse(exam.get(0))
                    .id();
        }
        String code = slot(appointment, transaction.caller())
                .map(time -> time.service().procedure().code())
                .orElse("");
        List<StepView> waiting = patients(appointment, transaction).stream()
                .limit(1)
                .flatMap(patient -> slots.waitingOf(patient).stream())
                .filter(step -> step.procedure().code().value().equalsIgnoreCase(code))
                .toList();
        if (waiting.size() != 1) {
            throw FhirError.unprocessable("Appointment.basedOn must name the ServiceRequest that is to be booked");
        }
        return waiting.get(0).id();
    }

    private List<Long> patients(Appointment appointment, Transaction transaction) {
        return appointment.getParticipant().stream()
                .map(Appointment.AppointmentParticipantComponent::getActor)
                .filter(actor -> "Patient".equals(actor.getType())
                        || String.valueOf(actor.getReference()).matches("(.*/)?Patient[/?].*")
                        || transaction
                                .enclosed(actor)
                                .filter(Patient.class::isInstance)
                                .isPresent())
                .map(actor -> references.resolve(actor, "Patient", "Appointment.participant", transaction))
                .toList();
    }

    private void requireSameExam(Appointment appointment, StepView step, Transaction transaction) {
        if (appointment.getBasedOn().size() > 1 || appointment.getSlot().size() > 1) {
            throw FhirError.unprocessable("An Appointment is for one ServiceRequest and one Slot");
        }
        if (appointment.hasBasedOn()
                && references.resolve(
                                appointment.getBasedOnFirstRep(), "ServiceRequest", "Appointment.basedOn", transaction)
                        != step.procedure().id()) {
            throw new FhirError(409, "The Appointment is that of another ServiceRequest");
        }
        if (patients(appointment, transaction).stream()
                .anyMatch(patient ->
                        survivors.lock(patient).id() != step.patient().id())) {
            throw new FhirError(409, "The order belongs to another patient than the participant");
        }
    }

    private static Optional<Service.Time> slot(Appointment appointment, Caller caller) {
        return appointment.getSlot().stream()
                .findFirst()
                .map(slot -> caller.idIn(String.valueOf(slot.getReference()), "Slot")
                        .flatMap(id -> Service.slot(caller.site(), id))
                        .orElseThrow(() -> FhirError.unprocessable("Appointment.slot is no Slot of Gantry's")));
    }

    /** A client that moves an appointment may change only its slot, or only its start and location; the one that is new counts. */
    private static @Nullable Place place(Appointment appointment, StepView step, Caller caller) {
        Place ofSlot = slot(appointment, caller)
                .map(time -> new Place(time.service().station().aeTitle(), time.start()))
                .orElse(null);
        Instant start = Span.start(appointment.getStartElement(), caller.site().zone());
        String station = appointment.getParticipant().stream()
                .map(participant -> String.valueOf(participant.getActor().getReference()))
                .filter(actor -> actor.contains("Location/"))
                .map(actor -> caller.idIn(actor, "Location")
                        .flatMap(id -> Service.station(caller.site(), id))
                        .orElseThrow(() -> FhirError.unprocessable("The Location is no station of Gantry's"))
                        .aeTitle())
                .findFirst()
                .orElse(null);
        boolean slotIsNew = ofSlot != null
                && !(step.reserved() && ofSlot.equals(new Place(step.station(), requireNonNull(step.start()))));
        if (ofSlot != null
                && slotIsNew
                && start != null
                && !start.equals(ofSlot.start())
                && !(step.reserved() && start.equals(step.start()))) {
            throw FhirError.unprocessable("Appointment.start is not the start of its slot");
        }
        return slotIsNew || start == null
                ? ofSlot
                : new Place(station == null && ofSlot != null ? ofSlot.station() : station, start);
    }

    private void book(StepView step, Place place) {
        if (place.start().isBefore(clock.instant())) {
            throw FhirError.unprocessable("The time is in the past");
        }
        if (step.state() == StepState.ON_HOLD) {
            throw new FhirError(409, "The order is on hold");
        }
        if (!step.patient().details().text(Detail.DECEASED).isEmpty()) {
            throw new FhirError(409, "The patient has died");
        }
        String station = place.station() != null
                ? place.station()
                : slots.forStep(step.id(), place.start(), null, 1).stream()
                        .filter(free -> free.start().equals(place.start()))
                        .map(free -> free.station())
                        .findFirst()
                        .orElseThrow(() -> new FhirError(409, "No station has a free slot at that time"));
        bookings.book(step.id(), null, station, place.start(), null);
    }

    /** A late cancel of an earlier booking must not take the present one. */
    private void cancel(Appointment appointment, StepView step, boolean namesPresentBooking) {
        if (step.start() == null || step.state() == StepState.CANCELLED) {
            return;
        }
        if (!namesPresentBooking) {
            throw new FhirError(409, "The appointment has been moved since; read it again");
        }
        bookings.unbook(
                step.id(),
                null,
                Texts.cut(requireNonNullElse(appointment.getCancelationReason().getText(), "Cancelled through FHIR")));
    }
}
