package org.gantryris.web.commands;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.gantryris.site.SetUp;
import org.gantryris.site.file.Section;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Show;

/** Editing the set-up. The site file's reader checks every form, so that the two cannot differ. */
@ApplicationScoped
public class SetUpCommands implements Commands {
    private static final String ADDRESSES = "10.1.2.3, 10.4.0.0/16";

    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private SetUp setUp;

    @Override
    public Map<String, Consumer<Target>> commands() {
        // The value is a section's name, then a space and the entry's name unless it is new.
        return Map.of(
                "edit-entry",
                target -> edit(
                        Section.valueOf(target.value().split(" ", 2)[0]),
                        target.value().replaceFirst("^\\S+ ?", "")),
                "edit-site",
                target -> editSite());
    }

    private void edit(Section section, String name) {
        Map<String, Object> seen = setUp.entries(section).getOrDefault(name, Map.of());
        EntryForm entry = new EntryForm(
                seen.isEmpty() ? "Add to " + section.title().toLowerCase(Locale.ROOT) : "Edit " + name, seen);
        if (seen.isEmpty()) {
            entry.text(
                    section.nameKey(),
                    section.nameKey().equals("aeTitle")
                            ? "AE title"
                            : show.word(section.nameKey().toUpperCase(Locale.ROOT)),
                    3);
        } else {
            entry.form.aside(
                    "Remove…",
                    () -> dialog.open(new Form("Remove " + name + "?", "Exams that name it stay as they are")
                            .onSubmit("Remove", () -> setUp.remove(section, name))));
        }
        switch (section) {
            case STATIONS -> {
                StationFields.ask(entry, show.getSite().station(name).orElse(null));
                askDicomOptions(entry);
            }
            case PROCEDURES ->
                askProcedure(
                        entry,
                        show.getSite()
                                .procedure(name)
                                .map(procedure -> procedure.steps().size())
                                .orElse(1));
            case DICOM_PEERS -> {
                entry.choice("role", "Role", 3, "modality", "archive");
                entry.list("send", "Send it", 6)
                        .hint("study-events, patient-events, visit-events, report-events, mpps");
                entry.text("prefetch.to", "Prefetch: send earlier studies to", 6)
                        .hint("An AE title that this archive knows");
                entry.text("prefetch.studies", "Prefetch: how many", 6).hint("3");
                askPoll(entry);
                askDicomOptions(entry);
            }
            case HL7_SENDERS -> askSender(entry);
            case HL7_DESTINATIONS -> {
                entry.choice("role", "Role", 3, "his", "archive");
                entry.text("host", "Host", 3);
                entry.text("port", "Port", 3);
                entry.choice("tls", "Call it with TLS", 3, "false", "true");
                entry.choice("version", "HL7 version", 3, "2.5.1", "2.3.1");
                entry.text("application", "Its application (MSH-3)", 3);
                entry.text("facility", "Its facility (MSH-4)", 3);
                entry.text("characterSet", "Character set", 3);
                entry.choice("offsets", "Times with their offset", 3, "false", "true");
            }
            case REPORT_TEMPLATES -> {
                entry.text("modality", "Modality", 3).hint("Empty: any");
                entry.field("text", "Text", "lines", 12);
            }
        }
        dialog.open(entry.form.onSubmit("Save", () -> {
            setUp.edit(section, seen, section == Section.STATIONS ? StationFields.read(entry.read()) : entry.read());
            dialog.done("Saved; the change holds from now on");
        }));
    }

    private static void askProcedure(EntryForm entry, int steps) {
        entry.text("name", "Name", 6);
        entry.choice("booking", "Booking", 3, "walk-in", "required");
        entry.text("contrast", "Contrast agent", 3);
        entry.field("preparation", "Preparation, for the appointment sheet", "lines", 12);
        for (int i = 0; i <= steps; i++) {
            String step = "steps." + i + ".";
            entry.text(step + "modality", "Step " + (i + 1) + ": modality", 2);
            entry.text(step + "minutes", "Minutes", 2);
            entry.text(step + "gapMinutes", "Gap before (min)", 2);
            entry.text(step + "description", "Description", 4);
            entry.text(step + "protocols.0.code", "Protocol code", 2);
        }
    }

