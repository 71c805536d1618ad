package org.gantryris.server.system.hl7;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonObject;
import java.io.IOException;
import java.util.List;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.Oru;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.Chromium;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.SharedServer;
import org.gantryris.server.system.Staff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Reports that come as ORU^R01. */
@ExtendWith(SharedServer.class)
class ReportsInIT {
    private final GantryServer server;
    private final Hospital hospital;
    private final Api api;
    private final Exam exam;

    ReportsInIT(GantryServer server) {
        this.server = server;
        hospital = new Hospital(server);
        api = new Api(server);
        exam = Exam.of("Report^Rosa").placeOn(server);
    }

    @Test
    void keepsPreliminaryFinalAndCorrectedVersions() throws IOException {
        assertThat(hospital.viaMllpSend(Oru.of(exam, "P", Oru.text("First look"))))
                .contains("MSA|AA|");
        assertThat(api.status(exam)).isEqualTo("SCHEDULED");
        hospital.accepted(Oru.of(
                exam,
                "F",
                Oru.text("Liver \\T\\ spleen\\.br\\3 \\F\\ 4 cm"),
                Oru.text(""),
                Oru.text("One~Two"),
                "OBX|4|NM|D^Diameter||12|mm",
                "OBX|5|TX|GDT||Withdrawn||||||D",
                Oru.attachment(Oru.PDF.substring(0, 10)),
                Oru.attachment(Oru.PDF.substring(10))));
        hospital.accepted(Oru.of(exam, "C", Oru.text("Corrected")));
        assertThat(hospital.accepted(Oru.of(exam, "P", Oru.text("Late")))).contains("the approved report stands");
        assertThat(texts(exam))
                .containsExactly("Corrected", "Liver & spleen\n3 | 4 cm\n\nOne\nTwo\nDiameter: 12 mm", "First look");
        List<JsonObject> versions = api.list(path(exam));
        assertThat(versions)
                .extracting(v -> v.getString("status") + " " + v.getBoolean("amendment"))
                .containsExactly("APPROVED true", "APPROVED false", "PRELIMINARY false");
        assertThat(versions.get(0).getString("approver")).isEqualTo("Reader^Rita");
        assertThat(versions.get(0).getString("approvedAt")).startsWith("2026-01-02T10:30");
        assertThat(api.call("GET", path(exam) + "/2/document", null).body()).isEqualTo(Oru.PDF);
        assertThat(api.status(exam)).isEqualTo("REPORTED");
    }

    @Test
    void takesSeveralRequestsInOneMessage() {
        Exam second = exam.another().placeOn(server);
        Exam third = exam.another().placeOn(server);
        hospital.accepted(Oru.of(
                exam,
                "F",
                Oru.text("Findings"),
                Oru.obr(exam, "F"),
                Oru.text("Impression"),
                Oru.obr(second, "F"),
                Hospital.segment("OBR", 2, third.placer(), 25, "F"),
                Oru.text("Read together")));
        assertThat(texts(exam)).containsExactly("Findings\n\nImpression");
        assertThat(texts(second)).containsExactly("Read together");
        assertThat(texts(third)).containsExactly("Read together");
    }

    @Test
    void holdsWhatIsInDoubt() {
        Exam other = Exam.of("Other^Otto").placeOn(server);
        Exam sibling = exam.another().placeOn(server);
        String report = Oru.of(exam, "F", Oru.text("Whose?"));
        held(report.replace(exam.pid(), other.pid()));
        held(report.replace(exam.pid(), Hospital.pid(exam.patientId(), "Somebody^Else", "19991231")));
        held(report.replace(exam.pid(), "PID|1"));
        held(report + "ZDS|" + sibling.studyUid());
        held(Hospital.message(
                "ORU^R01",
                exam.pid(),
                Hospital.segment("OBR", 2, exam.placer(), 18, Hospital.unique("A"), 25, "F"),
                Oru.text("Whose?")));
        exam.another().placeOn(server, 18, exam.accession());
        int several = held(Oru.of(exam, "F", Oru.text("Which?")));
        assertThat(api.object("messages/" + several).getString("reason")).contains("Several procedures");
        assertThat(api.list("procedures?patientId=" + exam.patientId()))
                .extracting(each -> each.getString("status"))
                .containsOnly("SCHEDULED");
        assertThat(texts(other)).isEmpty();
    }

    @Test
    void appliesAHeldReportOnceItsOrderExists() {
        Exam late = exam.another();
        int message = held(Oru.of(late, "F", Oru.text("Early")));
        late.placeOn(server);
        api.ok("POST", "messages/" + message + "/retry", "{}");
        assertThat(texts(late)).containsExactly("Early");
        assertThat(api.exceptions("UNMATCHED_REPORT", message)).isEmpty();
    }

    @Test
    void linksEachUnmatchedReportOfAMessage() {
        Exam second = exam.another().placeOn(server);
        int message = held(Oru.of(exam.another(), "F", Oru.text("One"), Oru.obr(exam.another(), "F"), Oru.text("Two")));
        String link = "messages/" + message + "/link";
        api.refused(404, "POST", link, "{'procedures':[0,0]}");
        assertThat(api.ok("POST", link, "{'procedures':[%d]}".formatted(key(exam)))
                        .asJsonObject()
                        .getString("outcome"))
                .isEqualTo("HELD");
        assertThat(texts(exam)).isEmpty();
        api.ok("POST", link, "{'procedures':[%d,%d]}".formatted(key(exam), key(second)));
        assertThat(texts(exam)).containsExactly("One");
        assertThat(texts(second)).containsExactly("Two");
        assertThat(api.exceptions("UNMATCHED_REPORT", message)).isEmpty();
    }

    @Test
    void linksAReportOnTheExceptionsPage() {
        int message = held(Oru.of(exam.another(), "F", Oru.text("By hand")));
        try (Chromium chromium = new Chromium()) {
            Staff tech = Staff.logIn(chromium, server, "technologist").open("/exceptions.xhtml");
            tech.press(Staff.button(tech.row(exam.patientId()), "Link…")).choose(exam.accession());
        }
        assertThat(texts(exam)).containsExactly("By hand");
        assertThat(api.exceptions("UNMATCHED_REPORT", message)).isEmpty();
    }

    @Test
    void namesWhatIsWrongWithAReport() {
        assertThat(hospital.send(Oru.of(exam, "F", Oru.text("")))).contains("MSA|AE|", "neither text nor a PDF");
        assertThat(hospital.send(Oru.of(exam, "Q", Oru.text("Text")))).contains("MSA|AE|", "OBR-25");
        assertThat(hospital.send(Oru.of(exam, "F", "OBX|1|ED|PDF||^Application^PDF^Base64^not*base64")))
                .contains("MSA|AE|", "not valid Base64");
        assertThat(hospital.accepted(Oru.of(exam, "X", Oru.text("Cancelled")))).contains("brings no report");
        assertThat(texts(exam)).isEmpty();
    }

    private int held(String report) {
        assertThat(hospital.send(report)).contains("MSA|AE|", "Held as an exception");
        int id = api.list("messages?controlId=" + report.split("\\|")[9]).get(0).getInt("id");
        assertThat(api.exceptions("UNMATCHED_REPORT", id)).hasSize(1);
        return id;
    }

    private int key(Exam of) {
        return api.procedure(of).getInt("id");
    }

    private String path(Exam of) {
        return "reports/" + key(of) + "/versions";
    }

    private List<String> texts(Exam of) {
        return api.list(path(of)).stream()
                .map(version -> version.getString("text"))
                .toList();
    }
}
