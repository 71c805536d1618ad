package org.gantryris.web.commands;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.schedule.Displacements;
import org.gantryris.site.Checklist;
import org.gantryris.site.DoseQuantity;
import org.gantryris.site.ScreeningForm;
import org.gantryris.site.SetUp;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.site.file.Section;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Show;

/** Editing the set-up. The site file's reader checks every form, so that the two cannot differ. */
@ApplicationScoped
public class SetUpCommands implements Commands {
    static final String ADDRESSES = "10.1.2.3, 10.4.0.0/16";

    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private SetUp setUp;

    @Inject
    private Displacements displacements;

    @Inject
    private SiteStore sites;

    @Override
    public Map<String, Consumer<Target>> commands() {
        // The value is a section's name, then a space and the entry's name unless it is new.
        return Map.of(
                "edit-entry",
                target -> edit(
                        Section.valueOf(target.value().split(" ", 2)[0]),
                        target.value().replaceFirst("^\\S+ ?", "")));
    }

    private void edit(Section section, String name) {
        Map<String, Object> seen = setUp.entries(section).getOrDefault(name, Map.of());
        Map<String, Object> shown = seen.isEmpty() && section == Section.SCREENING_FORMS
                ? show.getSite().screeningForm(name).map(ScreeningForm::asEntry).orElse(seen)
                : seen;
        EntryForm entry = new EntryForm(
                shown.isEmpty() ? "Add to " + section.title().toLowerCase(Locale.ROOT) : "Edit " + name, shown);
        if (shown.isEmpty()) {
            entry.text(
                    section.nameKey(),
                    section.nameKey().equals("aeTitle")
                            ? "AE title"
                            : show.word(section.nameKey().toUpperCase(Locale.ROOT)),
                    3);
        } else if (!seen.isEmpty()) {
            entry.form.aside(
                    "Remove…",
                    () -> dialog.open(new Form("Remove " + name + "?", "Exams that name it stay as they are")
                            .onSubmit("Remove", () -> {
                                setUp.remove(section, name);
                                saved(section, name);
                            })));
        }
        switch (section) {
            case STATIONS -> {
                StationFields.ask(entry, show.getSite().station(name).orElse(null), show.getSite());
                askDicomOptions(entry);
                entry.choice("mpps", "Sends MPPS", 3, "true", "false");
            }
            case PROCEDURES ->
                askProcedure(
                        entry,
                        show.getSite()
                                .procedure(name)
                                .map(procedure -> Math.max(1, procedure.steps().size()))
                                .orElse(1));
            case DICOM_PEERS -> {
                entry.choice("role", "Role", 3, "modality", "archive");
                entry.pickSome(
                        "send",
                        "Send it",
                        words("study-events", "patient-events", "visit-events", "report-events", "mpps"));
                entry.form.group("Earlier studies, and asking about exams", true);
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
                entry.choice("pdf", "Reports with their PDF", 3, "false", "true");
                entry.choice("dose", "Reports with the dose", 3, "false", "true");
            }
            case REPORT_TEMPLATES -> {
                entry.modality("modality", "Modality; empty for any", 4, show.getSite());
                entry.field("text", "Text", "lines", 12);
                entry.form.say(
                        "[Brackets] are fields that Tab goes to. {exam}, {side}, {date}, {question}, {protocol}, {contrast}, {dose} and {prior} take the exam's values.");
            }
            case SCREENING_FORMS -> askScreeningForm(entry);
        }
        dialog.open(entry.form.onSubmit("Save", () -> {
            setUp.edit(section, seen, section == Section.STATIONS ? StationFields.read(entry.read()) : entry.read());
            saved(section, String.valueOf(entry.read().get(section.nameKey())));
        }));
    }