    private static void askPoll(EntryForm entry) {
        entry.text("poll.seconds", "Ask it about due exams every … seconds", 6).hint("Empty: never");
        entry.text("poll.quietSeconds", "A study is complete after … quiet seconds", 6)
                .hint("300");
        entry.text("poll.url", "Ask by QIDO-RS at", 6).hint("Empty: by C-FIND");
        entry.text("poll.user", "As user", 3);
        entry.secret("poll.password", "With password", 3);
    }

    private static void askDicomOptions(EntryForm entry) {
        entry.text("host", "Host", 3);
        entry.text("port", "Port", 3);
        entry.choice("tls", "Call it with TLS", 3, "false", "true");
        entry.list("addresses", "Calls only from", 3).hint(ADDRESSES);
        entry.text("characterSet", "Character set", 3).hint("ISO_IR 100");
        entry.text("matchLimit", "Match limit", 3).hint("500");
        entry.list("transferSyntaxes", "Transfer syntaxes, in order", 6)
                .hint("explicit-little, implicit-little, explicit-big");
        entry.list("withhold", "Attributes to withhold", 6).hint("EthnicGroup, PatientReligiousPreference");
        entry.choice("reportNames", "Names in report queries", 6, "carets", "formatted");
        entry.text("finishedHours", "Hours that finished steps stay visible", 6).hint("0");
        entry.field("onlyFF00", "Never answer with status FF01", "checkbox", 6);
        entry.field("arrivedAsScheduled", "Asking for SCHEDULED finds ARRIVED too", "checkbox", 6);
        entry.field("reportsNeedName", "Report queries must give the name", "checkbox", 6);
        entry.field("ownStationOnly", "Sees only its own steps", "checkbox", 6);
        entry.field(
                "blankDescriptionWithProtocol", "No step description when it asks for protocol codes", "checkbox", 6);
    }

    private static void askSender(EntryForm entry) {
        entry.text("characterSet", "Character set, always", 3);
        entry.text("defaultCharacterSet", "Character set, if undeclared", 3);
        entry.choice("acknowledgement", "Acknowledgement", 3, "as-asked", "original", "enhanced");
        entry.choice("orderReply", "Reply to orders", 3, "ack", "order-response");
        entry.text("fields.accessionNumber", "Field of the accession number", 3).hint("OBR-3");
        entry.text("fields.modality", "Field of the modality", 3);
        entry.text("fields.station", "Field of the station", 3);
        entry.text("fields.start", "Field of the start", 3);
        entry.text("timeZone", "Zone of times without an offset", 6).hint("site, header, or Europe/London");
        entry.text("patientIdIssuer", "Issuer of patient IDs that name none", 6).hint("The site's");
        entry.list("addresses", "Sends only from", 12).hint(ADDRESSES);
    }

    private void editSite() {
        Map<String, Object> seen = setUp.settings();
        EntryForm entry = new EntryForm("Edit the site", seen);
        entry.text("name", "Name", 6);
        entry.text("address", "Address", 6);
        entry.text("timeZone", "Time zone", 4).hint("Europe/Berlin");
        entry.text("accessionPrefix", "Prefix of accession numbers", 4).hint("G");
        entry.text("stepExpiryDays", "Days until a step expires", 4).hint("7");
        entry.text("viewerUrl", "Link to a study in the viewer", 12).hint("https://viewer.example/?study={studyUid}");
        entry.list("holidays", "Holidays", 12).hint("12-25 for every year, 2030-04-22 for one");
        entry.text("idleMinutes", "Idle minutes until logout", 4).hint("30");
        entry.text("audit.retentionDays", "Days to keep audit records", 4).hint("For ever");
        entry.text("hl7.retentionDays", "Days to keep HL7 messages", 4).hint("90");
        entry.text("audit.host", "Audit repository: host", 4);
        entry.text("audit.port", "Audit repository: port", 4).hint("6514");
        entry.text("audit.sourceId", "Audit repository: our source ID", 4).hint("Gantry");
        entry.list("dicom.otherAeTitles", "Further AE titles that Gantry answers to", 12);
        entry.list("hl7.addresses", "Take HL7 only from", 12).hint(ADDRESSES);
        entry.list("hl7.processingIds", "Processing IDs to accept", 4).hint("P, T");
        entry.field("hl7.acceptUnsupported", "Answer AA to unsupported types", "checkbox", 4);
        entry.field("dicom.admitUnknownCallers", "Admit every DICOM caller", "checkbox", 4);
        dialog.open(entry.form.onSubmit("Save", () -> setUp.editSettings(seen, entry.read())));
    }
}
