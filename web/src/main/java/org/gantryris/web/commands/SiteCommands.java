package org.gantryris.web.commands;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gantryris.common.PersonNames;
import org.gantryris.dicom.services.worklist.WorklistQueries;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.node.AlertMail;
import org.gantryris.node.Launch;
import org.gantryris.site.DoseQuantity;
import org.gantryris.site.SetUp;
import org.gantryris.site.Station;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Show;

/** Editing what holds for the whole site, and trying it. */
@ApplicationScoped
public class SiteCommands implements Commands {
    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private SetUp setUp;

    @Inject
    private AlertMail mail;

    @Inject
    private WorklistQueries worklist;

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of(
                "edit-site",
                target -> editSite(),
                "edit-alerts",
                target -> editAlerts(),
                "edit-mail",
                target -> editMail(),
                "test-query",
                target -> testQuery());
    }

    private void editSite() {
        Map<String, Object> seen = setUp.settings();
        EntryForm entry = new EntryForm("Edit the site", seen);
        entry.text("name", "Name", 6);
        entry.text("address", "Address", 6);
        Map<String, String> zones = new TreeMap<>(Map.of("", "The machine's: " + ZoneId.systemDefault()));
        ZoneId.getAvailableZoneIds().stream()
                .filter(zone -> zone.matches("UTC|(Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)/.*"))
                .forEach(zone -> zones.put(zone, zone));
        entry.pick("timeZone", "Time zone", 4, zones);
        entry.text("patientIdIssuer", "Issuer of patient IDs", 4).hint("As the hospital sends it");
        entry.text("accessionPrefix", "Prefix of accession numbers", 4).hint("G");
        entry.text("viewerUrl", "Link to a study in the viewer", 12).hint("https://viewer.example/?study={studyUid}");
        entry.form.group("Scheduling", false);
        entry.list("holidays", "Holidays", 6).hint("12-25 for every year, 2030-04-22 for one");
        entry.text("appointments.transferMinutes", "Minutes between rooms", 3).hint("10");
        entry.text("stepExpiryDays", "Days until a step expires", 3).hint("7");
        entry.form.group("Warnings and kidney function", true);
        entry.list("warnings.implants", "Further words for implants", 6);
        entry.list("warnings.contrastAgents", "Further names of contrast agents", 6);
        entry.text("kidney.minEgfr", "Lowest eGFR that clears a screening", 6).hint("30");
        entry.text("kidney.maxAgeDays", "Days for which an eGFR holds", 6).hint("90");
        entry.form.group("Dose above which an exam needs a review", true);
        DoseQuantity.compared()
                .forEach(quantity -> entry.text("dose.review." + quantity.key(), quantity.heading(), 6)
                        .hint(Objects.toString(
                                show.getSite().settings().doseThresholds().get(quantity), "None")));
        entry.form.group("Logins, records and the audit", true);
        entry.text("idleMinutes", "Idle minutes until logout", 4).hint("30");
        entry.text("audit.retentionDays", "Days to keep audit records", 4).hint("For ever");
        entry.text("hl7.retentionDays", "Days to keep HL7 messages", 4).hint("90");
        entry.text("audit.host", "Audit repository: host", 4);
        entry.text("audit.port", "Audit repository: port", 4).hint("6514");
        entry.text("audit.sourceId", "Audit repository: our source ID", 4).hint("Gantry");
        entry.form.group("Interfaces", true);
        entry.list("dicom.otherAeTitles", "Further AE titles that Gantry answers to", 12);
        entry.text("patientIdSystem", "The URI that stands for the issuer of patient IDs in FHIR", 12)
                .hint("https://hospital.example/mrn");
        entry.list("hl7.addresses", "Take HL7 only from", 12).hint(SetUpCommands.ADDRESSES);
        entry.list("hl7.processingIds", "Processing IDs to accept", 4).hint("P, T");
        entry.field("hl7.acceptUnsupported", "Answer AA to unsupported types", "checkbox", 4);
        entry.field("dicom.admitUnknownCallers", "Admit every DICOM caller", "checkbox", 4);
        dialog.open(entry.form.onSubmit("Save", () -> setUp.editSettings(seen, entry.read())));
    }

    private void editAlerts() {
        Map<String, Object> seen = setUp.settings();
        EntryForm entry = new EntryForm("Alerts", seen);
        entry.text("alerts.queueMinutes", "Queue stuck for (min)", 3).hint("15");
        entry.text("alerts.freeDiskMb", "Free disk below (MB)", 3).hint("1024");
        entry.text("alerts.backupHours", "Backup older than (h)", 3).hint("26, if scheduled");
        entry.text("alerts.certificateDays", "Certificate ends in (days)", 3).hint("30");
        entry.text("alerts.criticalMinutes", "Critical result not acknowledged for (min)", 12)
                .hint("30");
        for (int i = 0; i <= show.getSite().settings().alerts().silences().size(); i++) {
            entry.text("alerts.silence." + i + ".name", "Sender or AE title " + (i + 1), 6);
            entry.text("alerts.silence." + i + ".minutes", "May be silent for (min)", 6);
        }
        entry.list("alerts.mailTo", "Mail alerts to", 12).hint("Needs the server under Mail…");
        entry.form.aside("Send a test to the saved addresses", () -> {
            mail.sendTest();
            dialog.done("The mail server has taken it");
        });
        dialog.open(entry.form.onSubmit("Save", () -> setUp.editSettings(seen, entry.read())));
    }

    private void editMail() {
        Map<String, Object> seen = setUp.settings();
        EntryForm entry = new EntryForm("Mail", seen);
        entry.text("mail.host", "Mail server", 6);
        entry.text("mail.port", "Port", 3).hint("The usual one");
        entry.pick(
                "mail.security",
                "Security",
                3,
                new TreeMap<>(
                        Map.of("", "STARTTLS with a user", "none", "None", "starttls", "STARTTLS", "tls", "TLS")));
        entry.text("mail.from", "From", 6);
        entry.text("mail.user", "User", 3);
        entry.secret("mail.password", "Password", 3);
        entry.form.group("To patients who have a mail address", false);
        entry.field("appointments.confirmation", "Confirm each booking", "checkbox", 6);
        entry.text("appointments.reminderHours", "Remind so many hours before", 6)
                .hint("Empty: never");
        dialog.open(entry.form.onSubmit("Save", () -> {
            Map<String, Object> settings = entry.read();
            if (entry.form.value("mail.host").isEmpty()) {
                settings.remove("mail");
            }
            setUp.editSettings(seen, settings);
        }));
    }

    private void testQuery() {
        Form form = new Form("Test query", "What a station gets when it asks for its own exams");
        show.getSite()
                .stations()
                .forEach(station -> form.offer(station.name(), station.aeTitle(), () -> answer(station)));
        dialog.open(form.say(form.getChoices().isEmpty() ? "Add a station first." : ""));
    }

    private void answer(Station station) {
        List<Form.GridRow> rows = worklist.tryFor(station).stream()
                .map(match -> new Form.GridRow(
                        PersonNames.display(match.getString(Tag.PATIENT_NAME, "")),
                        Stream.of(Tag.PATIENT_ID, Tag.ACCESSION_NUMBER, Tag.REQUESTED_PROCEDURE_DESCRIPTION)
                                .map(tag -> new Form.Cell(List.of(), List.of(match.getString(tag, ""))))
                                .toList()))
                .toList();
        dialog.open(new Form(
                        "The worklist of " + station.name(),
                        "Give the device the AE title " + station.aeTitle() + ", and have it call "
                                + Launch.worklistAddress(show.getSite()))
                .show(new Form.Grid(List.of("Patient ID", "Accession number", "Exam"), rows))
                .say(
                        rows.isEmpty()
                                ? "It is empty. Register a patient and order a " + station.modality() + " exam."
                                : ""));
    }
}
