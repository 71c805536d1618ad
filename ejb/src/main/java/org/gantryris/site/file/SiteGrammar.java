package org.gantryris.site.file;

import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.gantryris.common.Code;
import org.gantryris.site.Addresses;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.DicomPeers;
import org.gantryris.site.Modalities;
import org.gantryris.site.ReportTemplate;
import org.gantryris.site.Site;
import org.gantryris.site.SiteSettings;
import org.gantryris.site.WeeklyHours;

/** The keys of the set-up, with their defaults and limits. Some subjects have a grammar of their own. */
final class SiteGrammar {
    static final int MAX_PORT = 65_535;
    private static final int MAX_DAYS = 36_500;

    private final DicomGrammar dicom;
    private final Hl7Grammar hl7;

    SiteGrammar(Vocabulary vocabulary) {
        dicom = new DicomGrammar(vocabulary);
        hl7 = new Hl7Grammar(vocabulary);
    }

    Site site(Setting root) {
        Set<String> aeTitles = new HashSet<>();
        Site site = new Site(
                whole(root.group("site"), SiteGrammar::settings),
                entries(root, Section.STATIONS, aeTitles, dicom::station),
                entries(root, Section.PROCEDURES, new HashSet<>(), SiteGrammar::procedure),
                new DicomPeers(entries(root, Section.DICOM_PEERS, aeTitles, dicom::dicomPeer)),
                entries(root, Section.HL7_SENDERS, new HashSet<>(), hl7::hl7Sender),
                entries(root, Section.HL7_DESTINATIONS, new HashSet<>(), hl7::hl7Destination),
                entries(root, Section.REPORT_TEMPLATES, new HashSet<>(), SiteGrammar::reportTemplate),
                entries(root, Section.SCREENING_FORMS, new HashSet<>(), DeskGrammar::screeningForm));
        root.refuseOtherKeys();
        return site;
    }

    private static <T> List<T> entries(Setting root, Section section, Set<String> names, Function<Setting, T> reader) {
        List<T> entries = new ArrayList<>();
        for (Setting entry : root.list(section.key())) {
            entries.add(whole(entry, reader));
            Setting name = entry.get(section.nameKey());
            if (!names.add(name.text())) {
                throw name.mistake(section.nameKey() + " " + name.text() + " is used twice");
            }
        }
        return List.copyOf(entries);
    }

    static <T> T whole(Setting entry, Function<Setting, T> reader) {
        T value = reader.apply(entry);
        entry.refuseOtherKeys();
        return value;
    }

    private static SiteSettings settings(Setting site) {
        return new SiteSettings(
                site.text("name", ""),
                site.text("address", ""),
                site.find("timeZone").map(SiteGrammar::zone).orElse(ZoneId.systemDefault()),
                site.find("patientIdIssuer").map(SiteGrammar::identifier).orElse(""),
                site.find("patientIdSystem")
                        .map(s -> s.matching(
                                "[a-z][a-z0-9+.-]*:[!-{}~]{1,200}",
                                "a URI such as https://hospital.example/mrn or urn:oid:1.2.3"))
                        .orElse(""),
                site.find("accessionPrefix")
                        .map(s -> s.matching("[A-Za-z0-9-]{1,6}", "up to 6 letters or digits"))
                        .orElse("G"),
                Duration.ofDays(site.number("stepExpiryDays", 1, MAX_DAYS, 7)),
                site.list("holidays").stream().map(HoursGrammar::holiday).collect(Collectors.toUnmodifiableSet()),
                site.find("viewerUrl")
                        .map(s -> s.matching(
                                "(?i)(?!javascript:|data:|vbscript:)[a-z][a-z0-9+.-]*:\\S+",
                                "a URL such as https://viewer.example/?study={studyUid}"))
                        .orElse(""),
                Duration.ofMinutes(site.number("idleMinutes", 1, WeeklyHours.MINUTES_A_DAY, 30)),
                whole(site.group("audit"), SiteGrammar::audit),
                whole(site.group("alerts"), AlertsGrammar::alerts),
                site.find("mail").map(keys -> whole(keys, AlertsGrammar::mail)).orElse(null),
                whole(site.group("appointments"), DeskGrammar::appointments),
                whole(site.group("warnings"), DeskGrammar::safetyWords),
                whole(site.group("kidney"), DeskGrammar::kidney),
                whole(site.group("dose"), DoseGrammar::thresholds),
                whole(site.group("dicom"), DicomGrammar::dicom),
                whole(
                        site.group("hl7"),
                        hl7 -> new SiteSettings.Hl7(
                                hl7.number("port", 1, MAX_PORT, 2575),
                                hl7.flag("acceptUnsupported"),
                                Duration.ofDays(hl7.number("retentionDays", 1, MAX_DAYS, 90)),
                                addresses(hl7),
                                hl7.list("processingIds").stream()
                                        .map(id -> id.matching("[PTD]", "P, T or D"))
                                        .toList())));
    }

