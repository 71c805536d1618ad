package org.gantryris.hl7.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import ca.uhn.hl7v2.DefaultHapiContext;
import ca.uhn.hl7v2.HL7Exception;
import ca.uhn.hl7v2.HapiContext;
import ca.uhn.hl7v2.model.GenericMessage;
import ca.uhn.hl7v2.model.GenericSegment;
import ca.uhn.hl7v2.parser.EncodingCharacters;
import ca.uhn.hl7v2.parser.Escaping;
import ca.uhn.hl7v2.parser.GenericModelClassFactory;
import ca.uhn.hl7v2.parser.PipeParser;
import ca.uhn.hl7v2.validation.impl.ValidationContextFactory;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.gantryris.common.TextFiles;
import org.jspecify.annotations.Nullable;

/**
 * One message's delimiters. HAPI splits each segment on its own, as a generic one: its typed structures
 * misplace segments that are out of order. Escapes are read here, since HAPI drops a stray escape character.
 */
final class Syntax {
    private static final PipeParser PARSER = parser();
    private static final Pattern HEX = Pattern.compile("X(\\p{XDigit}{2})+");
    private static final Pattern BREAK = Pattern.compile("\\.(br|ce|sp ?\\+?\\d*)");
    private static final Pattern LAYOUT =
            Pattern.compile("[HN]|Z\\w{1,20}|[CM]\\p{XDigit}{4,6}|\\.(fi|nf|(in|ti|sk) ?[+-]?\\d*)");

    static final Syntax STANDARD = new Syntax('|', "^~\\&", UTF_8);

    private final char separator;
    private final String characters;
    private final Charset legacy;
    private final EncodingCharacters delimiters;

    /** Encoding characters that the sender leaves out are not in use, so they become ones that no text holds. */
    Syntax(char separator, String given, Charset legacy) {
        this.separator = separator;
        this.characters = given.length() >= 4 ? given : given + "\uFDD0\uFDD1\uFDD2\uFDD3".substring(given.length());
        this.legacy = legacy;
        delimiters = new EncodingCharacters(separator, characters.substring(0, 4));
    }

    char separator() {
        return separator;
    }

    long countDelimiters(String line) {
        return line.chars()
                .filter(c -> c == separator || characters.indexOf(c) >= 0)
                .count();
    }

    GenericSegment parse(String name, String line) throws HL7Exception {
        GenericSegment segment = newSegment(name);
        PARSER.parse(segment, line, delimiters);
        return segment;
    }

    private static GenericSegment newSegment(String name) {
        GenericMessage message = new GenericMessage.V25(PARSER.getFactory());
        message.setParser(PARSER);
        return new GenericSegment(message, name);
    }

    /** An escape character that begins no known sequence is plain text. */
    String unescape(String raw) {
        char escape = characters.charAt(2);
        if (raw.indexOf(escape) < 0) {
            return raw;
        }
        StringBuilder text = new StringBuilder();
        // One character's bytes may be spread over several escapes.
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        int at = 0;
        while (at < raw.length()) {
            int end = raw.charAt(at) == escape ? raw.indexOf(escape, at + 1) : -1;
            String sequence = end < 0 ? "" : raw.substring(at + 1, end);
            if (sequence.length() < 1024 && HEX.matcher(sequence).matches()) {
                bytes.writeBytes(HexFormat.of().parseHex(sequence, 1, sequence.length()));
                at = end + 1;
                continue;
            }
            flush(bytes, text);
            String meaning = end < 0 ? null : meaning(sequence);
            text.append(meaning == null ? String.valueOf(raw.charAt(at)) : meaning);
            at = meaning == null ? at + 1 : end + 1;
        }
        flush(bytes, text);
        return text.toString();
    }

    private void flush(ByteArrayOutputStream bytes, StringBuilder text) {
        if (bytes.size() > 0) {
            text.append(TextFiles.decodeStrictly(bytes.toByteArray(), UTF_8).orElseGet(() -> bytes.toString(legacy)));
            bytes.reset();
        }
    }

    private @Nullable String meaning(String sequence) {
        int delimiter = sequence.length() == 1 ? "SRETP".indexOf(sequence) : -1;
        if (delimiter >= 0) {
            return delimiter < characters.length() ? String.valueOf(characters.charAt(delimiter)) : "#";
        }
        if (sequence.equals("F")) {
            return String.valueOf(separator);
        }
        return BREAK.matcher(sequence).matches()
                ? "\n"
                : LAYOUT.matcher(sequence).matches() ? "" : null;
    }

    /** For the standard delimiters. No control character survives, so no text can end a segment or a frame. */
    static String escape(String text) {
        StringBuilder escaped = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            int delimiter = "|^~\\&".indexOf(c);
            if (delimiter >= 0) {
                escaped.append('\\').append("FSRET".charAt(delimiter)).append('\\');
            } else if (c < ' ') {
                escaped.append("\\X%02X\\".formatted((int) c));
            } else {
                escaped.append(c);
            }
        }
        return escaped.toString();
    }

    private static PipeParser parser() {
        HapiContext context = new DefaultHapiContext(new GenericModelClassFactory());
        context.setValidationContext(ValidationContextFactory.noValidation());
        context.getParserConfiguration().setEscaping(new Escaping() {
            @Override
            public String escape(String text, EncodingCharacters delimiters) {
                return Syntax.escape(text);
            }

            @Override
            public String unescape(String text, EncodingCharacters delimiters) {
                return text;
            }
        });
        return context.getPipeParser();
    }
}
