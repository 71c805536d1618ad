package org.gantryris.server.system.pages;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Keyboard;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.options.BoundingBox;
import com.microsoft.playwright.options.FilePayload;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAdjusters;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.Oru;
import org.gantryris.server.system.Chromium;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.Staff;
import org.junit.jupiter.api.Test;

/** The front desk's jobs, each with its number of clicks. */
class DeskIT extends PageTest {
    private String patientPage(Exam exam) {
        return "/patient.xhtml?id="
                + api.procedure(exam).getJsonObject("patient").getInt("id");
    }

    private String walkIn() {
        api.ok(
                "PUT",
                "set-up/procedures/W" + code,
                "{'name': 'Walk %s', 'steps': [{'modality': '%s'}]}".formatted(code, modality));
        return "Walk " + code;
    }

    @Test
    void nextTuesdayAfternoonTakesThreeClicksAndOneToUndo() {
        Exam exam = waiting("Phone^Pia");
        LocalDate tuesday = tomorrow.plusDays(6).with(TemporalAdjusters.nextOrSame(DayOfWeek.TUESDAY));
        Staff desk = as("scheduler").open("/waiting.xhtml?modality=" + modality);
        desk.press("Book")
                .confirm("Later week")
                .pick(DateTimeFormatter.ofPattern("EEE d MMM", Locale.ENGLISH).format(tuesday) + " 14:30");
        assertThat(desk.clicks()).isEqualTo(3);
        assertThat(api.step(exam).getString("start")).startsWith(tuesday + "T14:30");
        desk.undo();
        assertThat(api.status(exam)).isEqualTo("ORDERED");
    }

    @Test
    void aMoveKeepsItsDayAsksAboutThePastAndIsUndone() {
        Exam exam = booked("Kept^Kim", tomorrowAt(9));
        Staff desk = as("scheduler").open(examPage(exam)).press("Move");
        assertThat(desk.dialog().locator(".week")).containsText("Now 09:00");
        desk.confirm("Another time…").fill("Time", "02:00").confirm("Book");
        assertThat(api.step(exam).getString("start")).startsWith(tomorrow + "T02:00");
        desk.undo()
                .press("Move")
                .confirm("Another time…")
                .fill("Day", tomorrow.minusDays(2))
                .confirm("Book");
        assertThat(desk.dialog()).containsText("is in the past");
        assertThat(api.step(exam).getString("start")).startsWith(tomorrow + "T09:00");
    }

    @Test
    void twoExamsAreOrderedAndBookedAsOneVisitInThreeClicksAndShareASheet() {
        api.ok("PUT", "set-up/stations/T" + modality, "{'modality': 'T" + modality + "'}");
        api.ok(
                "PUT",
                "set-up/procedures/D" + code,
                "{'name': 'Dyed %s', 'booking': 'required', 'contrast': 'Iohexol', 'steps': [{'modality': 'T%s'}]}"
                        .formatted(code, modality));
        api.ok("POST", "referrers", "{'name': 'Quill^Ada', 'referrerId': '" + code + "', 'phone': '555-0100'}");
        Exam earlier = Exam.of("Visit^Vera").placeOn(server);
        Staff desk = as("scheduler").open(patientPage(earlier)).press("New order");
        desk.fill("Procedure", "dyed " + code)
                .fill("Procedure 2", code)
                .select("Side 2", "LEFT")
                .fill("Referrer", "Quill, Ada (" + code + ")")
                .fill("Clinical question", "Tear?")
                .confirm("Order");
        desk.pick(DateTimeFormatter.ofPattern("EEE d MMM", Locale.ENGLISH).format(tomorrow) + " 10:00");
        assertThat(desk.clicks()).isEqualTo(3);
        assertThat(desk.row("Dyed " + code).first()).containsText("10:40");
        desk.content().getByText("Scan " + code + ", left").click();
        assertThat(desk.content()).containsText(Pattern.compile("Tear\\?.*555-0100", Pattern.DOTALL));
        desk.content().getByText("Appointment sheet").click();
        assertThat(desk.content().locator(".barcode")).hasCount(2);
    }

