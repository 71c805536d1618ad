package org.gantryris.server.system.pages;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.options.FilePayload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.Findscu;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.Staff;
import org.junit.jupiter.api.Test;

class AdministratorIT extends PageTest {
    @Test
    void changesHoursWithoutARestartAndExportsThem() throws IOException {
        Staff admin = as("administrator").open("/setup.xhtml");
        admin.press(Staff.button(admin.row(station), "Edit"))
                .fill("Saturday", "8 to 9")
                .confirm("Save");
        assertThat(admin.dialog().locator("[aria-invalid=true]")).hasValue("8 to 9");
        admin.dialog().locator("[aria-invalid=true]").fill("08:10-09:00");
        admin.confirm("Save");
        assertThat(api.list("slots?limit=1&from=2031-03-04T00:00:00Z&procedure=" + code)
                        .get(0)
                        .getString("start"))
                .isEqualTo("2031-03-08T08:10:00+01:00");
        Path exported = admin.page()
                .waitForDownload(admin.content().getByText("Export site file")::click)
                .path();
        assertThat(Files.readString(exported)).contains(station, "08:10-09:00");
    }

    @Test
    void importsTheCatalogueOnlyWhenEveryRowIsRight() {
        Staff admin = as("administrator").open("/import.xhtml");
        preview(admin, "Code;Name;Modality;Minutes\r\n" + code + "A;Schädel;CT;ten\r\n");
        assertThat(admin.content().locator(".refusal")).containsText("Row 2");
        assertThat(Staff.button(admin.content(), "Import 1 procedures")).hasCount(0);
        preview(admin, "Code;Name;Modality;Minutes\r\n" + code + "A;Schädel;CT;10\r\n");
        admin.press("Import 1 procedures");
        assertThat(admin.row(code + "A")).containsText("Schädel");
    }

    private static void preview(Staff admin, String csv) {
        admin.content()
                .getByLabel("CSV file")
                .setInputFiles(new FilePayload("catalogue.csv", "text/csv", csv.getBytes(ISO_8859_1)));
        admin.press("Preview");
    }

    @Test
    void admitsAnUnknownCallerAndTestsADevice() {
        String caller = Hospital.unique("NEW");
        Findscu.run(server, caller, "PatientID=none");
        api.ok("PUT", "set-up/dicomPeers/GANTRY", "{'host': '127.0.0.1', 'port': " + server.dicomPort() + "}");
        Staff admin = as("administrator").open("/devices.xhtml");
        admin.press(Staff.button(admin.row(caller), "Admit…")).choose("As a modality");
        assertThat(Findscu.run(server, caller, "PatientID=none").matches()).isEmpty();
        admin.press(Staff.button(admin.row("GANTRY").first(), "C-ECHO"));
        assertThat(admin.notices()).containsText("GANTRY answered");
    }

    @Test
    void seesChartsAndDownloadsTheirNumbers() throws IOException {
        booked("Counted^Cas", todayAt(9));
        Staff admin = as("administrator").open("/figures.xhtml");
        assertThat(admin.content().locator("canvas").first()).isVisible();
        Path csv = admin.page()
                .waitForDownload(admin.content().getByText("CSV").nth(1)::click)
                .path();
        assertThat(Files.readString(csv)).contains("\"" + station + "\",0.1,0.5,");
    }

    @Test
    void addsAUserWhoMakesATokenAndShowsInTheAudit() {
        String name = Hospital.unique("new");
        Staff admin = as("administrator")
                .open("/users.xhtml")
                .press("Add")
                .fill("User name", name)
                .fill("Password", Staff.PASSWORD);
        admin.field("Radiologist").check();
        admin.confirm("Save");
        assertThat(admin.row(name)).containsText("Radiologist");
        Staff own = new Staff(chromium.logIn(server, name, Staff.PASSWORD))
                .open("/account.xhtml")
                .press("New token…")
                .fill("What it is for", "Script")
                .confirm("Make token");
        assertThat(new Api(
                                server,
                                "Bearer "
                                        + own.dialog()
                                                .locator("p:not(.subject)")
                                                .last()
                                                .innerText())
                        .list("tokens"))
                .hasSize(1);
        own.page().keyboard().press("Escape");
        own.page().getByText("Log out").click();
        admin.content().getByText(name).click();
        assertThat(admin.row(name)).containsText(new String[] {"Logged out", "User changed", "Logged in"});
    }

    @Test
    void assignsColumnsAndChoosesTheEncoding() {
        Staff admin = as("administrator").open("/import.xhtml");
        preview(admin, "Kod;Nazwa;Aparat\r\n" + code + "P;TK g³owy;MRI\r\n");
        Map.of("Column Kod", "code", "Column Nazwa", "name", "Column Aparat", "modality", "Encoding", "windows-1250")
                .forEach((label, value) -> admin.content().getByLabel(label).selectOption(value));
        admin.press("Preview again").press("Import 1 procedures");
        assertThat(admin.row(code + "P")).containsText(Pattern.compile("TK głowy\\s*MR 15 min"));
    }
}
