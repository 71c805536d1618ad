package org.gantryris.hl7.mapping;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.gantryris.common.TextFiles;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Segment;
import org.gantryris.hl7.message.Value;
import org.jspecify.annotations.Nullable;

/** A report's text and PDF, from the OBX and NTE segments after its OBR. */
final class Observations {
    private static final byte[] PDF = "%PDF".getBytes(US_ASCII);
    private static final Pattern AFTER_PADDING = Pattern.compile("(?<==)(?!=)");
    private final List<String> lines = new ArrayList<>();
    private final StringBuilder base64 = new StringBuilder();
    private final Consumer<String> warnings;
    private byte @Nullable [] document;

    /** The predicate tells the OBX segments that count. */
    Observations(List<Segment> segments, Predicate<Segment> counts, Consumer<String> warnings) {
        this.warnings = warnings;
        Value attachment = null;
        for (Segment segment : segments) {
            if (segment.is("NTE")) {
                lines.add(requireNonNullElse(segment.text(3), ""));
            } else if (segment.is("OBX") && counts.test(segment) && !isReference(segment)) {
                if (segment.field(2).text().equals("ED")) {
                    attachment = attach(segment.field(5)) ? segment.field(5) : attachment;
                } else {
                    lines.add(line(segment));
                }
            }
        }
        if (attachment != null) {
            document = pdf(attachment);
        }
    }

    String text() {
        String text = String.join("\n", lines).replaceAll("\r\n?", "\n").strip();
        return RichText.isRtf(text) ? RichText.plain(text) : text;
    }

    byte @Nullable [] document() {
        return document;
    }

    boolean isEmpty() {
        return document == null && text().isEmpty();
    }

    static boolean namesStudy(Segment obx) {
        return obx.field(3).text().equals("113014") || obx.field(3).text(2).equalsIgnoreCase("Study Instance UID");
    }

    static boolean isReference(Segment obx) {
        return namesStudy(obx) || obx.field(3).text(2).endsWith("Instance UID");
    }
    /** A code or a number means nothing without its name. */
    private static String line(Segment obx) {
        String name = Composites.codeText(obx.field(3));
        String label = name.isEmpty() ? "" : name + ": ";
        return switch (obx.field(2).text()) {
            case "CE", "CWE", "CNE" ->
                label + obx.repetitions(5).stream().map(Composites::codeText).collect(Collectors.joining(", "));
            case "NM", "SN" ->
                (label + obx.field(5).joined("", 1, 2, 3, 4) + " "
                                + obx.field(6).text())
                        .strip();
            default -> requireNonNullElse(obx.text(5), "");
        };
    }
    /** Returns whether the value is a document, or a piece of one. */
    private boolean attach(Value value) {
        String encoding = value.text(4);
        String data = value.text(5);
        if (encoding.equalsIgnoreCase("A")) {
            lines.add(value.component(5));
            return false;
        }
        if (!encoding.equalsIgnoreCase("Base64") && !encoding.equalsIgnoreCase("Hex")) {
            if (value.isPresent()) {
                throw value.error(
                        Hl7Error.Kind.DATA_TYPE,
                        "An attachment needs Base64, Hex or A in component 4, and its data in component 5");
            }
            return false;
        }
        String bare = data.replaceAll("\\s", "");
        try {
            base64.append(
                    encoding.equalsIgnoreCase("Hex")
                            ? Base64.getEncoder().encodeToString(HexFormat.of().parseHex(bare))
                            : bare);
        } catch (IllegalArgumentException e) {
            throw value.error(Hl7Error.Kind.DATA_TYPE, "The attachment is not valid Hex");
        }
        return !bare.isEmpty();
    }
    /** Senders cut a long document into pieces, before or after they encode it. */
    private byte @Nullable [] pdf(Value place) {
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        for (String piece : AFTER_PADDING.split(base64, -1)) {
            byte[] bytes;
            try {
                bytes = Base64.getDecoder().decode(piece);
            } catch (IllegalArgumentException e) {
                throw place.error(Hl7Error.Kind.DATA_TYPE, "The attachment is not valid Base64");
            }
            if (whole.size() > 0 && isPdf(bytes)) {
                warnings.accept(place.place() + ": only the first PDF is kept with the report");
                break;
            }
            whole.writeBytes(bytes);
        }
        byte[] bytes = whole.toByteArray();
        String asText = new String(bytes, TextFiles.WINDOWS_1252);
        if (RichText.isRtf(asText)) {
            lines.add(RichText.plain(asText));
            return null;
        }
        if (!isPdf(bytes)) {
            warnings.accept(place.place() + ": the attachment is neither PDF nor RTF, so it was left out");
            return null;
        }
        return bytes;
    }

    private static boolean isPdf(byte[] bytes) {
        return Arrays.equals(bytes, 0, Math.min(bytes.length, PDF.length), PDF, 0, PDF.length);
    }
}
