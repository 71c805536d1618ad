package org.gantryris.site.file;

import static org.gantryris.site.file.SiteGrammar.MAX_PORT;
import static org.gantryris.site.file.SiteGrammar.addresses;
import static org.gantryris.site.file.SiteGrammar.modality;
import static org.gantryris.site.file.SiteGrammar.whole;

import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.PeerOptions;
import org.gantryris.site.SiteSettings;
import org.gantryris.site.Station;
import org.gantryris.site.WeeklyHours;

/** The keys of Gantry's own AEs, of stations and of other DICOM peers. */
final class DicomGrammar {
    private final Vocabulary vocabulary;

    DicomGrammar(Vocabulary vocabulary) {
        this.vocabulary = vocabulary;
    }

    static SiteSettings.Dicom dicom(Setting dicom) {
        String aeTitle = dicom.find("aeTitle").map(DicomGrammar::aeTitle).orElse("GANTRY");
        int port = dicom.number("port", 1, MAX_PORT, 11_112);
        return new SiteSettings.Dicom(
                new SiteSettings.Endpoint(aeTitle, port),
                new SiteSettings.Endpoint(
                        dicom.find("mppsAeTitle").map(DicomGrammar::aeTitle).orElse(aeTitle),
                        dicom.number("mppsPort", 1, MAX_PORT, port)),
                dicom.flag("admitUnknownCallers"),
                dicom.number("associationLimit", 1, 10_000, 256),
                Duration.ofSeconds(dicom.number("idleSeconds", 1, 86_400, 300)),
                dicom.list("otherAeTitles").stream().map(DicomGrammar::aeTitle).toList());
    }

    Station station(Setting station) {
        String aeTitle = aeTitle(station.get("aeTitle"));
        return new Station(
                aeTitle,
                station.text("name", aeTitle),
                modality(station.get("modality")),
                station.text("location", ""),
                station.list("procedures").stream().map(SiteGrammar::identifier).toList(),
                station.find("hours").map(HoursGrammar::read).orElse(WeeklyHours.ALWAYS),
                station.list("blocks").stream()
                        .map(block -> whole(block, DicomGrammar::block))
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

    DicomPeer dicomPeer(Setting peer) {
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
                peer.find("poll").map(keys -> whole(keys, DicomGrammar::poll)).orElse(null);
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
                poll.find("url").map(DicomGrammar::baseUrl).orElse(null),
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
                peer.word("characterSet", vocabulary, Vocabulary.Kind.DICOM_CHARACTER_SET),
                peer.number("matchLimit", 1, 100_000, PeerOptions.DEFAULT.matchLimit()),
                Stream.concat(syntaxes.stream(), PeerOptions.DEFAULT.transferSyntaxes().stream())
                        .distinct()
                        .toList(),
                peer.flag("ownStationOnly"),
                peer.list("withhold").stream()
                        .map(s -> s.word(vocabulary, Vocabulary.Kind.WITHHELD_ATTRIBUTE))
                        .toList(),
                peer.flag("blankDescriptionWithProtocol"),
                peer.flag("reportsNeedName"),
                peer.choice("reportNames", PeerOptions.DEFAULT.reportNames()),
                peer.flag("onlyFF00"),
                Duration.ofHours(peer.number("finishedHours", 0, 168, 0)),
                peer.flag("arrivedAsScheduled"));
    }

    private static String aeTitle(Setting title) {
        return title.matching("[ -\\[\\]-~]{1,16}", "1 to 16 ASCII characters without a backslash");
    }
}
