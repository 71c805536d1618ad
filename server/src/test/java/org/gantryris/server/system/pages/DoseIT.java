package org.gantryris.server.system.pages;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.Oru;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.Staff;
import org.junit.jupiter.api.Test;

class DoseIT extends PageTest {
    @Test
    void aTypedDoseIsReviewedChartedExportedAndInTheReport() {
        api.ok("PUT", "set-up/procedures/" + code, """
        {'name': '=Scan %s', 'steps': [{'modality': '%s'}], 'dose': {'adult': {'dlpMGyCm': 900}, 'review': {'dlpMGyCm': 2000}}}""".formatted(code, modality));
        Exam exam = waiting("Dose^Dirk");
        int id = api.procedure(exam).getInt("id");
        api.ok("PUT", "steps/" + api.step(exam).getInt("id") + "/status", "{'status': 'COMPLETED'}");
        api.ok("PUT", "doses/typed/" + id, "{'dlpMGyCm': 250}");

        Staff technologist = as("technologist")
                .open(examPage(exam))
                .press("Type the dose…")
                .fill("DLP (mGy·cm)", "2,500")
                .confirm("Save");
        assertThat(technologist.dialog()).containsText("Give a number");
        technologist.fill("DLP (mGy·cm)", "2500").confirm("Save");
        Staff radiologist = as("radiologist").open("/dose.xhtml?view=REVIEW");
        radiologist
                .press(Staff.button(radiologist.row("Scan " + code), "Review…"))
                .fill("Cause, and what is done about it", "Repeated for motion")
                .confirm("Record");
        assertThat(radiologist.row("Scan " + code)).hasCount(0);
        assertThat(radiologist.open("/dose.xhtml?code=" + code).row("Scan " + code))
                .containsText("Exceeded");

        new Hospital(server).accepted(Oru.of(exam, "F", Oru.text("Normal.")));
        assertThat(radiologist.open("/report-sheet.xhtml?version=1&id=" + id).content())
                .containsText("DLP 2500 mGy·cm");
        assertThat(radiologist
                        .open("/patient.xhtml?id="
                                + api.procedure(exam).getJsonObject("patient").getInt("id"))
                        .content())
                .containsText("Repeated for motion");
        assertThat(api.call("GET", "doses/csv?from=" + tomorrow.minusDays(2) + "&to=" + tomorrow, null)
                        .body())
                .contains("\"'=Scan " + code, "\"Repeated for motion\",2500,");
    }
}
