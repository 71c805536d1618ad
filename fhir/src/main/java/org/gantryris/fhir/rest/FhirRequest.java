package org.gantryris.fhir.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import java.util.Map;

/**
 * A request, or an entry of a transaction. A header that is absent is empty.
 *
 * @param base the URL of /fhir as the caller reaches it
 * @param path what follows the base, without a leading slash
 * @param query still encoded
 */
public record FhirRequest(
        String base, String method, String path, String query, Map<String, String> headers, String body) {
    public static final int MAX_BODY_BYTES = 4 << 20;
    public static final String CONTENT_TYPE = "Content-Type";
    public static final String IF_MATCH = "If-Match";
    public static final String IF_NONE_EXIST = "If-None-Exist";

    /** Those that matter. */
    public static final List<String> HEADERS = List.of(CONTENT_TYPE, IF_MATCH, IF_NONE_EXIST, "Accept", "Prefer");

    public String header(String name) {
        return headers.getOrDefault(name, "");
    }

    public List<String> segments() {
        return path.isEmpty() ? List.of() : List.of(path.split("/"));
    }

    /** Refuses bytes that are too many, or no UTF-8. */
    public static String decode(byte[] body) {
        if (body.length > MAX_BODY_BYTES) {
            throw tooLarge();
        }
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(body)).toString().replaceFirst("^\uFEFF", "");
        } catch (CharacterCodingException e) {
            throw new FhirError(400, "The body is not UTF-8");
        }
    }

    public static FhirError tooLarge() {
        return new FhirError(413, "The body is larger than 4 MB");
    }
}
