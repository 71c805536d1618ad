package org.gantryris.hl7.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gantryris.common.TextFiles;
import org.gantryris.site.Hl7Sender;

/** A received message. Reading never fails, so that even nonsense can be stored and answered; see {@link #check}. */
public final class Message {
    private static final int MAX_SEGMENTS = 10_000;
    private static final Pattern HEADER = Pattern.compile("MSH([\\p{Punct}])([^\\w\\s]{1,5}?)\\1");
    private static final Set<String> PROCESSING_IDS = Set.of("", "P", "T", "D");
    private static final Pattern VERSION = Pattern.compile("2\\.[2-8](\\.\\d)?");
    /** Four accented letters in a row, as Cyrillic or Greek gives; or a sign within a word, as Polish or Czech does. */
    private static final Pattern MISREAD = Pattern.compile(
            "[\u00C0-\u00FF]{4}|[A-Za-z][\u00A3\u00A5\u00AF\u00B1\u00B3\u00B6\u00B9\u00BC\u00BE\u00BF][a-z\u00E0-\u00FF]");

    private static final byte[] BYTE_ORDER_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

    private final List<Segment> segments = new ArrayList<>();
    private final Map<String, List<Segment>> byName = new HashMap<>();
    private final List<String> lines;
    private final Syntax syntax;
    private final Segment header;
    private final Charset charset;
    private final Hl7Sender sender;
    private final String decodedText;

    private Message(CharacterSets.Decoded decoded, Hl7Sender sender) {
        String text = decoded.text().stripLeading();
        Matcher start = HEADER.matcher(text);
        boolean readable = start.lookingAt()
                && start.group(2).chars().distinct().count() == start.group(2).length();
        syntax = readable ? new Syntax(start.group(1).charAt(0), start.group(2), decoded.legacy()) : Syntax.STANDARD;
        lines = Lines.of(text, syntax.separator(), MAX_SEGMENTS);
        for (String line : readable ? lines : List.<String>of()) {
            String name = line.substring(0, 3);
            List<Segment> named = byName.computeIfAbsent(name, first -> new ArrayList<>());
            Segment segment = new Segment(name, named.size() + 1, line, syntax);
            named.add(segment);
            segments.add(segment);
        }
        header = readable && !segments.get(0).isOverlong() ? segments.get(0) : Segment.absent("MSH");
        charset = decoded.charset();
        decodedText = text;
        this.sender = sender;
    }

    /** The senders give the habits of an application at a facility. */
    public static Message read(byte[] received, BiFunction<String, String, Hl7Sender> senders) {
        int mark = Arrays.equals(received, 0, Math.min(3, received.length), BYTE_ORDER_MARK, 0, 3) ? 3 : 0;
        byte[] bytes = mark == 0 ? received : Arrays.copyOfRange(received, mark, received.length);
        // The header names the sender and the character set, which are needed to read the rest.
        String firstLine = new String(bytes, 0, Math.min(bytes.length, 2048), UTF_8)
                .strip()
                .lines()
                .findFirst()
                .orElse("");
        Segment header = new Message(new CharacterSets.Decoded(firstLine, UTF_8, UTF_8), Hl7Sender.UNLISTED).header;
        Hl7Sender sender = senders.apply(header.field(3).text(), header.field(4).text());
        return new Message(
                CharacterSets.decode(
                        bytes, header.repetitions(18).stream().map(Value::text).toList(), sender),
                sender);
    }

    public static Message read(byte[] received) {
        return read(received, (application, facility) -> Hl7Sender.UNLISTED);
    }

