package org.gantryris.scenarios.fhir;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.access.Role;
import org.gantryris.order.StepStatus;
import org.gantryris.report.Findings;
import org.gantryris.report.Reports;
import org.gantryris.scenarios.Exam;
import org.gantryris.store.Fragment;
import org.hl7.fhir.r4.model.Appointment;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.ServiceRequest;
import org.hl7.fhir.r4.model.Slot;
import org.hl7.fhir.r4.model.Subscription;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.Test;

class FhirBookingTest extends FhirScenario {
    private final String patient = register("F1");
    private final String order = call("POST", "ServiceRequest", order(patient, "O1", "BONE", "active", ""))
            .path();
    private final List<Resource> free =
            found("Slot?service-type=BONE&status=free&start=ge2031-03-04&start=lt2031-03-05");

    private Reply book(String request, String person, Resource slot) {
        return call(
                "POST",
                "Appointment",
                "{'resourceType': 'Appointment', 'status': 'booked', 'basedOn': [{'reference': '%s'}], 'slot': [{'reference': 'Slot/%s'}], 'participant': [{'actor': {'reference': '%s'}, 'status': 'accepted'}]}"
                        .formatted(request, slot.getIdPart(), person));
    }

    private Instant start() {
        return ofPatient("F1").get(0).start();
    }

    @Test
    void aPortalBooksMovesAndCancels() {
        assertThat(free).hasSize(8);
        Appointment booked = book(order, patient, free.get(0)).as(Appointment.class);
        assertThat(book(order, patient, free.get(0)).status()).isEqualTo(200);
        assertThat(start()).isEqualTo(local("2031-03-04T08:00"));
        assertThat(get("Slot/" + free.get(0).getIdPart())
                        .as(Slot.class)
                        .getStatus()
                        .toCode())
                .isEqualTo("busy");

        Appointment moved = put(booked.copy()
                        .setSlot(List.of(new Reference("Slot/" + free.get(2).getIdPart()))))
                .as(Appointment.class);
        assertThat(start()).isEqualTo(local("2031-03-04T09:00"));
        put(booked.setStatus(Appointment.AppointmentStatus.CANCELLED)).isRefused(409, "moved since");
        assertThat(put(moved.setStatus(Appointment.AppointmentStatus.CANCELLED))
                        .as(Appointment.class)
                        .getStatus()
                        .toCode())
                .isEqualTo("cancelled");
        assertThat(only("Task?focus=" + order, Task.class).getStatus().toCode()).isEqualTo("accepted");
        assertThat(book(order, patient, free.get(0)).status()).isEqualTo(201);
    }

    @Test
    void theDesksRulesHoldAndTroubleNobody() {
        String other = register("F2");
        String second = call("POST", "ServiceRequest", order(other, "O2", "BONE", "active", ""))
                .path();
        book(order, other, free.get(0)).isRefused(409, "another patient");
        book(order, patient, free.get(0));
        book(order, patient, free.get(1)).isRefused(409, "booked already");
        book(second, other, free.get(0)).isRefused(409, "is taken");
        put(get(second).as(ServiceRequest.class).setStatus(ServiceRequest.ServiceRequestStatus.ONHOLD));
        book(second, other, free.get(1)).isRefused(409, "on hold");
        clock.advance(Duration.ofDays(2));
        book(second, other, free.get(1)).isRefused(422, "past");
        assertThat(exceptions()).isEmpty();
    }

    private Reply subscribe(String criteria) {
        return call(
                "POST",
                "Subscription",
                "{'resourceType': 'Subscription', 'status': 'requested', 'reason': 'A portal', 'criteria': '%s', 'channel': {'type': 'rest-hook', 'endpoint': 'http://127.0.0.1:1/hook', 'payload': 'application/fhir+json'}}"
                        .formatted(criteria));
    }

    private List<String> notified() {
        return sql
                .list(
                        Fragment.of("select content from outbox where protocol = 'FHIR' order by id"),
                        row -> valid(new String(row.bytes("content"), UTF_8).split("\n", 3)[2]))
                .stream()
                .map(resource -> resource.fhirType() + " "
                        + resource.getNamedProperty("status").getValues().get(0).primitiveValue())
                .toList();
    }

    @Test
    void aSubscriberHearsEachChangeOnceAndTheWithdrawalOfWhatItWasSent() {
        Stream.of(
                        "Appointment?patient=" + patient,
                        "Task?status=completed",
                        "DiagnosticReport?status=final",
                        "DiagnosticReport?status=final")
                .forEach(criteria -> subscribe(criteria).as(Subscription.class));
        book(order, patient, free.get(0));
        Exam exam = Exam.of("Cole^Ann").placeOn(this);
        perform(exam, StepStatus.COMPLETED);
        sign(exam, Findings.Status.PRELIMINARY, "Perhaps.");
        assertThat(notified()).containsExactly("Appointment booked", "Task completed");
        sign(exam, Findings.Status.APPROVED, "Normal.");
        bean(Reports.class).withdraw(key(exam), "Another patient's");
        assertThat(notified())
                .filteredOn(line -> line.startsWith("Diagnostic"))
                .containsExactly("DiagnosticReport final", "DiagnosticReport entered-in-error");
    }

    @Test
    void onlyAnAdministratorSubscribesAndOnlyToWhatCanBeSearched() {
        subscribe("Patient").isRefused(422, "criteria");
        subscribe("Task?colour=red").isRefused(400, "colour");
        caller = user(Role.OPERATOR);
        subscribe("Task").isRefused(403, "not permitted");
        get("Subscription").isRefused(403, "not permitted");
    }
}
