package org.gantryris.server.system.pages;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.microsoft.playwright.Locator;
import java.util.regex.Pattern;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.Oru;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.Sql;
import org.gantryris.server.system.Staff;
import org.junit.jupiter.api.Test;

class RadiologistIT extends PageTest {
    private String completed(Exam exam) {
        api.ok(
                "PUT",
                "steps/" + api.step(exam).getInt("id") + "/booking",
                "{'station': '%s', 'start': '%s'}".formatted(station, todayAt(9).toOffsetDateTime()));
        api.ok("PUT", "steps/" + api.step(exam).getInt("id") + "/status", "{'status': 'COMPLETED'}");
        return "reports/" + api.procedure(exam).getInt("id");
    }

    private void approve(String report, String text) {
        int revision = api.ok("PUT", report + "/draft", "{'text': '" + text + "'}")
                .asJsonObject()
                .getInt("revision");
        api.ok("POST", report + "/versions", "{'status': 'approved', 'revision': " + revision + "}");
    }

    @Test
    void aCriticalReportThatFoundNoExamStandsAmongTheCriticalResults() {
        Exam neverOrdered = Exam.of("Lost^Lena");
        assertThat(new Hospital(server).send(Oru.of(neverOrdered, "F", Oru.text("A bleed.") + "|||AA")))
                .contains("MSA|AE");

        Staff admin = as("administrator").open("/results.xhtml");
        Locator critical = admin.content().getByLabel("Critical results");
        assertThat(critical).containsText(neverOrdered.accession());
        assertThat(critical).not().containsText("None is open");

        admin.press(Staff.button(admin.row(neverOrdered.accession()), "Dismiss…"))
                .fill("Reason", "Sent to the wrong department")
                .confirm("Dismiss");
        assertThat(critical).not().containsText(neverOrdered.accession());
    }

    @Test
    void readsByPriorityWritesApprovesAndAmends() {
        api.ok(
                "PUT",
                "set-up/reportTemplates/" + code,
                "{'modality': '" + modality + "', 'text': 'Findings:\\nNone. '}");
        Exam prior = waiting("Urgent^Ulla");
        approve(completed(prior), "Old fracture.");
        completed(waiting("Routine^Rolf"));
        Exam exam = prior.another().placeOn(server, 4, code, 5, "S");
        String report = completed(exam);

        Staff reader = as("radiologist").open("/reading.xhtml?modality=" + modality);
        assertThat(reader.row("Scan " + code)).containsText(new String[] {"Urgent", "Routine"});
        reader.content().getByText("Scan " + code).first().click();
        assertThat(reader.content()).containsText("Old fracture.");
        reader.content().getByLabel("Template").selectOption(code);
        reader.page().keyboard().type("</textarea> 5 < 6");
        assertThat(reader.content().locator("#draft-state")).containsText("Saved at");
        reader.page().reload();
        Locator editor = reader.content().getByLabel("Report text");
        assertThat(editor).hasValue("Findings:\nNone.</textarea> 5 < 6");

        editor.fill("First wording");
        reader.press("Approve").confirm("Approve");
        assertThat(reader.content()).containsText("Amendment");
        editor.fill("Second wording");
        reader.press("Approve").confirm("Approve");
        assertThat(reader.dialog()).containsText("Give a reason");
        reader.fill("Reason for the amendment", "A slip").confirm("Approve");
        assertThat(reader.content())
                .containsText(Pattern.compile("Amended because: A slip.*Version 1\\s+Replaced", Pattern.DOTALL));
        assertThat(api.list(report + "/versions"))
                .extracting(version -> version.getString("text"))
                .containsExactly("Second wording", "First wording");
        assertThat(api.status(exam)).isEqualTo("REPORTED");
        reader.content().getByText("Print view").nth(1).click();
        assertThat(reader.content()).containsText(Pattern.compile("Version 2 has replaced this one.\\s*First wording"));
        assertThat(reader.printedPages()).isEqualTo(1);
    }

    @Test
    void aDraftThatAnotherHasChangedIsNeitherOverwrittenNorSigned() {
        String report = completed(waiting("Shared^Sara"));
        Staff reader = as("radiologist").open("/report.xhtml?id=" + report.substring("reports/".length()));
        api.ok("PUT", report + "/draft", "{'text': 'Theirs'}");
        reader.content().getByLabel("Report text").fill("Mine");
        reader.press("Approve");
        assertThat(reader.notices()).containsText("Somebody else has changed this draft");
        assertThat(reader.content().getByLabel("Report text")).hasValue("Mine");
        assertThat(api.object(report + "/draft").getString("text")).isEqualTo("Theirs");
        assertThat(api.list(report + "/versions")).isEmpty();
    }

    @Test
    void anApprovedReportNeverChanges() {
        String report = completed(waiting("Final^Finn"));
        approve(report, "Stands");
        int revision = api.ok("PUT", report + "/draft", "{'text': 'Wavers'}")
                .asJsonObject()
                .getInt("revision");
        assertThat(api.refused(
                        409, "POST", report + "/versions", "{'status': 'preliminary', 'revision': " + revision + "}"))
                .contains("approved");
        assertThatThrownBy(() -> Sql.execute(server.database(), "update report_version set text = ''"))
                .hasMessageContaining("never change");
    }

    @Test
    void anotherReaderTakesOverOnlyDeliberatelyAndSignsOnToTheNext() {
        Exam left = Exam.of("Claimed^Clara").placeOn(server, 4, code, 5, "S", 46, "L");
        String report = completed(left);
        completed(waiting("Next^Nils"));
        String path = "/report.xhtml?modality=" + modality + "&id=" + report.substring("reports/".length());
        Staff first = as("trainee").open(path);
        Staff second = as("radiologist").open(path);
        assertThat(second.content().getByLabel("Report text")).not().isEditable();

        second.press("Take over…").confirm("Take over anyway");
        first.content().getByLabel("Report text").fill("Too late");
        assertThat(first.content().locator("#draft-state")).containsText("has taken this exam over");
        second.content().getByLabel("Report text").fill("A tear on the right.");
        assertThat(second.press("Approve").dialog()).containsText("names the other side");
        Staff.button(second.dialog(), "Approve anyway and next").click();

        assertThat(second.content().locator(".banner")).containsText("Next, Nils");
        // The first reader's tab goes on trying to save.
        assertThat(first.content().locator("#draft-state")).containsText("has been signed meanwhile");
        second.open(path)
                .press("Addendum…")
                .fill("Addendum", "It is on the left.")
                .confirm("Approve");
        assertThat(api.list(report + "/versions").get(0).getString("text"))
                .startsWith("A tear")
                .endsWith("on the left.");
        first.page().close();
    }
}
