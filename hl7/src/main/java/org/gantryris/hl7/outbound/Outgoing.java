package org.gantryris.hl7.outbound;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.gantryris.common.TextFiles;
import org.gantryris.hl7.message.CharacterSets;
import org.gantryris.hl7.message.SegmentBuilder;
import org.gantryris.hl7.message.Times;
import org.gantryris.site.Hl7Destination;
import org.gantryris.site.Site;

/** A message without its header. The type is given as MSH-9's three components. */
record Outgoing(String type, String event, String structure, String body) {
    private static final Map<String, String> CHARACTER_SETS = Map.of(
            "UTF-8",
            "UNICODE UTF-8",
            "US-ASCII",
            "ASCII",
            "GB18030",
            "GB 18030-2000",
            "JIS_X0201",
            "ISO IR14",
            "ISO-2022-JP-2",
            "ISO IR87",
            "EUC-KR",
            "KS X 1001",
            "Big5",
            "BIG-5",
            "x-EUC-TW",
            "CNS 11643-1992");
    /** Under a new control ID. Text that the destination's character set cannot hold goes as UTF-8 rather than garbled. */
    byte[] encode(Hl7Destination to, Site site) {
        SegmentBuilder msh = new SegmentBuilder("MSH")
                .set(3, "GANTRY")
                .set(4, site.settings().name())
                .set(5, to.application().split("\\^", -1))
                .set(6, to.facility().split("\\^", -1))
                .set(7, Times.stamp(Instant.now(), site.zone()))
                .set(9, type, event, structure)
                .set(
                        10,
                        HexFormat.of()
                                .withUpperCase()
                                .toHexDigits(ThreadLocalRandom.current().nextLong()))
                .set(11, "P")
                .set(12, to.version());
        String plain = msh.encode() + body;
        String name = to.characterSet();
        if (name == null && plain.chars().allMatch(c -> c < 0x80)) {
            return plain.getBytes(US_ASCII);
        }
        Charset charset = Optional.ofNullable(name)
                .flatMap(Outgoing::forWriting)
                .filter(set -> set.newEncoder().canEncode(plain))
                .orElse(UTF_8);
        msh.set(18, CHARACTER_SETS.getOrDefault(charset.name(), charset.name().replace("ISO-8859-", "8859/")));
        return (msh.encode() + body).getBytes(charset);
    }
    /** Latin-1 is read generously, as Windows-1252, but written strictly. */
    private static Optional<Charset> forWriting(String name) {
        return CharacterSets.named(name)
                .map(set -> set.equals(TextFiles.WINDOWS_1252) && !name.contains("1252") ? ISO_8859_1 : set);
    }
}