    @Test
    void theDeskTellsNamesakesApartReceivesOneAndAddsAnExamInTwoClicks() {
        String added = walkIn();
        Exam nora = booked("Hartley^Nora", todayAt(9));
        booked("Hartly^Norah", todayAt(10));
        Staff desk = as("receptionist").open("/desk.xhtml?modality=" + modality);
        assertThat(desk.row(nora.patientId()))
                .containsText(Pattern.compile("Similar name.*12 Mar 1970", Pattern.DOTALL));
        desk.press(Staff.button(desk.row(nora.patientId()), "Arrive"));
        assertThat(desk.clicks()).isEqualTo(1);
        assertThat(desk.row(nora.patientId())).containsText("Waiting 0 min");
        desk.press("Add exam").choose(added);
        assertThat(desk.clicks()).isEqualTo(2);
        assertThat(api.list("procedures?patientId=" + nora.patientId()).get(0).getString("status"))
                .isEqualTo("ARRIVED");
        desk.press("Add exam").choose(added);
        assertThat(desk.dialog()).containsText("The same exam was ordered");
        desk.open("/desk.xhtml?modality=" + modality + "&find=" + nora.patientId())
                .content()
                .getByText("Labels")
                .click();
        assertThat(desk.content().locator(".sticker")).hasCount(2);
        assertThat(desk.printedPages()).isEqualTo(2);
    }

    @Test
    void clickingOnInOneSpotOnlyArrivesAndAnotherDayAsksFirst() {
        Exam today = booked("Spot^Sue", todayAt(9));
        booked("Ahead^Abe", tomorrowAt(9));
        Staff tech = as("technologist").open("/today.xhtml?modality=" + modality);
        BoundingBox spot = Staff.button(tech.content(), "Arrive").boundingBox();
        tech.press("Arrive");
        assertThat(tech.page()
                        .evaluate(
                                "([x, y]) => document.elementFromPoint(x, y).tagName",
                                List.of(spot.x + 20, spot.y + 10)))
                .isEqualTo("SPAN");
        tech.press("Start").press("Complete").undo();
        assertThat(api.status(today)).isEqualTo("STARTED");
        assertThat(tech.open("/today.xhtml?date=" + tomorrow + "&modality=" + modality)
                        .press("Arrive")
                        .dialog())
                .containsText("not planned for today");
    }

    @Test
    void typedTextOutlastsEscapeAndAnExpiredLoginButNotItsSaving() {
        String page = patientPage(waiting("Typed^Tom"));
        Staff desk = new Staff(chromium.logIn(server, "admin", GantryServer.ADMIN_PASSWORD))
                .open(page)
                .press("New order")
                .fill("Clinical question", "A long story");
        desk.page().keyboard().press("Escape");
        assertThat(desk.press("New order").field("Clinical question")).hasValue("A long story");
        desk.fill("Procedure", "CTHEAD").page().context().clearCookies();
        Staff.button(desk.dialog(), "Order").click();
        Chromium.logIn(desk.page(), "admin", GantryServer.ADMIN_PASSWORD);
        desk.page().waitForURL("**" + page);
        assertThat(desk.press("New order").field("Clinical question")).hasValue("A long story");
        assertThat(desk.confirm("Order").press("New order").field("Clinical question"))
                .hasValue("");
    }

    @Test
    void anAllergyIsRemovedOnlyWithAReason() {
        Exam exam = waiting("Allergic^Ali");
        Staff desk = as("scheduler")
                .open(patientPage(exam))
                .press("Add allergy…")
                .fill("Allergic to", "Latex")
                .confirm("Add");
        desk.press("Edit").fill("Allergies", "").confirm("Save");
        assertThat(desk.dialog()).containsText("Say why you remove Latex");
        desk.dialog().locator("[aria-invalid=true]").fill("Her sister's");
        assertThat(desk.confirm("Save").row("Warning removed")).containsText("Latex: Her sister's");
    }

