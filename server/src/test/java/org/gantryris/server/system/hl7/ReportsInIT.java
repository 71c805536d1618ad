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

/** ORU^R01 from python-hl7 to the API and the pages. ReportsInTest has the rules. */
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
