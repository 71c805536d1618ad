package org.gantryris.hl7.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.gantryris.common.TextFiles;

/** The messages in a file as people save it: any line ends, UTF-16, batch headers, frames left in. */
public final class MessageFile {
    private static final Pattern HEADER = Pattern.compile("MSH\\p{Punct}[^\\w\\s].*", Pattern.DOTALL);
    private static final Pattern BATCH = Pattern.compile("[FB][HT]S(\\p{Punct}.*)?", Pattern.DOTALL);

    private MessageFile() {}

    /** Bytes are passed on as they are, for the receiver to judge; only UTF-16 and UTF-32 become UTF-8. */
    public static List<byte[]> split(byte[] file) {
        Charset wide = TextFiles.wideCharset(file);
        // Latin-1 maps each byte to one character and back.
        String text = new String(wide == null ? file : new String(file, wide).getBytes(UTF_8), ISO_8859_1);
        List<StringBuilder> messages = new ArrayList<>();
        for (String raw : text.split("[\r\n\u000B\u001C\u001A]+", -1)) {
            // Files that were joined have a byte-order mark at each seam.
            String line = raw.replaceFirst("^(\u00EF\u00BB\u00BF)+", "");
            String bare = line.stripLeading();
            if (HEADER.matcher(bare).matches()) {
                messages.add(new StringBuilder(bare).append('\r'));
            } else if (!messages.isEmpty()
                    && !bare.isEmpty()
                    && !BATCH.matcher(bare).matches()) {
                messages.get(messages.size() - 1).append(line).append('\r');
            }
        }
        return messages.stream()
                .map(message -> message.toString().getBytes(ISO_8859_1))
                .toList();
    }
}
