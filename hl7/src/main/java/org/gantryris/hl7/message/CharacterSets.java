package org.gantryris.hl7.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gantryris.common.TextFiles;
import org.gantryris.site.Hl7Sender;

/** Finds a message's character set, since MSH-18 is often missing, made up or wrong. */
public final class CharacterSets {
    private static final Charset JAPANESE = Charset.forName("ISO-2022-JP-2");
    private static final Pattern ISO_8859 = Pattern.compile("(?:ISO)?8859(\\d{1,2})");
    private static final Pattern SWITCH = Pattern.compile("\\\\[CM](2[48](?:\\p{XDigit}{2}){1,2})\\\\");

    /** Names without their punctuation. Latin-1 is read as Windows-1252, which senders mean by it. */
    private static final Map<String, String> NAMES = Map.ofEntries(
            Map.entry("ASCII", "US-ASCII"),
            Map.entry("ISOIR6", "US-ASCII"),
            Map.entry("UNICODE", "UTF-8"),
            Map.entry("UNICODEUTF8", "UTF-8"),
            Map.entry("UTF8", "UTF-8"),
            Map.entry("ISOIR192", "UTF-8"),
            Map.entry("88591", "windows-1252"),
            Map.entry("ISO88591", "windows-1252"),
            Map.entry("ISOIR100", "windows-1252"),
            Map.entry("LATIN1", "windows-1252"),
            Map.entry("ANSI", "windows-1252"),
            Map.entry("GB180302000", "GB18030"),
            Map.entry("ISOIR14", "JIS_X0201"),
            Map.entry("ISOIR87", JAPANESE.name()),
            Map.entry("ISOIR159", JAPANESE.name()),
            Map.entry("KSX1001", "EUC-KR"),
            Map.entry("BIG5", "Big5"),
            Map.entry("CNS116431992", "x-EUC-TW"));

    private CharacterSets() {}

    /**
     * A message's text.
     *
     * @param legacy the set for bytes that are not UTF-8, should the text hold some in hexadecimal escapes
     */
    record Decoded(String text, Charset charset, Charset legacy) {}

    /** By HL7's name for it or by a common one. Sets that do not write ASCII as ASCII cannot travel over MLLP. */
    public static Optional<Charset> named(String name) {
        String bare = name.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "");
        Matcher iso = ISO_8859.matcher(bare);
        try {
            Charset charset = Charset.forName(
                    NAMES.getOrDefault(bare, iso.matches() ? "ISO-8859-" + iso.group(1) : name.strip()));
            return Optional.of(charset)
                    .filter(set -> set.canEncode() && new String("MSH|".getBytes(US_ASCII), set).equals("MSH|"));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    static Decoded decode(byte[] bytes, List<String> declared, Hl7Sender sender) {
        Optional<Charset> forced = Optional.ofNullable(sender.characterSet()).flatMap(CharacterSets::named);
        if (forced.isPresent()) {
            return new Decoded(new String(bytes, forced.get()), forced.get(), forced.get());
        }
        List<Charset> candidates = Stream.concat(declared.stream(), Stream.ofNullable(sender.defaultCharacterSet()))
                .filter(name -> !name.isBlank())
                .flatMap(name -> named(name).stream())
                .filter(set -> !set.equals(UTF_8) && !set.equals(US_ASCII))
                .toList();
        Charset legacy = candidates.isEmpty() ? TextFiles.WINDOWS_1252 : candidates.get(0);
        // ISO 2022 uses seven bits, so it would pass for UTF-8.
        String raw = new String(bytes, ISO_8859_1);
        if (candidates.contains(JAPANESE) || raw.contains("\u001B$B")) {
            String escaped = SWITCH.matcher(raw)
                    .replaceAll(hex -> Matcher.quoteReplacement(
                            "\u001B" + new String(HexFormat.of().parseHex(hex.group(1)), ISO_8859_1)));
            Optional<String> text = TextFiles.decodeStrictly(escaped.getBytes(ISO_8859_1), JAPANESE);
            if (text.isPresent()) {
                return new Decoded(text.get(), JAPANESE, JAPANESE);
            }
        }
        for (Charset charset :
                Stream.concat(Stream.of(UTF_8), candidates.stream()).toList()) {
            Optional<String> text = TextFiles.decodeStrictly(bytes, charset);
            if (text.isPresent()) {
                return new Decoded(text.get(), charset, legacy);
            }
        }
        return new Decoded(new String(bytes, TextFiles.WINDOWS_1252), TextFiles.WINDOWS_1252, TextFiles.WINDOWS_1252);
    }
}
