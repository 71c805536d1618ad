package org.gantryris.scenarios.fhir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gantryris.access.Role;
import org.gantryris.common.Detail;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.inbox.MessageLog;
import org.gantryris.inbox.Outcome;
import org.gantryris.inbox.Replay;
import org.gantryris.order.Priority;
import org.gantryris.order.Side;
import org.gantryris.order.StepView;
import org.gantryris.scenarios.Exam;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.ServiceRequest;
import org.junit.jupiter.api.Test;

class FhirOrdersTest extends FhirScenario {
    private final String patient = register("F1");

    private Reply place(String status, String more) {
        return call("POST", "ServiceRequest", order(patient, "O1", "CTHEAD", status, more));
    }

    private Reply state(String status, String more) {
        return call(
                "PUT",
                "ServiceRequest?identifier=https://hospital.test/orders|O1",
                order(patient, "O1", "CTHEAD", status, more));
    }

    private static String transaction(String... entries) {
        return "{'resourceType': 'Bundle', 'type': 'transaction', 'entry': [" + String.join(", ", entries) + "]}";
    }

    private static String entry(int number, String type, String resource) {
        return "{'fullUrl': 'urn:uuid:%d', 'resource': %s, 'request': {'method': 'POST', 'url': '%s'}}"
                .formatted(number, resource, type);
    }