    @Test
    void aLikelyDuplicateIsMergedInThreeClicks() {
        String family = "Doppel" + modality;
        Exam older = waiting(family + "^Katharina");
        Exam newer = waiting(family + "^Katarina");
        Staff desk = as("scheduler").open("/duplicates.xhtml");
        desk.press(Staff.button(
                        desk.row(newer.patientId()).filter(new Locator.FilterOptions().setHasText(older.patientId())),
                        "Compare…"))
                .choose("keep the older")
                .confirm("Merge");
        assertThat(desk.clicks()).isEqualTo(3);
        assertThat(patientPage(newer)).isEqualTo(patientPage(older));
    }

    @Test
    void aScanIsAttachedAndNeverServedAsAPage() {
        Staff desk = as("scheduler").open(examPage(waiting("Paper^Pat")));
        desk.content()
                .getByLabel("File to attach")
                .setInputFiles(new FilePayload("page.pdf", "application/pdf", "<script>1</script>".getBytes(UTF_8)));
        assertThat(desk.press("Attach").notices()).containsText("Only a PDF, JPEG or PNG");
        desk.content()
                .getByLabel("File to attach")
                .setInputFiles(new FilePayload("Überweisung.html", "text/html", Oru.PDF.getBytes(UTF_8)));
        String link =
                desk.press("Attach").content().locator("a[href*=attachment]").getAttribute("href");
        assertThat(desk.page().request().get(link).headers())
                .containsEntry("content-disposition", "attachment; filename*=UTF-8''%C3%9Cberweisung.pdf")
                .containsEntry("x-content-type-options", "nosniff");
        desk.press("Remove…").fill("Reason", "Another patient's").confirm("Remove");
        assertThat(desk.page().request().get(link).status()).isEqualTo(404);
    }

    @Test
    void theSheetOfACancelledOrderInvitesNobody() {
        Exam exam = booked("Off^Olga", tomorrowAt(9));
        new Hospital(server).accepted(exam.order("CA", 4, code));
        assertThat(as("scheduler").open(examPage(exam).replace("exam", "sheet")).content())
                .containsText(Pattern.compile("is cancelled.*do not come", Pattern.DOTALL));
    }

    @Test
    void aClickTheMomentThePageShowsIsTaken() {
        Exam exam = waiting("Quick^Quinn");
        Staff desk = as("scheduler");
        desk.page()
                .addInitScript(
                        "document.addEventListener('DOMContentLoaded', () => document.querySelector('[data-command=book]').click())");
        assertThat(desk.open(examPage(exam)).dialog().locator("[data-earliest]"))
                .isVisible();
    }

    @Test
    void theKeyboardAloneFindsAndBooks() {
        Exam exam = waiting("Keys" + modality + "^Kai");
        Staff desk = as("scheduler");
        Keyboard keys = desk.page().keyboard();
        keys.press("/");
        keys.type(exam.patientId() + "\n");
        assertThat(desk.content().getByText("Keys" + modality)).isFocused();
        keys.press("Enter");
        assertThat(Staff.button(desk.content(), "New order")).isFocused();
        // The focus is set before the last scripts have come.
        desk.page().waitForLoadState();
        Stream.of("Tab", "Tab", "Tab", "Tab", "Enter").forEach(keys::press);
        assertThat(desk.dialog().locator("[data-earliest]")).isFocused();
        Stream.of("ArrowRight", "ArrowRight", "Enter").forEach(keys::press);
        assertThat(desk.row("Scan " + code).first()).containsText("Scheduled");
        assertThat(desk.content().locator(":focus")).hasCount(1);
        assertThat(desk.clicks()).isZero();
    }
}
