package org.gantryris.server.system.pages;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static com.microsoft.playwright.assertions.PlaywrightAssertions.setDefaultAssertionTimeout;
import static org.assertj.core.api.Assertions.assertThat;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import jakarta.mail.Multipart;
import java.util.concurrent.TimeUnit;
import net.fortuna.ical4j.data.CalendarBuilder;
import net.fortuna.ical4j.model.Calendar;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.server.platform.FreePorts;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.Chromium;
import org.gantryris.server.system.Findscu;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Sql;
import org.gantryris.server.system.Staff;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** An empty department is set up in the pages alone, serves its first worklist, and mails its first patient. */
class FirstRunIT {
    @AutoClose
    private final GantryServer server = new GantryServer("first-run");

    @AutoClose
    private final Chromium chromium = new Chromium();

    private final int mailPort = FreePorts.HL7 + FreePorts.offset();

    @AutoClose("stop")
    private final GreenMail mail = new GreenMail(new ServerSetup(mailPort, "127.0.0.1", "smtp"));

    @Test
    @Timeout(value = 5, unit = TimeUnit.MINUTES)
    void theChecklistLeadsToAWorklist() throws Exception {
        setDefaultAssertionTimeout(30_000);
        Staff admin = new Staff(chromium.logIn(server.start(), "admin", GantryServer.ADMIN_PASSWORD));
        admin.content().getByText("Set up the department").click();
        admin.page().waitForURL("**/checklist.xhtml");
        admin.press(Staff.button(admin.row("Zone").first(), "Site…"))
                .fill("Address", "Kai 1; Köln, Süd")
                .select("Time zone", "Europe/Berlin")
                .fill("Issuer of patient IDs", "HOSP")
                .confirm("Save");
        admin.press("Add a procedure…")
                .fill("Code", "XR1")
                .fill("Name", "Chest")
                .fill("Preparation, for the appointment sheet", "No necklace")
                .select("Step 1: modality", "DX")
                .confirm("Save");
        assertThat(admin.dialog()).containsText("No DX station can do Chest");
        admin.page().keyboard().press("Escape");
        admin.press("Add a station…")
                .fill("AE title", "ROOM1")
                .select("Modality", "DX")
                .fill("Monday to Friday", "08:00-16:00")
                .confirm("Save");
        admin.press("Register a patient")
                .fill("Family name", "First")
                .fill("Patient ID", "700900")
                .fill("Email", "first@patients.example")
                .confirm("Register");
        admin.page().waitForURL("**/patient.xhtml*");
        admin.press("New order").fill("Procedure", "chest").confirm("Order");
        assertThat(admin.open("/checklist.xhtml")
                        .press("Test query…")
                        .choose("ROOM1")
                        .dialog())
                .containsText("700900");
        assertThat(admin.content().getByText("To do")).hasCount(0);
        assertThat(admin.clicks()).isEqualTo(13);
        assertThat(Findscu.run(server, "ROOM1", "PatientID", Findscu.STEP + "Modality=DX")
                        .values(Tag.PATIENT_ID))
                .containsExactly("700900");
        confirmsByMail(admin);
    }

    private void confirmsByMail(Staff admin) throws Exception {
        mail.start();
        admin.open("/setup.xhtml")
                .press("Mail…")
                .fill("Mail server", "127.0.0.1")
                .fill("Port", mailPort)
                .fill("From", "ris@hospital.example")
                .field("Confirm each booking")
                .check();
        admin.confirm("Save");
        new Api(server).ok("PUT", "steps/1/booking", "{'station': 'ROOM1', 'start': '2042-01-06T09:00:00+01:00'}");
        Sql.execute(server.database(), "update scheduled_step set changed_at = now() - interval '5 minutes'");
        assertThat(mail.waitForIncomingEmail(60_000, 1)).isTrue();
        Multipart parts = (Multipart) mail.getReceivedMessages()[0].getContent();
        assertThat(parts.getBodyPart(0).getContent().toString()).contains("Mon 6 Jan 2042 09:00", "No necklace");
        Calendar entry = new CalendarBuilder().build(parts.getBodyPart(1).getInputStream());
        assertThat(entry.validate().hasErrors()).isFalse();
        assertThat(entry.getComponents().get(0).getRequiredProperty("DTSTART").getValue())
                .isEqualTo("20420106T080000Z");
        assertThat(entry.getComponents().get(0).getRequiredProperty("LOCATION").getValue())
                .isEqualTo("Kai 1; Köln, Süd ROOM1");
    }
}