    /** Says at once what the change has left without a station. */
    private void saved(Section section, String name) {
        dialog.done("Saved; the change holds from now on");
        Site site = sites.current();
        int displaced = section == Section.STATIONS ? displacements.reasons().size() : 0;
        Optional<String> unserved = site.procedure(name)
                .filter(procedure -> section == Section.PROCEDURES)
                .flatMap(procedure -> Checklist.withoutStation(procedure, site));
        if (displaced > 0) {
            dialog.open(new Form("Bookings are affected", "")
                    .warn(List.of("Bookings that their station cannot keep: " + displaced))
                    .onSubmit("Show them", () -> Address.go("/closures.xhtml")));
        }
        unserved.ifPresent(
                warning -> dialog.open(new Form("Saved, but it cannot be booked", "").warn(List.of(warning))));
    }

    private void askProcedure(EntryForm entry, int steps) {
        entry.text("name", "Name", 6);
        entry.choice("booking", "Booking", 3, "walk-in", "required");
        entry.text("contrast", "Contrast agent", 3);
        entry.field("preparation", "Preparation, for the appointment sheet", "lines", 12);
        entry.form.group("Before the exam", false);
        Map<String, String> forms = new LinkedHashMap<>();
        show.getSite().screeningForms().forEach(form -> forms.put(form.name(), form.title()));
        entry.pickSome("screening", "Screenings that it requires", forms);
        entry.field("protocolling", "A radiologist decides its protocol", "checkbox", 12);
        entry.lines(
                "protocolChoices",
                "Protocols to choose from, a line each; a scanner's code goes first, as in \"PE: Pulmonary angiography\"");
        for (int i = 0; i <= steps; i++) {
            String step = "steps." + i + ".";
            entry.form.group(i < steps ? "Step " + (i + 1) : "A further step", i == steps);
            entry.modality(step + "modality", "Step " + (i + 1) + ": modality", 3, show.getSite());
            entry.text(step + "minutes", "Minutes", 2);
            entry.text(step + "gapMinutes", "Gap before (min)", 2);
            entry.text(step + "description", "Description", 3);
            entry.text(step + "protocols.0.code", "Protocol code", 2);
        }
        entry.form.group("Reference levels of dose, and the threshold for a review", true);
        for (DoseQuantity quantity : DoseQuantity.compared()) {
            entry.text("dose.adult." + quantity.key(), quantity.heading() + ": adults", 6);
            entry.text("dose.child." + quantity.key(), "Children", 3);
            entry.text("dose.review." + quantity.key(), "Review above", 3);
        }
    }

    private static void askScreeningForm(EntryForm entry) {
        entry.text("title", "Title", 3);
        entry.text("validDays", "Answers hold for (days)", 3);
        entry.text("maxAge", "Asked up to the age of", 3);
        entry.lines("questions", "Questions, a line each; \"No\" must be the harmless answer");
        entry.field("kidneyFunction", "It also needs a good and fresh eGFR", "checkbox", 6);
        entry.field("notForMen", "Men are not asked", "checkbox", 6);
    }

    private static void askPoll(EntryForm entry) {
        entry.text("poll.seconds", "Ask it about due exams every … seconds", 6).hint("Empty: never");
        entry.text("poll.quietSeconds", "A study is complete after … quiet seconds", 6)
                .hint("300");
        entry.text("poll.url", "Ask by QIDO-RS at", 6).hint("Empty: by C-FIND");
        entry.text("poll.user", "As user", 3);
        entry.secret("poll.password", "With password", 3);
        entry.field("poll.dose", "Fetch each exam's dose reports from it", "checkbox", 12);
    }

    private static void askDicomOptions(EntryForm entry) {
        entry.form.group("Connection", true);
        entry.text("host", "Host", 3);
        entry.text("port", "Port", 3);
        entry.choice("tls", "Call it with TLS", 3, "false", "true");
        entry.list("addresses", "Calls only from", 3).hint(ADDRESSES);
        entry.form.group("Quirks of the device", true);
        entry.text("characterSet", "Character set", 3)
                .suggest(List.of("ISO_IR 100", "ISO_IR 101", "ISO_IR 144", "ISO_IR 192"));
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

    private static Map<String, String> words(String... words) {
        return new TreeMap<>(Stream.of(words).collect(Collectors.toMap(word -> word, word -> word)));
    }
}
