package org.gantryris.server.system.pages;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import java.util.List;
import org.assertj.core.api.Assertions;
import org.gantryris.common.PersonNames;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Findscu;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.Odil;
import org.gantryris.server.system.Staff;
import org.junit.jupiter.api.Test;

class CorrectionsIT extends PageTest {
    private Exam scanned(String name) {
        Exam exam = booked(Hospital.unique(name) + "^Ann", todayAt(9));
        String uid = Uids.next();
        new Odil(server, "CT1").create(uid, exam.begun()).succeeded();
        new Odil(server, "CT1").set(uid, Exam.ended("COMPLETED", 3)).succeeded();
        return exam;
    }

    private List<String> onScanner() {
        return Findscu.run(server, station, Findscu.STEP + "Modality=" + modality, "AccessionNumber")
                .values(Tag.ACCESSION_NUMBER);
    }

    private String patientPage(Exam exam) {
        return "/patient.xhtml?id="
                + api.procedure(exam).getJsonObject("patient").getInt("id");
    }

    @Test
    void aWrongPatientFromTheScannerToTheRepair() {
        Exam bob = booked(Hospital.unique("Meant") + "^Bob", todayAt(10));
        Exam ann = scanned("Picked");
        Assertions.assertThat(onScanner()).containsExactly(bob.accession());

        Staff tech =
                as("technologist").open(examPage(ann)).press("Wrong patient…").confirm("Unlink");
        assertThat(tech.dialog()).containsText("Give a reason");
        tech.fill("Reason", "It was Bob").confirm("Unlink");
        assertThat(tech.content().getByLabel("Open exceptions")).containsText("Unlinked from " + ann.accession());
        tech.fill("Patient or accession number", bob.patientId())
                .confirm("Search")
                .choose(bob.accession());
        assertThat(tech.dialog().locator(".differs").first()).containsText(PersonNames.display(ann.name()));
        tech.confirm("Link anyway");

        assertThat(tech.dialog()).containsText("The 3 images in 1 series");
        assertThat(tech.dialog()).containsText("belong to " + PersonNames.display(bob.name()));
        assertThat(tech.row("It was Bob")).containsText("state: COMPLETED → SCHEDULED");
        Assertions.assertThat(onScanner()).containsExactly(ann.accession());
        Assertions.assertThat(api.status(bob)).isEqualTo("COMPLETED");
        tech.open("/exceptions.xhtml")
                .press(Staff.button(tech.row(ann.studyUid()), "Corrected…"))
                .confirm("They are corrected");
        assertThat(tech.row(ann.studyUid())).hasCount(0);
    }

    @Test
    void aWithdrawnReportFreesTheExamToBeReopenedAndChanged() {
        Exam exam = scanned("Withdrawn");
        String reportPage = examPage(exam).replace("exam", "report");
        Staff reader = as("radiologist").open(reportPage);
        reader.content().getByLabel("Report text").fill("Tumour.");
        reader.press("Approve").confirm("Approve");
        Staff tech = as("technologist")
                .open(examPage(exam))
                .press("Take back completion…")
                .fill("Reason", "Not her")
                .confirm("Take back completion");
        assertThat(tech.dialog()).containsText("must withdraw it first");

        reader.press("Withdraw report…").fill("Reason", "Another patient").confirm("Withdraw");
        assertThat(reader.content().locator(".withdrawn")).containsText(new String[] {"Another patient", "Tumour."});
        assertThat(reader.content().getByLabel("Report text")).hasValue("");

        tech.confirm("Take back completion")
                .press("Change exam or side…")
                .select("Side", "LEFT")
                .fill("Reason", "The left hurts")
                .confirm("Change");
        assertThat(tech.content().locator("h1")).containsText(", left");
        Assertions.assertThat(api.procedure(exam).getString("side")).isEqualTo("LEFT");
    }

    @Test
    void aMergeIsUndoneAndWhatCameSinceIsAssigned() {
        Exam ann = waiting(Hospital.unique("Stays") + "^Ann");
        Exam bob = waiting(Hospital.unique("Retired") + "^Bob");
        new Hospital(server).accepted(Hospital.message("ADT^A40", ann.pid(), "MRG|" + bob.patientId()));
        Exam since = ann.another().placeOn(server, 4, code);

        Staff desk = as("scheduler")
                .open(patientPage(ann))
                .press("Undo merge…")
                .fill("Reason", "Two people")
                .confirm("Undo merge");
        desk.press("Assign…")
                .choose(bob.patientId())
                .fill("Reason", "It is his")
                .confirm("Move");

        assertThat(desk.content().getByLabel("Open exceptions")).hasCount(0);
        Assertions.assertThat(List.of(patientPage(bob), patientPage(since)))
                .containsOnly(patientPage(bob))
                .doesNotContain(patientPage(ann));
    }

    @Test
    void anOrderIsMovedToAPatientWhoseAllergyThenShowsOnIt() {
        Exam wrong = waiting("Wrong^Wanda");
        Exam right = waiting("Right^Rita");
        Staff desk = as("scheduler")
                .open(patientPage(right))
                .press("Add allergy…")
                .fill("Allergic to", "Iodine")
                .select("Severity", "SEVERE")
                .fill("Reaction", "Anaphylaxis")
                .confirm("Add");
        assertThat(desk.content().locator("dd").first()).containsText("scheduler");

        desk.open(examPage(wrong))
                .press("Move to another patient…")
                .fill("Name, ID or birth date of the right patient", right.patientId())
                .confirm("Search")
                .choose("Right, Rita")
                .fill("Reason", "Wrong row")
                .confirm("Move");

        assertThat(desk.content().locator(".banner")).containsText("Severe allergy: Iodine (severe, Anaphylaxis)");
    }
}
