package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.rest.api.EncodingEnum;
import ca.uhn.fhir.rest.api.MethodOutcome;
import ca.uhn.fhir.rest.client.api.IGenericClient;
import ca.uhn.fhir.rest.client.interceptor.BasicAuthInterceptor;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.Oru;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DiagnosticReport;
import org.hl7.fhir.r4.model.HumanName;
import org.hl7.fhir.r4.model.ImagingStudy;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.ServiceRequest;
import org.hl7.fhir.r4.model.Subscription;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** HAPI's client as a hospital system, over HTTP. */
@ExtendWith(SharedServer.class)
class FhirIT {
    private static final FhirContext CONTEXT = FhirContext.forR4();

    private final GantryServer server;
    private final Api api;

    FhirIT(GantryServer server) {
        this.server = server;
        api = new Api(server);
        CONTEXT.getRestfulClientFactory().setSocketTimeout(60_000);
    }

    @ParameterizedTest
    @EnumSource(names = {"JSON", "XML"})
    void fromOrderThroughWorklistAndMppsToReport(EncodingEnum encoding) throws IOException {
        IGenericClient client =
                CONTEXT.newRestfulGenericClient(server.uri("/fhir").toString());
        client.setEncoding(encoding);
        client.registerInterceptor(new BasicAuthInterceptor("admin", GantryServer.ADMIN_PASSWORD));
        String patientId = Hospital.unique("F");
        Patient patient =
                new Patient().addName(new HumanName().setFamily("Łukasz").addGiven("Fay"));
        patient.addIdentifier().setSystem("urn:oid:1.2.3.4").setValue(patientId);
        String subject = "Patient/"
                + client.create()
                        .resource(patient)
                        .conditional()
                        .where(Patient.IDENTIFIER.exactly().systemAndCode("urn:oid:1.2.3.4", patientId))
                        .execute()
                        .getId()
                        .getIdPart();
        List<String> heard = new CopyOnWriteArrayList<>();
        HttpServer portal = portal(heard);
        Subscription subscription = new Subscription()
                .setStatus(Subscription.SubscriptionStatus.REQUESTED)
                .setReason("A portal")
                .setCriteria("DiagnosticReport?patient=" + subject);
        subscription
                .getChannel()
                .setType(Subscription.SubscriptionChannelType.RESTHOOK)
                .setPayload("application/fhir+json")
                .addHeader("X-Key: a secret")
                .setEndpoint("http://127.0.0.1:" + portal.getAddress().getPort() + "/hook");
        MethodOutcome subscribed = client.create().resource(subscription).execute();
        try {
            MethodOutcome placed = client.create()
                    .resource(new ServiceRequest()
                            .setStatus(ServiceRequest.ServiceRequestStatus.ACTIVE)
                            .setIntent(ServiceRequest.ServiceRequestIntent.ORDER)
                            .setCode(new CodeableConcept(new Coding(null, "CTHEAD", null)))
                            .setSubject(new Reference(subject)))
                    .execute();
            assertThat(client.read()
                            .resource(ServiceRequest.class)
                            .withUrl(placed.getId().getValue())
                            .execute()
                            .getSubject()
                            .getDisplay())
                    .isEqualTo("Łukasz, Fay");

            Exam exam = scan(patientId);
            assertThat(only(client, "ImagingStudy?patient=" + subject, ImagingStudy.class)
                            .getNumberOfInstances())
                    .isEqualTo(3);
            new Hospital(server)
                    .accepted(Oru.of(exam, "F", Oru.text("Normal."))
                            .replaceFirst("\rPID[^\r]*", "\rPID|||" + patientId + "^^^&1.2.3.4&ISO"));
            DiagnosticReport report =
                    only(client, "DiagnosticReport?based-on=" + placed.getId().getIdPart(), DiagnosticReport.class);
            assertThat(report.getConclusion()).isEqualTo("Normal.");
            assertThat(api.call(
                                    "GET",
                                    URI.create(report.getPresentedFormFirstRep().getUrl())
                                            .getPath(),
                                    null)
                            .body())
                    .startsWith("%PDF");
            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(() -> assertThat(heard)
                            .hasSize(2)
                            .containsOnly("PUT /hook/DiagnosticReport/" + report.getIdPart() + " a secret"));
        } finally {
            client.delete().resourceById(subscribed.getId()).execute();
            portal.stop(0);
        }
    }

    /** It fails at first, and so gets the notification twice. */
    private static HttpServer portal(List<String> heard) throws IOException {
        HttpServer portal = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        portal.createContext("/", exchange -> {
            heard.add(exchange.getRequestMethod() + " " + exchange.getRequestURI() + " "
                    + exchange.getRequestHeaders().getFirst("X-Key"));
            exchange.getRequestBody().readAllBytes();
            exchange.sendResponseHeaders(heard.size() == 1 ? 503 : 204, -1);
            exchange.close();
        });
        portal.start();
        return portal;
    }

    private Exam scan(String patientId) {
        DataSet entry = Findscu.run(server, "CT1", "PatientID=" + patientId, "AccessionNumber", "StudyInstanceUID")
                .only();
        Exam exam = new Exam(
                patientId,
                "Lukasz^Fay",
                "",
                entry.getString(Tag.ACCESSION_NUMBER),
                entry.getString(Tag.STUDY_INSTANCE_UID));
        String uid = Uids.next();
        Odil scanner = new Odil(server, "CT1");
        scanner.create(uid, exam.begun()).succeeded();
        scanner.set(uid, Exam.ended("COMPLETED", 3)).succeeded();
        return exam;
    }

    private static <T> T only(IGenericClient client, String url, Class<T> type) {
        Bundle found = client.search().byUrl(url).returnBundle(Bundle.class).execute();
        assertThat(found.getEntry()).hasSize(1);
        return type.cast(found.getEntryFirstRep().getResource());
    }

    @Test
    void onlyTheStatementIsOpenAndEveryErrorIsAnOutcome() {
        Api stranger = new Api(server, "Bearer none");
        assertThat(stranger.call("GET", "/fhir/metadata", null).statusCode()).isEqualTo(200);
        assertThat(List.of(
                        stranger.call("GET", "/fhir/Patient", null),
                        api.call("GET", "/fhir/Observation", null),
                        api.call("DELETE", "/fhir/Patient/gantry-1", null),
                        api.call("POST", "/fhir/Patient", "application/fhir+json", new byte[] {(byte) 0xFF}),
                        api.call("POST", "/fhir", "application/fhir+json", new byte[(4 << 20) + 1])))
                .allMatch(response -> response.body().contains("OperationOutcome"))
                .extracting(HttpResponse::statusCode)
                .containsExactly(401, 404, 405, 400, 413);
    }
}
