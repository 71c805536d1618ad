package org.gantryris.site.file;

import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Code;
import org.gantryris.site.Addresses;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.DicomPeers;
import org.gantryris.site.Hl7Destination;
import org.gantryris.site.Hl7Sender;
import org.gantryris.site.Modalities;
import org.gantryris.site.PeerOptions;
import org.gantryris.site.ReportTemplate;
import org.gantryris.site.Site;
import org.gantryris.site.SiteSettings;
import org.gantryris.site.Station;
import org.gantryris.site.WeeklyHours;
import org.jspecify.annotations.Nullable;

/** Every key of the set-up, with its default and its limits. */
final class SiteGrammar {
    private static final int MAX_PORT = 65_535;
    private static final int MAX_DAYS = 36_500;
    private static final Pattern PLACE =
            Pattern.compile("([A-Z][A-Z0-9]{2})[-.]([1-9]\\d?)(?:[-.]([1-9]\\d?))?(?:[-.]([1-9]\\d?))?");

    private final Vocabulary vocabulary;

    SiteGrammar(Vocabulary vocabulary) {
        this.vocabulary = vocabulary;
    }

    Site site(Setting root) {
        Set<String> aeTitles = new HashSet<>();
        Site site = new Site(
                whole(root.group("site"), SiteGrammar::settings),
                entries(root, Section.STATIONS, aeTitles, this::station),
                entries(root, Section.PROCEDURES, new HashSet<>(), SiteGrammar::procedure),
                new DicomPeers(entries(root, Section.DICOM_PEERS, aeTitles, this::dicomPeer)),
                entries(root, Section.HL7_SENDERS, new HashSet<>(), this::hl7Sender),
                entries(root, Section.HL7_DESTINATIONS, new HashSet<>(), this::hl7Destination),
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
                whole(site.group("dicom"), SiteGrammar::dicom),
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

    private static Addresses addresses(Setting entry) {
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

    private static SiteSettings.Dicom dicom(Setting dicom) {
        String aeTitle = dicom.find("aeTitle").map(SiteGrammar::aeTitle).orElse("GANTRY");
        int port = dicom.number("port", 1, MAX_PORT, 11_112);
        return new SiteSettings.Dicom(
                new SiteSettings.Endpoint(aeTitle, port),
                new SiteSettings.Endpoint(
                        dicom.find("mppsAeTitle").map(SiteGrammar::aeTitle).orElse(aeTitle),
                        dicom.number("mppsPort", 1, MAX_PORT, port)),
                dicom.flag("admitUnknownCallers"),
                dicom.number("associationLimit", 1, 10_000, 256),
                Duration.ofSeconds(dicom.number("idleSeconds", 1, 86_400, 300)),
                dicom.list("otherAeTitles").stream().map(SiteGrammar::aeTitle).toList());
    }

    private Station station(Setting station) {
        String aeTitle = aeTitle(station.get("aeTitle"));
        return new Station(
                aeTitle,
                station.text("name", aeTitle),
                modality(station.get("modality")),
                station.text("location", ""),
                station.list("procedures").stream().map(SiteGrammar::identifier).toList(),
                station.find("hours").map(HoursGrammar::read).orElse(WeeklyHours.ALWAYS),
                station.list("blocks").stream()
                        .map(block -> whole(block, SiteGrammar::block))
                        .toList(),
                station.find("mpps").isEmpty() || station.flag("mpps"),
                options(station));
    }

    private static Station.Block block(Setting block) {
        Station.Block read = new Station.Block(
                HoursGrammar.read(block.get("hours")),
                block.list("procedures").stream().map(SiteGrammar::identifier).toList(),
                block.flag("inpatients"));
        if (read.purpose().isEmpty()) {
            throw block.mistake("a block needs procedures, or inpatients: true");
        }
        return read;
    }

    private DicomPeer dicomPeer(Setting peer) {
        Set<DicomPeer.Feed> send = peer.list("send").stream()
                .map(feed -> feed.choice(DicomPeer.Feed.class))
                .collect(Collectors.toUnmodifiableSet());
        PeerOptions options = options(peer);
        if (!send.isEmpty() && (options.host() == null || options.port() == null)) {
            throw peer.get("send").mistake("a peer with send needs host and port");
        }
        DicomPeer.Prefetch prefetch = peer.find("prefetch")
                .map(given -> whole(
                        given,
                        keys -> new DicomPeer.Prefetch(aeTitle(keys.get("to")), keys.number("studies", 1, 100, 3))))
                .orElse(null);
        if (prefetch != null && (options.host() == null || options.port() == null)) {
            throw peer.get("prefetch").mistake("a peer with prefetch needs host and port");
        }
        DicomPeer.Poll poll =
                peer.find("poll").map(keys -> whole(keys, SiteGrammar::poll)).orElse(null);
        if (poll != null && poll.url() == null && (options.host() == null || options.port() == null)) {
            throw peer.get("poll").mistake("a peer with poll needs host and port, or poll.url");
        }
        return new DicomPeer(
                aeTitle(peer.get("aeTitle")),
                peer.choice("role", DicomPeer.Role.MODALITY),
                options,
                send,
                prefetch,
                poll);
    }

    private static DicomPeer.Poll poll(Setting poll) {
        DicomPeer.Poll read = new DicomPeer.Poll(
                Duration.ofSeconds(poll.number("seconds", 1, 86_400, 30)),
                Duration.ofSeconds(poll.number("quietSeconds", 1, 86_400, 300)),
                poll.find("url").map(SiteGrammar::baseUrl).orElse(null),
                poll.text("user", ""),
                poll.text("password", ""),
                poll.flag("dose"));
        if (read.url() == null && !read.user().isEmpty()) {
            throw poll.get("user").mistake("a login needs poll.url");
        }
        return read;
    }

    /** The mistake does not quote the value, which may hold a password. */
    private static URI baseUrl(Setting url) {
        String expected =
                "url must be an address such as https://archive.example/dicom-web, without a login or a query";
        try {
            URI base = new URI(url.text().replaceFirst("/+$", ""));
            if (url.text().matches("https?://[^@?#]+") && base.getHost() != null && base.getPort() <= MAX_PORT) {
                return base;
            }
            throw url.mistake(expected);
        } catch (URISyntaxException e) {
            throw url.mistake(expected);
        }
    }

    private PeerOptions options(Setting peer) {
        List<PeerOptions.Syntax> syntaxes = peer.list("transferSyntaxes").stream()
                .map(s -> s.choice(PeerOptions.Syntax.class))
                .toList();
        return new PeerOptions(
                peer.find("host").map(Setting::text).orElse(null),
                peer.find("port").map(port -> port.number(1, MAX_PORT)).orElse(null),
                peer.flag("tls"),
                addresses(peer),
                word(peer, "characterSet", Vocabulary.Kind.DICOM_CHARACTER_SET),
                peer.number("matchLimit", 1, 100_000, PeerOptions.DEFAULT.matchLimit()),
                Stream.concat(syntaxes.stream(), PeerOptions.DEFAULT.transferSyntaxes().stream())
                        .distinct()
                        .toList(),
                peer.flag("ownStationOnly"),
                peer.list("withhold").stream()
                        .map(s -> word(s, Vocabulary.Kind.WITHHELD_ATTRIBUTE))
                        .toList(),
                peer.flag("blankDescriptionWithProtocol"),
                peer.flag("reportsNeedName"),
                peer.choice("reportNames", PeerOptions.DEFAULT.reportNames()),
                peer.flag("onlyFF00"),
                Duration.ofHours(peer.number("finishedHours", 0, 168, 0)),
                peer.flag("arrivedAsScheduled"));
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

    private Hl7Sender hl7Sender(Setting sender) {
        return new Hl7Sender(
                sender.get("name").text(),
                addresses(sender),
                word(sender, "characterSet", Vocabulary.Kind.HL7_CHARACTER_SET),
                word(sender, "defaultCharacterSet", Vocabulary.Kind.HL7_CHARACTER_SET),
                sender.choice("acknowledgement", Hl7Sender.UNLISTED.acknowledgement()),
                sender.choice("orderReply", Hl7Sender.UNLISTED.orderReply()),
                whole(sender.group("fields"), SiteGrammar::places),
                sender.find("timeZone").map(SiteGrammar::senderZone).orElse(Hl7Sender.SITE_ZONE),
                sender.find("patientIdIssuer").map(SiteGrammar::identifier).orElse(""),
                whole(sender.group("codes"), SiteGrammar::codes));
    }

    private static String senderZone(Setting zone) {
        String name = zone.text();
        if (!name.equals(Hl7Sender.SITE_ZONE)
                && !name.equals(Hl7Sender.HEADER_ZONE)
                && !ZoneId.getAvailableZoneIds().contains(name)) {
            throw zone.mustBe("site, header, or a zone such as Europe/Berlin");
        }
        return name;
    }

    private static Map<Hl7Sender.Table, Map<String, String>> codes(Setting tables) {
        Map<Hl7Sender.Table, Map<String, String>> codes = new EnumMap<>(Hl7Sender.Table.class);
        for (Hl7Sender.Table table : Hl7Sender.Table.values()) {
            Map<String, String> own = new HashMap<>();
            tables.group(table.key())
                    .children()
                    .forEach((code, meant) -> own.put(code.strip().toUpperCase(Locale.ROOT), identifier(meant)));
            codes.put(table, Map.copyOf(own));
        }
        return Map.copyOf(codes);
    }

    private static Map<Hl7Sender.Value, Hl7Sender.Place> places(Setting fields) {
        Map<Hl7Sender.Value, Hl7Sender.Place> places = new EnumMap<>(Hl7Sender.Value.class);
        fields.find("accessionNumber").ifPresent(s -> places.put(Hl7Sender.Value.ACCESSION_NUMBER, place(s)));
        fields.find("modality").ifPresent(s -> places.put(Hl7Sender.Value.MODALITY, place(s)));
        fields.find("station").ifPresent(s -> places.put(Hl7Sender.Value.STATION, place(s)));
        fields.find("start").ifPresent(s -> places.put(Hl7Sender.Value.START, place(s)));
        return Map.copyOf(places);
    }

    private static Hl7Sender.Place place(Setting setting) {
        Matcher place = PLACE.matcher(setting.text().toUpperCase(Locale.ROOT));
        if (!place.matches()) {
            throw setting.mustBe("a field such as OBR-3 or ORC-7.4");
        }
        return new Hl7Sender.Place(
                place.group(1),
                Integer.parseInt(place.group(2)),
                Integer.parseInt(requireNonNullElse(place.group(3), "1")),
                Integer.parseInt(requireNonNullElse(place.group(4), "1")));
    }

    private static ReportTemplate reportTemplate(Setting template) {
        return new ReportTemplate(
                template.get("name").text(),
                template.find("modality").map(SiteGrammar::modality).orElse(""),
                template.get("text").text());
    }

    private Hl7Destination hl7Destination(Setting destination) {
        return new Hl7Destination(
                destination.get("name").text(),
                destination.choice("role", Hl7Destination.Role.HIS),
                destination.get("host").text(),
                destination.get("port").number(1, MAX_PORT),
                destination.flag("tls"),
                destination
                        .find("version")
                        .map(s -> s.matching("2\\.[35]\\.1", "2.3.1 or 2.5.1"))
                        .orElse("2.5.1"),
                destination.text("application", destination.get("name").text()),
                destination.text("facility", ""),
                word(destination, "characterSet", Vocabulary.Kind.HL7_CHARACTER_SET),
                destination.flag("offsets"),
                destination.flag("pdf"),
                destination.flag("dose"));
    }

    private @Nullable String word(Setting entry, String key, Vocabulary.Kind kind) {
        return entry.find(key).map(setting -> word(setting, kind)).orElse(null);
    }

    private String word(Setting setting, Vocabulary.Kind kind) {
        vocabulary.objection(kind, setting.text()).ifPresent(objection -> {
            throw setting.mistake("\"" + setting.text() + "\" " + objection);
        });
        return setting.text();
    }

    private static ZoneId zone(Setting zone) {
        if (!ZoneId.getAvailableZoneIds().contains(zone.text())) {
            throw zone.mustBe("a zone such as Europe/Berlin");
        }
        return ZoneId.of(zone.text());
    }

    private static String aeTitle(Setting title) {
        return title.matching("[ -\\[\\]-~]{1,16}", "1 to 16 ASCII characters without a backslash");
    }

    private static String modality(Setting modality) {
        String term = Modalities.term(modality.text());
        if (!term.matches("[A-Z0-9_]{1,16}")) {
            throw modality.mustBe("a DICOM modality such as CT or MR");
        }
        return term;
    }

    private static String identifier(Setting setting) {
        return setting.matching("[^\\\\\\p{Cntrl}]{1,64}", "at most 64 characters without a backslash");
    }
}