    @Test
    void anOrderBringsItsSidePriorityReasonRequesterAndTime() {
        Reply placed = place("active", """
        , 'priority': 'stat', 'bodySite': [{'coding': [{'system': 'http://snomed.info/sct', 'code': '7771000'}]}], 'reasonCode': [{'text': 'A fall'}],
        'contained': [{'resourceType': 'Practitioner', 'id': 'd', 'name': [{'family': 'Ward', 'given': ['Will'], 'prefix': ['Dr']}]}],
        'requester': {'reference': '#d'}, 'occurrenceDateTime': '2031-03-04T10:00:00Z'""");
        assertThat(placed.status()).isEqualTo(201);
        StepView step = ofPatient("F1").get(0);
        assertThat(List.<Object>of(
                        step.procedure().side(),
                        step.procedure().priority(),
                        step.start(),
                        step.procedure().details().text(Detail.CLINICAL_INFORMATION),
                        step.procedure().details().text(Detail.REQUESTING_PHYSICIAN)))
                .containsExactly(Side.LEFT, Priority.STAT, local("2031-03-04T11:00"), "A fall", "Ward^Will^^Dr");

        assertThat(put(
                                placed.as(ServiceRequest.class)
                                        .setPriority(ServiceRequest.ServiceRequestPriority.ROUTINE),
                                "If-Match",
                                placed.headers().get("ETag"))
                        .status())
                .isEqualTo(200);
        assertThat(ofPatient("F1").get(0).procedure().details().forPeople())
                .isEqualTo(step.procedure().details().forPeople());
        assertThat(ofPatient("F1").get(0).procedure().priority()).isEqualTo(Priority.ROUTINE);
        put(placed.resource(), "If-Match", placed.headers().get("ETag")).isRefused(412, "has changed since");
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void aHoldMayComeTwiceAndARepeatOrALateCreateHasNoEffect() {
        String version = place("active", "").headers().get("ETag");
        assertThat(state("active", "").headers()).containsEntry("ETag", version);
        for (int round = 0; round < 2; round++) {
            state("on-hold", "").as(ServiceRequest.class);
            assertThat(onWorklist("F1")).isEmpty();
            state("active", "").as(ServiceRequest.class);
            assertThat(onWorklist("F1")).hasSize(1);
        }
        state("revoked", "").as(ServiceRequest.class);
        assertThat(place("active", "").as(ServiceRequest.class).getStatus().toCode())
                .isEqualTo("revoked");
        assertThat(ofPatient("F1")).hasSize(1);
        assertThat(bean(MessageLog.class)
                        .search(
                                new MessageLog.Filter(
                                        null, null, "F1", null, "FHIR PUT", Outcome.Kind.APPLIED, null, null, null),
                                ALL))
                .hasSize(6);
    }

    @Test
    void theNewestWordWinsAndACancelMayOvertakeItsOrder() {
        state("active", ", 'priority': 'stat', 'meta': {'lastUpdated': '2031-03-03T08:00:00Z'}");
        state("active", ", 'priority': 'routine', 'meta': {'lastUpdated': '2031-03-03T07:00:00Z'}");
        assertThat(ofPatient("F1").get(0).procedure().priority()).isEqualTo(Priority.STAT);
        String other = register("F2");
        call("POST", "ServiceRequest", order(other, "O2", "CTHEAD", "revoked", ""))
                .as(ServiceRequest.class);
        call("POST", "ServiceRequest", order(other, "O2", "CTHEAD", "active", ""))
                .isRefused(409, "is cancelled");
        assertThat(onWorklist("F2")).isEmpty();
    }

    @Test
    void whatIsNoOrderNeverReachesAScannerAndTroublesNobody() {
        place("draft", "").isRefused(422, "no order");
        call(
                        "POST",
                        "ServiceRequest",
                        order(patient, "O1", "CTHEAD", "active", "").replace("'order',", "'proposal',"))
                .isRefused(422, "no order");
        assertThat(ofPatient("F1")).isEmpty();
        assertThat(exceptions()).isEmpty();
        place("active", "");
        state("active", ", 'doNotPerform': true");
        assertThat(onWorklist("F1")).isEmpty();
    }

    @Test
    void whatIsNotUnderstoodIsRefusedAndLogged() {
        place("active", ", 'priorty': 'stat'").isRefused(400, "priorty");
        place("active", ", 'modifierExtension': [{'url': 'urn:x:not', 'valueBoolean': true}]")
                .isRefused(422, "modifierExtension");
        call(
                        "POST",
                        "Patient",
                        "<!DOCTYPE p [<!ENTITY e SYSTEM 'file:///nowhere'>]><Patient xmlns='http://hl7.org/fhir'><name><family value='&e;'/></name></Patient>")
                .isRefused(400, "entity");
        assertThat(exceptions()).extracting(ExceptionCase::kind).containsOnly(ExceptionCase.Kind.REFUSED_MESSAGES);
    }

    @Test
    void aTransactionIsAllOrNothingInAnyOrder() {
        String order = entry(2, "ServiceRequest", order("urn:uuid:1", "O2", "CTHEAD", "active", ""));
        String person = entry(1, "Patient", patient("F2", "Boyd", "1980-01-01"));
        call(
                        "POST",
                        "",
                        transaction(
                                order,
                                person,
                                entry(3, "ServiceRequest", order("Patient/nobody", "O3", "CTHEAD", "active", ""))))
                .isRefused(422, "subject");
        assertThat(found("Patient?identifier=F2")).isEmpty();
        for (String status : List.of("201 Created", "200 OK")) {
            assertThat(call("POST", "", transaction(order, person))
                            .as(Bundle.class)
                            .getEntry())
                    .extracting(
                            entry -> entry.getResponse().getStatus(),
                            entry -> entry.getResource().fhirType())
                    .containsExactly(tuple(status, "ServiceRequest"), tuple(status, "Patient"));
        }
        assertThat(onWorklist("F2")).hasSize(1);
    }

    @Test
    void theExampleIsTaken() throws IOException {
        call("POST", "", Files.readString(Path.of("../examples/order-bundle.json")))
                .as(Bundle.class);
        assertThat(steps("A6001")).hasSize(1);
    }

    @Test
    void aPatientOfBothProtocolsIsOneAndSomebodyElseIsHeld() {
        Exam exam = Exam.of("Cole^Ann").placeOn(this);
        assertThat(call("POST", "Patient", patient(exam.patientId(), "Cole", "1970-03-12"))
                        .status())
                .isEqualTo(200);
        call("POST", "Patient", patient(exam.patientId(), "Other", "1999-01-01").replace("Ann", "Zed"))
                .isRefused(409, "Held as an exception");
        ExceptionCase held = exceptions().get(0);
        assertThat(bean(Replay.class).personIn(held.subjectId()).orElseThrow().name())
                .isEqualTo("Other^Zed");
        assertThat(bean(Replay.class)
                        .applyAgain(held.subjectId(), Replay.Trusted.MESSAGE)
                        .kind())
                .isEqualTo(Outcome.Kind.APPLIED);
        assertThat(step(exam).patient().name()).isEqualTo("Other^Zed");
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void aSendersIdIsItsOwn() {
        String own = String.valueOf(sql.number("select min(id) from patient"));
        call("POST", "ServiceRequest", order("Patient/" + own, "O1", "CTHEAD", "active", ""))
                .isRefused(422, "subject");
        assertThat(call(
                                "PUT",
                                "Patient/" + own,
                                patient("F2", "Boyd", "1980-01-01")
                                        .replace("{'resourceType'", "{'id': '" + own + "', 'resourceType'"))
                        .path())
                .isEqualTo("Patient/" + own);
        assertThat(call("POST", "ServiceRequest", order("Patient/" + own, "O1", "CTHEAD", "active", ""))
                        .as(ServiceRequest.class)
                        .getSubject()
                        .getReference())
                .isEqualTo("Patient/" + own);
        assertThat(onWorklist("F2")).hasSize(1);
        caller = user(Role.SCHEDULER);
        get("Patient/" + own).isRefused(404, "no Patient");
    }

    @Test
    void noUpdateGivesARecordToAnotherPatient() {
        ServiceRequest order = place("active", "").as(ServiceRequest.class);
        put(order.setSubject(new Reference(register("F2")))).isRefused(409, "another patient");
        Patient first = get(patient).as(Patient.class);
        first.getIdentifierFirstRep().setValue("F2");
        put(first).isRefused(409, "another patient");
        call("POST", "ServiceRequest", order(patient, "O1", "BONE", "active", ""))
                .isRefused(409, "another exam");
    }

    @Test
    void anOrderOfHl7IsChangedAndReplaced() {
        Exam exam = Exam.of("Cole^Ann").placeOn(this);
        ServiceRequest order = only("ServiceRequest?identifier=" + exam.accession(), ServiceRequest.class);
        order.addBodySite().setText("Right");
        put(order).as(ServiceRequest.class);
        assertThat(step(exam).procedure().side()).isEqualTo(Side.RIGHT);
        call(
                        "POST",
                        "ServiceRequest",
                        order(
                                order.getSubject().getReference(),
                                "O9",
                                "BONE",
                                "active",
                                ", 'replaces': [{'reference': 'ServiceRequest/" + order.getIdPart() + "'}]"))
                .as(ServiceRequest.class);
        assertThat(status(exam)).isEqualTo("CANCELLED");
    }

    @Test
    void rolesHold() {
        caller = user(Role.READ_ONLY);
        place("active", "").isRefused(403, "not permitted");
        caller = user(Role.RECEPTIONIST);
        place("active", "").as(ServiceRequest.class);
        state("revoked", "").isRefused(403, "not permitted");
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void aPatientThatComesWithAnOrderOrAsACreateRenamesNobody() {
        String other = patient("F1", "Other", "1999-01-01").replace("Ann", "Zed");
        String order = entry(2, "ServiceRequest", order("urn:uuid:1", "O2", "CTHEAD", "active", ""));
        String create = entry(1, "Patient", other);
        call("POST", "Patient", other).isRefused(409, "Held as an exception");
        for (String request : List.of(
                "'POST', 'url': 'Patient'",
                "'PUT', 'url': 'Patient?identifier=F1'",
                "'POST', 'url': 'Patient', 'ifNoneExist': 'identifier=F1'")) {
            call("POST", "", transaction(order, create.replace("'POST', 'url': 'Patient'", request)))
                    .isRefused(409, "Held as an exception");
        }
        assertThat(ofPatient("F1")).isEmpty();
    }

    @Test
    void aCancelWithoutANumberCancelsByItsIdOrIsRefused() {
        String order =
                "{'resourceType': 'ServiceRequest', %s 'status': '%s', 'intent': 'order', 'code': {'text': 'CTHEAD'}, 'subject': {'reference': '"
                        + patient + "'}}";
        call("POST", "ServiceRequest", order.formatted("'id': 'e1',", "active")).as(ServiceRequest.class);
        call("POST", "ServiceRequest", order.formatted("", "revoked")).isRefused(422, "must name its order");
        call("POST", "ServiceRequest", order.formatted("'id': 'e1',", "revoked"))
                .as(ServiceRequest.class);
        assertThat(ofPatient("F1")).hasSize(1);
        assertThat(onWorklist("F1")).isEmpty();
    }

    @Test
    void aSecondHoldByCreateHolds() {
        place("active", "");
        place("on-hold", "");
        state("active", "");
        place("on-hold", "");
        assertThat(onWorklist("F1")).isEmpty();
    }

    @Test
    void aRequestNotToPerformMayOvertakeItsOrder() {
        place("active", ", 'doNotPerform': true").as(ServiceRequest.class);
        place("active", "").isRefused(409, "is cancelled");
        assertThat(onWorklist("F1")).isEmpty();
    }

    @Test
    void aSideInTheCodesTextCountsAndACorrectedOneLeavesNoTrace() {
        call(
                        "POST",
                        "ServiceRequest",
                        "{'resourceType': 'ServiceRequest', 'status': 'active', 'intent': 'order', 'code': {'coding': [{'code': 'CTHEAD'}], 'text': 'Left orbit'}, 'subject': {'reference': '"
                                + patient + "'}}")
                .as(ServiceRequest.class);
        assertThat(ofPatient("F1").get(0).procedure().side()).isEqualTo(Side.LEFT);
        ServiceRequest order = call(
                        "POST",
                        "ServiceRequest",
                        order(register("F2"), "O2", "CTHEAD", "active", ", 'bodySite': [{'text': 'left orbit'}]"))
                .as(ServiceRequest.class);
        order.setBodySite(null).addBodySite().setText("right orbit");
        assertThat(put(order).as(ServiceRequest.class).getNoteFirstRep().getText())
                .isEqualTo("orbit");
        assertThat(ofPatient("F2").get(0).procedure().side()).isEqualTo(Side.RIGHT);
    }
}
