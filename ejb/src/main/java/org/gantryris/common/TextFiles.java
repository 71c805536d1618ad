package org.gantryris.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decodes text files as editors and spreadsheets save them. */
public final class TextFiles {
    public static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private TextFiles() {}

    /** The text if the bytes show their encoding (a byte-order mark, UTF-16's zero bytes, valid UTF-8). */
    public static Optional<String> decodeIfEvident(byte[] bytes) {
        Charset wide = wideCharset(bytes);
        Optional<String> text = wide == null ? decodeStrictly(bytes, UTF_8) : Optional.of(new String(bytes, wide));
        return text.map(decoded -> decoded.startsWith("\uFEFF") ? decoded.substring(1) : decoded);
    }

    /** UTF-16 or UTF-32 where a byte-order mark or the zero bytes of a Latin first letter show it. */
    public static @Nullable Charset wideCharset(byte[] bytes) {
        if (bytes.length < 4) {
            return null;
        }
        int start = ByteBuffer.wrap(bytes).getInt();
        if (start == 0xFFFE0000 || start == 0x0000FEFF) {
            return Charset.forName("UTF-32");
        }
        if (start >>> 16 == 0xFFFE || (bytes[0] != 0 && bytes[1] == 0 && bytes[3] == 0)) {
            return StandardCharsets.UTF_16LE;
        }
        if (start >>> 16 == 0xFEFF || (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0)) {
            return StandardCharsets.UTF_16BE;
        }
        return null;
    }

    public static Optional<String> decodeStrictly(byte[] bytes, Charset charset) {
        try {
            return Optional.of(
                    charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
        } catch (CharacterCodingException e) {
            return Optional.empty();
        }
    }

    public static Charset encoding(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    "encoding",
                    "unknown-encoding",
                    "\"%s\" is no encoding, such as windows-1250",
                    name);
        }
    }
}
