package org.gantryris.server.system.pages;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import jakarta.json.JsonObject;
import java.util.regex.Pattern;
import org.gantryris.server.system.Staff;
import org.junit.jupiter.api.Test;

/** One order, from the desk to the acknowledged result, through the pages of every role. */
class ClinicalStoryIT extends PageTest {
    @Test
    void fromOrderToAcknowledgedResult() {
        api.ok("PUT", "set-up/procedures/" + code, """
          {'name': 'Scan %s', 'contrast': 'Iohexol', 'screening': ['contrast'], 'protocolling': true,
           'protocolChoices': ['PE: Pulmonary angiography'], 'steps': [{'modality': '%s', 'minutes': 30}]}""".formatted(code, modality));
        api.ok(
                "PUT",
                "set-up/reportTemplates/" + code,
                "{'modality': '" + modality + "', 'text': 'With {contrast}. [findings] Impression: [impression]'}");
        JsonObject patient = api.ok(
                        "POST",
                        "patients",
                        "{'name': 'Story^Stina', 'notDuplicate': true, 'details': {'allergies': ['Omnipaque']}}")
                .asJsonObject();

        Staff desk = as("receptionist").open("/patient.xhtml?id=" + patient.getInt("id"));
        desk.press("New order")
                .fill("Procedure", code)
                .fill("Clinical question", "Embolism?")
                .confirm("Order");
        assertThat(desk.dialog()).containsText("allergic to Omnipaque");
        desk.confirm("Order anyway");
        int exam = api.list("procedures?patientId=" + patient.getString("patientId"))
                .get(0)
                .getInt("id");

        protocol(exam);
        receive(desk.open("/today.xhtml?modality=" + modality));
        examine(exam);
        write(exam);
        coSign(exam);

        Staff scheduler = as("scheduler").open("/results.xhtml");
        scheduler
                .press(Staff.button(scheduler.row("Scan " + code), "Record who was told…"))
                .fill("Who was told", "The doctor of ward 3")
                .confirm("Record");
        assertThat(scheduler.row("Scan " + code)).hasCount(1);
        assertThat(scheduler.row("Scan " + code)).containsText("See whether it clears");
        assertThat(api.list("critical-results?procedure=" + exam))
                .extracting(result -> result.getString("recipient"))
                .containsExactly("The doctor of ward 3");
        assertThat(scheduler.open("/exam.xhtml?id=" + exam).content())
                .containsText(Pattern.compile(
                        "At the start: The patient is allergic.*At arrival: .*At ordering: ", Pattern.DOTALL));
    }

    private void protocol(int exam) {
        Staff radiologist = as("radiologist").open("/protocols.xhtml");
        Locator row = radiologist.row("Scan " + code);
        assertThat(row).containsText("Embolism?");
        assertThat(row).containsText("Allergy: Omnipaque");
        radiologist
                .press(Staff.button(row, "Ask back…"))
                .fill("Question", "Which reaction?")
                .confirm("Ask");
        as("scheduler")
                .open("/exam.xhtml?id=" + exam)
                .press("Answer…")
                .fill("Answer", "A rash")
                .confirm("Save");

        assertThat(radiologist.open("/protocols.xhtml").row("Scan " + code)).containsText("Which reaction?: A rash");
        radiologist.clicks();
        radiologist.press(Staff.button(row, "PE: Pulmonary angiography"));
        assertThat(row).hasCount(0);
        assertThat(radiologist.clicks()).isOne();
    }

    private void receive(Staff desk) {
        assertThat(desk.row("Story")).containsText("Contrast safety: not done");
        desk.press("Arrive")
                .confirm("Arrive anyway")
                .press(desk.row("Story").locator(".who"))
                .choose("Contrast safety");
        desk.field("No").all().stream().skip(1).forEach(Locator::check);
        desk.fill("New eGFR (mL/min/1.73 m²)", 71).confirm("Save");
        assertThat(desk.dialog()).containsText("Answer this question too");
        desk.field("Yes").first().check();
        assertThat(desk.confirm("Save").dialog()).containsText("Saved, but not cleared");
    }

    private void examine(int exam) {
        Staff technologist = as("technologist").open("/exam.xhtml?id=" + exam);
        assertThat(technologist.content()).containsText("Pulmonary angiography");
        technologist.press("Start").confirm("Start anyway");
        assertThat(technologist.dialog()).containsText("The exam is not ready");
        technologist
                .choose("Contrast safety")
                .fill("Why it may go ahead despite a finding", "Premedicated")
                .confirm("Confirm");
        technologist.press("Start").confirm("Start anyway");
        assertThat(technologist.content().locator(".warning")).containsText("allergic to Omnipaque");

        technologist
                .press("Record…")
                .field("I have checked name and birth date with the patient")
                .check();
        technologist
                .fill("Contrast agent given", "Iopromide")
                .fill("Volume (mL)", "62,5")
                .fill("Reaction", "Hives")
                .fill("Note for the radiologist", "Short of breath")
                .confirm("Save")
                .press("Complete");
        assertThat(technologist.content().locator(".banner")).containsText("Iopromide (Hives)");
    }

    private void write(int exam) {
        Staff trainee = as("trainee").open("/report.xhtml?id=" + exam);
        assertThat(trainee.content())
                .containsText(Pattern.compile(
                        "Embolism\\?.*Pulmonary angiography.*Iopromide, 62.5 mL.*Short of breath", Pattern.DOTALL));
        trainee.content().getByLabel("Template").selectOption(code);
        assertThat(trainee.press("Submit for co-signature").notices()).containsText("still the template");
        trainee.content().getByLabel("Report text").fill("");
        trainee.content().getByLabel("Template").selectOption(code);
        trainee.page().keyboard().insertText("A clot.");
        trainee.page().keyboard().press("Tab");
        trainee.page().keyboard().insertText("Large pulmonary embolism.");
        trainee.press("Submit for co-signature")
                .field("Critical result: somebody must be told now")
                .check();
        trainee.confirm("Submit");
        assertThat(api.list("reports/" + exam + "/versions")).isEmpty();
    }

    private void coSign(int exam) {
        Staff radiologist = as("radiologist").open("/reading.xhtml?modality=" + modality);
        radiologist.content().getByLabel("My drafts").getByText("Scan " + code).click();
        radiologist.press("Approve").dialog().getByText("Recommend a follow-up").click();
        radiologist
                .fill("Due by", tomorrow.plusMonths(3))
                .fill("What for", "See whether it clears")
                .confirm("Approve");

        JsonObject version = api.list("reports/" + exam + "/versions").get(0);
        assertThat(version.getString("text"))
                .isEqualTo("With Iopromide, 62.5 mL. A clot. Impression: Large pulmonary embolism.");
        assertThat(version.getBoolean("critical")).isTrue();
        assertThat(version.getString("author")).startsWith("trainee");
        assertThat(version.getString("approver")).startsWith("radiologist");
    }
}
