package org.gantryris.site.file;

import static java.util.Objects.requireNonNullElse;
import static org.gantryris.site.file.SiteGrammar.MAX_PORT;
import static org.gantryris.site.file.SiteGrammar.addresses;
import static org.gantryris.site.file.SiteGrammar.identifier;
import static org.gantryris.site.file.SiteGrammar.whole;

import java.time.ZoneId;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gantryris.site.Hl7Destination;
import org.gantryris.site.Hl7Sender;

/** The keys of HL7 senders and destinations. */
final class Hl7Grammar {
    private static final Pattern PLACE =
            Pattern.compile("([A-Z][A-Z0-9]{2})[-.]([1-9]\\d?)(?:[-.]([1-9]\\d?))?(?:[-.]([1-9]\\d?))?");

    private final Vocabulary vocabulary;

    Hl7Grammar(Vocabulary vocabulary) {
        this.vocabulary = vocabulary;
    }

    Hl7Sender hl7Sender(Setting sender) {
        return new Hl7Sender(
                sender.get("name").text(),
                addresses(sender),
                sender.word("characterSet", vocabulary, Vocabulary.Kind.HL7_CHARACTER_SET),
                sender.word("defaultCharacterSet", vocabulary, Vocabulary.Kind.HL7_CHARACTER_SET),
                sender.choice("acknowledgement", Hl7Sender.UNLISTED.acknowledgement()),
                sender.choice("orderReply", Hl7Sender.UNLISTED.orderReply()),
                whole(sender.group("fields"), Hl7Grammar::places),
                sender.find("timeZone").map(Hl7Grammar::senderZone).orElse(Hl7Sender.SITE_ZONE),
                sender.find("patientIdIssuer").map(SiteGrammar::identifier).orElse(""),
                whole(sender.group("codes"), Hl7Grammar::codes));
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

    Hl7Destination hl7Destination(Setting destination) {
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
                destination.word("characterSet", vocabulary, Vocabulary.Kind.HL7_CHARACTER_SET),
                destination.flag("offsets"),
                destination.flag("pdf"),
                destination.flag("dose"));
    }
}
