package org.gantryris.scenarios.fhir;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.order.StepStatus;
import org.gantryris.patient.Registration;
import org.gantryris.report.Drafts;
import org.gantryris.report.Findings;
import org.gantryris.report.Reports;
import org.gantryris.scenarios.Exam;
import org.hl7.fhir.r4.model.Attachment;
import org.hl7.fhir.r4.model.Binary;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CapabilityStatement;
import org.hl7.fhir.r4.model.DiagnosticReport;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.ServiceRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FhirSearchTest extends FhirScenario {
    private final Exam exam = Exam.of("Müller-Lind^Jörg^Otto").placeOn(this);
    private final Exam other = Exam.of("Otto^Mia").placeOn(this);

    @Test
    void everyParameterAndIncludeOfTheStatementWorks() {
        begin("1.2.3", begun(exam));
        amend("1.2.3", ended("COMPLETED", 2));
        sign(exam, Findings.Status.APPROVED, "Normal.");
        CapabilityStatement statement =
                call("GET", "metadata", "", "Accept", "application/fhir+xml").as(CapabilityStatement.class);
        for (CapabilityStatement.CapabilityStatementRestResourceComponent type :
                statement.getRestFirstRep().getResource()) {
            if (type.hasSearchParam()) {
                String filters = type.getSearchParam().stream()
                        .map(each ->
                                each.getName() + "=" + (each.getType().toCode().equals("date") ? "ge2031" : "x"))
                        .collect(Collectors.joining("&"));
                assertThat(found(type.getType() + "?" + filters)).isEmpty();
                String includes = Stream.concat(
                                type.getSearchInclude().stream().map(each -> "&_include=" + each),
                                type.getSearchRevInclude().stream().map(each -> "&_revinclude=" + each))
                        .collect(Collectors.joining());
                assertThat(found(type.getType() + "?_count=2" + includes).isEmpty())
                        .as(type.getType())
                        .isEqualTo(type.getType().equals("Subscription"));
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ' ',
            value = {
                "Patient?family=muller 1",
                "Patient?family=lind 1",
                "Patient?family=otto 1",
                "Patient?given=otto 1",
                "Patient?name=otto 2",
                "Patient?name=jor,mia 2",
                "Patient?name=otto&name=mia 1",
                "Patient?birthdate=1970-03 2",
                "Patient?birthdate=gt1970-03-12 0",
                "Patient?identifier=https://hospital.test/mrn|PATIENT 1",
                "Patient?identifier=urn:oid:1.2.3|PATIENT 0",
                "ServiceRequest?patient.identifier=PATIENT&_include=ServiceRequest:subject 2",
                "ServiceRequest?status=active&code=CTHEAD 2",
                "ServiceRequest?status=completed 0",
                "ServiceRequest?_lastUpdated=lt2031-03-03 0",
                "Task?_lastUpdated=2031-03-03&status=ready&_sort=-modified 2",
                "Appointment?date=2031-03-03&patient:identifier=PATIENT 1",
                "ImagingStudy 0"
            })
    void searches(String url, int count) {
        assertThat(found(url.replace("PATIENT", exam.patientId()))).hasSize(count);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Patient?surname=x",
                "Patient?name:fuzzy=x",
                "Patient?name=",
                "Task?patient.shoe=1",
                "Task?_include=Task:owner",
                "Task?_sort=status",
                "Slot?start=soon",
                "Task?_count=-1"
            })
    void whatIsNotUnderstoodIsRefused(String url) {
        assertThat(get(url).status()).isEqualTo(400);
    }

    @Test
    void pagesKeepTheirPlaceWhileOrdersCome() {
        Bundle first = get("ServiceRequest?_count=1").as(Bundle.class);
        exam.another().placeOn(this);
        Bundle second = get(first.getLink("next").getUrl()).as(Bundle.class);
        assertThat(Stream.of(first, second)
                        .map(page -> ((ServiceRequest) page.getEntryFirstRep().getResource())
                                .getIdentifierFirstRep()
                                .getValue()))
                .containsExactly(other.accession(), exam.accession());
        assertThat(second.getLink("next")).isNull();
        assertThat(get("ServiceRequest?_summary=count").as(Bundle.class).getTotal())
                .isEqualTo(3);
    }

    @Test
    void aDraftIsHiddenAndAWithdrawnReportSaysSo() {
        perform(exam, StepStatus.COMPLETED);
        long revision = draft(exam, "A tumour.");
        assertThat(found("DiagnosticReport")).isEmpty();
        bean(Drafts.class).sign(key(exam), revision, Findings.Status.APPROVED);
        String path = "DiagnosticReport/"
                + only("DiagnosticReport?status=final&issued=2031", DiagnosticReport.class)
                        .getIdPart();
        Attachment pdf = get(path).as(DiagnosticReport.class).getPresentedFormFirstRep();
        assertThat(new String(pdf.getData(), UTF_8)).startsWith("%PDF");
        assertThat(call("GET", pdf.getUrl(), "", "Accept", "application/fhir+json")
                        .as(Binary.class)
                        .getContentType())
                .isEqualTo("application/pdf");
        bean(Reports.class).withdraw(key(exam), "Another patient's");
        DiagnosticReport withdrawn = only("DiagnosticReport?status=entered-in-error", DiagnosticReport.class);
        assertThat(withdrawn.getConclusion()).contains("withdrawn").doesNotContain("tumour");
        assertThat(withdrawn.hasPresentedForm()).isFalse();
        get(pdf.getUrl()).isRefused(404, "no report");
        assertThat(sql.number("select count(*) from audit where action = 'REPORT_VIEWED'"))
                .isPositive();
    }

    @Test
    void aMergedPatientSaysSoAndItsIdentifierFindsTheSurvivor() {
        String retired =
                only("Patient?identifier=" + other.patientId(), Patient.class).getIdPart();
        bean(Registration.class)
                .merge(step(other).patient().id(), step(exam).patient().id());
        Patient former = get("Patient/" + retired).as(Patient.class);
        assertThat(List.<Object>of(
                        former.getActive(),
                        former.getLinkFirstRep().getType().toCode(),
                        former.getLinkFirstRep().getOther().getReference()))
                .containsExactly(
                        false,
                        "replaced-by",
                        "Patient/"
                                + only("Patient?identifier=" + other.patientId(), Patient.class)
                                        .getIdPart());
        assertThat(found("ServiceRequest?patient=" + retired)).hasSize(2);
    }
}
