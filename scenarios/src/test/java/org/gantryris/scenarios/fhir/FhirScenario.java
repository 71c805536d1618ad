package org.gantryris.scenarios.fhir;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.context.support.DefaultProfileValidationSupport;
import ca.uhn.fhir.validation.FhirValidator;
import ca.uhn.fhir.validation.ResultSeverityEnum;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gantryris.access.Actor;
import org.gantryris.access.Role;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.fhir.FhirServer;
import org.gantryris.fhir.rest.FhirRequest;
import org.gantryris.fhir.rest.FhirResponse;
import org.gantryris.scenarios.ExamScenario;
import org.gantryris.site.SiteStore;
import org.gantryris.site.file.Section;
import org.gantryris.site.file.SiteFile;
import org.gantryris.site.file.Vocabulary;
import org.hl7.fhir.common.hapi.validation.support.CommonCodeSystemsTerminologyService;
import org.hl7.fhir.common.hapi.validation.support.InMemoryTerminologyServerValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.ValidationSupportChain;
import org.hl7.fhir.common.hapi.validation.validator.FhirInstanceValidator;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.Resource;

/** Calls the endpoint as an administrator. Every resource that it gives must pass HAPI's validator. */
abstract class FhirScenario extends ExamScenario {
    static final String BASE = "https://ris.test/fhir";
    static final String MRN = "https://hospital.test/mrn";
    static final FhirContext CONTEXT = FhirContext.forR4Cached();

    private static final FhirValidator VALIDATOR = CONTEXT.newValidator()
            .registerValidatorModule(new FhirInstanceValidator(new ValidationSupportChain(
                    new DefaultProfileValidationSupport(CONTEXT),
                    new InMemoryTerminologyServerValidationSupport(CONTEXT),
                    new CommonCodeSystemsTerminologyService(CONTEXT))));

    Actor caller = user(Role.ADMINISTRATOR);

    FhirScenario() {
        bean(SiteStore.class).apply(SiteFile.of(Map.of("site", Map.of("patientIdSystem", MRN)), Vocabulary.ANY));
        setUp(Section.STATIONS, "{'aeTitle': 'US9', 'modality': 'BMD', 'hours': {'mon-fri': '08:00-12:00'}}");
        setUp(
                Section.PROCEDURES,
                "{'code': 'BONE', 'name': 'Bone density', 'booking': 'required', 'steps': [{'modality': 'BMD', 'minutes': 30}]}");
    }

    record Reply(int status, Map<String, String> headers, Resource resource) {
        <T> T as(Class<T> type) {
            assertThat(status).as(this::reason).isIn(200, 201);
            return type.cast(resource);
        }

        String path() {
            return "%s/%s".formatted(as(Resource.class).fhirType(), resource.getIdPart());
        }

        String reason() {
            return resource instanceof OperationOutcome outcome
                    ? outcome.getIssueFirstRep().getDiagnostics()
                    : "";
        }

        void isRefused(int wanted, String words) {
            assertThat(status + " " + reason())
                    .startsWith(String.valueOf(wanted))
                    .contains(words);
        }
    }

    /** In JSON, a single quote stands for a double one. The headers are names and values in turn. */
    Reply call(String method, String url, String body, String... headers) {
        Map<String, String> all = new HashMap<>(
                Map.of("Content-Type", body.startsWith("<") ? "application/fhir+xml" : "application/fhir+json"));
        for (int i = 0; i < headers.length; i += 2) {
            all.put(headers[i], headers[i + 1]);
        }
        String[] parts = (url.replace(BASE + "/", "") + (url.contains("?") ? "" : "?")).split("\\?", 2);
        FhirResponse response = as(
                caller,
                () -> bean(FhirServer.class)
                        .handle(new FhirRequest(BASE, method, parts[0], parts[1], all, body.replace('\'', '"'))));
        String text = UTF_8.decode(response.body()).toString();
        return new Reply(response.status(), response.headers(), text.isEmpty() ? null : valid(text));
    }

    static Resource valid(String text) {
        assertThat(VALIDATOR.validateWithResult(text).getMessages())
                .filteredOn(message -> message.getSeverity().compareTo(ResultSeverityEnum.ERROR) >= 0)
                .as(text)
                .isEmpty();
        return (Resource) (text.startsWith("<") ? CONTEXT.newXmlParser() : CONTEXT.newJsonParser()).parseResource(text);
    }

    Reply get(String url) {
        return call("GET", url, "");
    }

    Reply put(Resource resource, String... headers) {
        return call(
                "PUT",
                resource.fhirType() + "/" + resource.getIdPart(),
                CONTEXT.newJsonParser().encodeResourceToString(resource),
                headers);
    }

    List<Resource> found(String url) {
        return get(url).as(Bundle.class).getEntry().stream()
                .map(Bundle.BundleEntryComponent::getResource)
                .toList();
    }

    <T> T only(String url, Class<T> type) {
        assertThat(found(url)).hasSize(1);
        return type.cast(found(url).get(0));
    }

    static String patient(String id, String family, String born) {
        return "{'resourceType': 'Patient', 'identifier': [{'system': '%s', 'value': '%s'}], 'name': [{'family': '%s', 'given': ['Ann']}], 'birthDate': '%s'}"
                .formatted(MRN, id, family, born);
    }

    String register(String id) {
        return call("POST", "Patient", patient(id, "Abel", "1970-03-12")).path();
    }

    /** The further members each begin with a comma. */
    static String order(String subject, String number, String code, String status, String more) {
        return "{'resourceType': 'ServiceRequest', 'identifier': [{'system': 'https://hospital.test/orders', 'value': '%s'}], 'status': '%s', 'intent': 'order', 'code': {'coding': [{'code': '%s'}]}, 'subject': {'reference': '%s'}%s}"
                .formatted(number, status, code, subject, more);
    }

    List<String> onWorklist(String patientId) {
        return device("CT1")
                .worklist("PatientID=" + patientId, "RequestedProcedureDescription")
                .values(Tag.REQUESTED_PROCEDURE_DESCRIPTION);
    }
}
