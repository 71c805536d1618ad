package org.gantryris.server.system.pages;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import java.util.regex.Pattern;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Chromium;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.Staff;
import org.junit.jupiter.api.Test;

class SchedulerIT extends PageTest {
    @Test
    void registersOrdersBooksAndPrints() {
        String family = Hospital.unique("Ørsted");
        Staff desk = as("scheduler").open("/search.xhtml").press("Register a patient");
        desk.fill("Family name", family)
                .fill("Given name", "<b>Ines</b>")
                .fill("Birth date", "1850-03-04")
                .confirm("Register");
        assertThat(desk.field("Given name")).hasValue("<b>Ines</b>");
        assertThat(desk.dialog().locator("[aria-invalid=true]")).hasValue("1850-03-04");
        desk.dialog().locator("[type=date]").fill("1980-03-04");
        desk.confirm("Register");
        assertThat(desk.page().locator(".banner")).containsText(family + ", <b>Ines</b>");

        desk.press("New order").fill("Procedure", code).confirm("Order").pick(station);
        assertThat(desk.row("Scan " + code)).containsText("Scheduled");
        desk.content().getByText("Scan " + code).click();
        desk.content().getByText("Appointment sheet").click();
        assertThat(desk.content()).containsText("Come fasting");
        assertThat(desk.content().locator(".barcode path")).hasAttribute("d", Pattern.compile("^M0 "));

        desk.page().keyboard().press("/");
        desk.page().keyboard().type(family.replace("Ø", "o") + " 4.3.80\n");
        assertThat(desk.row(family)).hasCount(1);
        desk.press("Register a patient")
                .fill("Family name", family)
                .fill("Birth date", "1980-03-04")
                .confirm("Register");
        assertThat(desk.dialog()).containsText("already registered");
        desk.confirm("Register as a new patient")
                .press("Merge…")
                .fill("Name, ID or birth date of the duplicate", family);
        desk.confirm("Search").choose("Ines").confirm("Merge");
        assertThat(desk.row("Scan " + code)).hasCount(1);
    }

    @Test
    void booksInTwoClicksAndOnceOnADoubleClick() {
        Exam exam = waiting("Twice^Tove");
        Staff desk = as("scheduler").open("/waiting.xhtml?modality=" + modality).press("Book");
        desk.dialog().locator(".week button").first().dblclick();
        assertThat(desk.content()).containsText("No order is waiting");
        desk.open(examPage(exam));
        assertThat(desk.row("Booked")).hasCount(1);
    }

    @Test
    void losesASlotAndIsOfferedTheNext() {
        Exam exam = waiting("Second^Sam");
        Staff desk = as("scheduler")
                .open("/waiting.xhtml?modality=" + modality)
                .press("Book")
                .fill("From", tomorrow)
                .confirm("Find slots");
        booked("First^Fay", tomorrowAt(0));
        desk.pick("00:00");
        assertThat(desk.dialog().locator(".refusal")).containsText("is taken");
        desk.pick("00:30");
        assertThat(api.step(exam).getString("start")).startsWith(tomorrow + "T00:30");
    }

    @Test
    void dragsABookingAndFillsTheFreedSlot() {
        Exam moved = booked("Moved^Mia", tomorrowAt(9));
        Exam next = waiting("Next^Nils");
        Staff desk = as("scheduler").open("/calendar.xhtml?date=" + tomorrow + "&modality=" + modality);
        Locator day = desk.content().locator(".day");
        desk.content()
                .locator(".day .entry")
                .dragTo(
                        day,
                        new Locator.DragToOptions()
                                .setSourcePosition(20, 4)
                                .setTargetPosition(20, day.boundingBox().height * 11 / 24 + 4));
        assertThat(desk.dialog().locator(".undo")).containsText("Moved, Mia");
        assertThat(api.step(moved).getString("start")).startsWith(tomorrow + "T11:00");
        desk.choose("Next, Nils");
        assertThat(api.step(moved).getString("start")).startsWith(tomorrow + "T11:00");
        assertThat(api.step(next).getString("start")).startsWith(tomorrow + "T09:00");
    }

    @Test
    void aClosedStationsBookingsMoveInTwoClicksAndTheirPatientsAreRung() {
        Exam first = booked("Closed^Cleo", tomorrowAt(9));
        Exam second = booked("Shut^Sven", tomorrowAt(14));
        Staff desk = as("scheduler").open("/calendar.xhtml?station=" + station).press("Close a station…");
        desk.fill("From day", tomorrow)
                .fill("From time", "00:00")
                .fill("Until day", tomorrow.plusDays(1))
                .fill("Reason", "New tube")
                .confirm("Mark as closed");
        desk.open("/calendar.xhtml?date=" + tomorrow + "&modality=" + modality);
        assertThat(desk.content().locator(".shade.CLOSED span")).containsText("Closed: New tube");
        api.ok(
                "PUT",
                "set-up/stations/" + station + "B",
                "{'modality': '" + modality + "', 'hours': {'mon-sun': '10:00-20:00'}}");
        desk.open("/today.xhtml?date=" + tomorrow + "&modality=" + modality);
        assertThat(desk.row("Closed, Cleo")).containsText("is closed (New tube)");
        desk.clicks();
        desk.press("Propose new times…").dialog().locator(".primary").click();
        assertThat(desk.content().getByLabel("Call list")).containsText("Closed, Cleo");
        assertThat(desk.clicks()).isEqualTo(2);
        assertThat(api.step(first).getString("start")).startsWith(tomorrow + "T10:00");
        assertThat(api.step(second).getString("station")).isEqualTo(station + "B");
        desk.open("/closures.xhtml").press(Staff.button(desk.row(first.patientId()), "Reached"));
        assertThat(desk.row(first.patientId()).locator(".chip")).hasText("Reached");
        assertThat(desk.row(second.patientId())).hasCount(0);
    }

    @Test
    void aStaleEditIsRefusedAndKeepsWhatWasTyped() {
        Exam exam = waiting("Stale^Stig");
        Staff desk = as("scheduler").open(examPage(exam));
        desk.page().locator(".banner .name").click();
        desk.press("Edit").fill("Given name", "Typed");
        new Hospital(server)
                .accepted(Hospital.message("ADT^A08", Hospital.pid(exam.patientId(), "Stale^Sent", Exam.BORN)));
        desk.confirm("Save");
        assertThat(desk.dialog()).containsText("Somebody else has changed");
        assertThat(desk.field("Given name")).hasValue("Typed");
        assertThat(api.procedure(exam).getJsonObject("patient").getString("name"))
                .isEqualTo("Stale^Sent");
        desk.confirm("Save");
        assertThat(desk.page().locator(".banner")).containsText("Stale, Typed");
    }

    @Test
    void anExpiredLoginReturnsToTheSamePage() {
        waiting("Patient^Pia");
        String address = "/waiting.xhtml?modality=" + modality;
        Staff desk = as("scheduler").open(address);
        desk.page().context().clearCookies();
        Staff.button(desk.content(), "Book").click();
        Chromium.logIn(desk.page(), "nobody", "wrong");
        assertThat(desk.page().locator(".refusal")).containsText("is wrong");
        Chromium.logIn(desk.page(), "admin", GantryServer.ADMIN_PASSWORD);
        assertThat(desk.page()).hasURL(server.uri(address).toString());
    }
}
