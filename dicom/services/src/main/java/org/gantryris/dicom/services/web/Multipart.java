package org.gantryris.dicom.services.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.gantryris.dicom.wire.data.MalformedDataSetException;

/** The parts of a multipart/related body (RFC 2387). */
public final class Multipart {
    private static final Pattern BOUNDARY = Pattern.compile("(?i);\\s*boundary=(?:\"([^\"]{1,70})\"|([^;\\s]{1,70}))");

    private Multipart() {}

    public static byte[] write(String boundary, String type, List<String> parts) {
        return parts.stream()
                .map(part -> "--%s\r\nContent-Type: %s\r\n\r\n%s\r\n".formatted(boundary, type, part))
                .collect(Collectors.joining("", "", "--" + boundary + "--\r\n"))
                .getBytes(UTF_8);
    }

    /** Without their headers. */
    public static List<byte[]> read(String contentType, byte[] body) throws MalformedDataSetException {
        Matcher boundary = BOUNDARY.matcher(contentType);
        if (!boundary.find()) {
            throw new MalformedDataSetException("The multipart type names no boundary");
        }
        // Latin-1 maps each byte to one character and back.
        String[] pieces = ("\r\n" + new String(body, ISO_8859_1))
                .split(Pattern.quote("\r\n--" + requireNonNullElse(boundary.group(1), boundary.group(2))), -1);
        List<byte[]> parts = new ArrayList<>();
        for (int i = 1; i < pieces.length; i++) {
            if (pieces[i].startsWith("--")) {
                return parts;
            }
            int headersEnd = pieces[i].indexOf("\r\n\r\n");
            if (headersEnd < 0) {
                break;
            }
            parts.add(pieces[i].substring(headersEnd + 4).getBytes(ISO_8859_1));
        }
        throw new MalformedDataSetException("The multipart body is cut short, or does not have its boundary");
    }
}