    static Addresses addresses(Setting entry) {
        return new Addresses(entry.list("addresses").stream()
                .map(item -> Addresses.Range.parse(item.text())
                        .orElseThrow(() -> item.mustBe("IP addresses or ranges, such as 10.1.2.3 or 10.1.0.0/16")))
                .toList());
    }

    private static SiteSettings.Auditing audit(Setting audit) {
        int port = audit.number("port", 1, MAX_PORT, 6514);
        String sourceId = audit.find("sourceId").map(SiteGrammar::identifier).orElse("Gantry");
        // The database refuses to delete a younger record.
        return new SiteSettings.Auditing(
                audit.find("retentionDays")
                        .map(days -> Duration.ofDays(days.number(180, MAX_DAYS)))
                        .orElse(null),
                audit.find("host")
                        .map(host -> new SiteSettings.AuditRepository(host.text(), port, sourceId))
                        .orElse(null));
    }

    private static CatalogueProcedure procedure(Setting procedure) {
        String code = identifier(procedure.get("code"));
        return new CatalogueProcedure(
                code,
                procedure.text("name", code),
                procedure.choice("booking", CatalogueProcedure.Booking.WALK_IN),
                procedure.text("preparation", ""),
                procedure.text("contrast", ""),
                procedure.list("steps").stream()
                        .map(step -> whole(step, SiteGrammar::step))
                        .toList(),
                procedure.list("screening").stream()
                        .map(SiteGrammar::identifier)
                        .distinct()
                        .toList(),
                procedure.flag("protocolling"),
                procedure.list("protocolChoices").stream().map(Setting::text).toList(),
                whole(procedure.group("dose"), DoseGrammar::levels));
    }

    private static CatalogueProcedure.Step step(Setting step) {
        return new CatalogueProcedure.Step(
                modality(step.get("modality")),
                Duration.ofMinutes(step.number("minutes", 1, WeeklyHours.MINUTES_A_DAY, 15)),
                Duration.ofMinutes(step.number("gapMinutes", 0, 14 * WeeklyHours.MINUTES_A_DAY, 0)),
                step.text("description", ""),
                step.list("protocols").stream()
                        .map(code -> whole(code, SiteGrammar::protocol))
                        .toList());
    }

    private static Code protocol(Setting protocol) {
        String code = identifier(protocol.get("code"));
        return new Code(code, protocol.text("scheme", Code.LOCAL_SCHEME), protocol.text("meaning", code));
    }

    private static ReportTemplate reportTemplate(Setting template) {
        return new ReportTemplate(
                template.get("name").text(),
                template.find("modality").map(SiteGrammar::modality).orElse(""),
                template.get("text").text());
    }

    private static ZoneId zone(Setting zone) {
        if (!ZoneId.getAvailableZoneIds().contains(zone.text())) {
            throw zone.mustBe("a zone such as Europe/Berlin");
        }
        return ZoneId.of(zone.text());
    }

    static String modality(Setting modality) {
        String term = Modalities.term(modality.text());
        if (!term.matches("[A-Z0-9_]{1,16}")) {
            throw modality.mustBe("a DICOM modality such as CT or MR");
        }
        return term;
    }

    static String identifier(Setting setting) {
        return setting.matching("[^\\\\\\p{Cntrl}]{1,64}", "at most 64 characters without a backslash");
    }
}