    /** Refuses what is not one message of a version that Gantry knows. */
    public void check() {
        if (!header.exists()) {
            boolean batch = !lines.isEmpty() && lines.get(0).matches("(?s)[FB]HS.*");
            throw new Hl7Error(
                    Hl7Error.Kind.SEGMENT_SEQUENCE,
                    null,
                    batch
                            ? "Batches are not supported; send each message in a frame of its own"
                            : "The message does not begin with a valid MSH segment");
        }
        if (!version().isEmpty() && !VERSION.matcher(version()).matches()) {
            throw header.field(12)
                    .error(
                            Hl7Error.Kind.UNSUPPORTED_VERSION,
                            "Version " + version() + " is not supported; use 2.2 to 2.8");
        }
        if (!PROCESSING_IDS.contains(header.field(11).text())) {
            throw header.field(11)
                    .error(Hl7Error.Kind.UNSUPPORTED_PROCESSING_ID, "The processing ID must be P, T or D");
        }
        if (all("MSH").size() > 1) {
            throw new Hl7Error(
                    Hl7Error.Kind.SEGMENT_SEQUENCE,
                    all("MSH").get(1).place(0),
                    "The frame holds more than one message");
        }
        if (lines.size() > MAX_SEGMENTS) {
            throw new Hl7Error(
                    Hl7Error.Kind.SEGMENT_SEQUENCE,
                    header.place(0),
                    "The message has more than " + MAX_SEGMENTS + " segments");
        }
    }

    public Segment header() {
        return header;
    }

    public List<Segment> segments() {
        return segments;
    }

    public List<Segment> all(String name) {
        return Collections.unmodifiableList(byName.getOrDefault(name, List.of()));
    }

    public Segment first(String name) {
        List<Segment> named = byName.get(name);
        return named == null ? Segment.absent(name) : named.get(0);
    }

    public String type() {
        return header.field(9).text(1);
    }

    /** Before version 2.3 the event may stand in EVN alone. */
    public String event() {
        String event = header.field(9).text(2);
        return event.isEmpty() && !first("EVN").isOverlong()
                ? first("EVN").field(1).text()
                : event;
    }

    public String controlId() {
        return header.field(10).whole();
    }

    public String version() {
        return header.field(12).text();
    }

    public Hl7Sender sender() {
        return sender;
    }

    /** Application^facility. */
    public String senderName() {
        String name = header.field(3).joined("/", 1, 2) + "^" + header.field(4).joined("/", 1, 2);
        return name.endsWith("^") ? name.substring(0, name.length() - 1) : name;
    }

    public Charset charset() {
        return charset;
    }

    /** With CR between segments, whatever the sender used. */
    public String text() {
        return String.join("\r", lines);
    }

    /** The text without MSH-7. */
    public String undatedText() {
        String[] fields = text().split(Pattern.quote(String.valueOf(syntax.separator())), 8);
        if (fields.length == 8) {
            fields[6] = "";
        }
        return String.join("|", fields);
    }

    /** For the times that have no offset. */
    public ZoneId zone(ZoneId ofSite) {
        return switch (sender.timeZone()) {
            case Hl7Sender.SITE_ZONE -> ofSite;
            case Hl7Sender.HEADER_ZONE -> Times.offset(header.field(7).text()).orElse(ofSite);
            default -> ZoneId.of(sender.timeZone());
        };
    }

    /** Whether it was read as Windows-1252 for want of anything better, and has letters that no language writes so. */
    public boolean looksLikeAnotherCodePage() {
        boolean guessed = charset.equals(TextFiles.WINDOWS_1252)
                && sender.characterSet() == null
                && sender.defaultCharacterSet() == null
                && !header.field(18).isPresent();
        return guessed && MISREAD.matcher(decodedText).find();
    }

    /** One message of its pieces, which are in order. It has the header of the one that is to be answered. */
    public static Message joined(List<Message> pieces, Message answered) {
        List<String> all =
                new ArrayList<>(List.of(answered.decodedText.lines().findFirst().orElse("")));
        Set<String> headings = new HashSet<>();
        for (Message piece : pieces) {
            List<String> own = piece.decodedText
                    .lines()
                    .skip(1)
                    .filter(line -> !line.startsWith("DSC"))
                    .toList();
            // Some senders repeat the patient and the order in each piece.
            all.addAll(own.stream().dropWhile(headings::contains).toList());
            own.stream()
                    .filter(line -> line.matches("(EVN|PID|PD1|PV1|PV2|ORC|OBR|TXA).*"))
                    .forEach(headings::add);
        }
        return new Message(
                new CharacterSets.Decoded(String.join("\r", all), answered.charset, answered.charset), answered.sender);
    }
}
