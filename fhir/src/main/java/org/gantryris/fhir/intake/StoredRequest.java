package org.gantryris.fhir.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.fhir.rest.FhirRequest;
import org.gantryris.inbox.Envelope;
import org.gantryris.inbox.Inbox;

/** A write as the message log keeps it: a request line, the headers that matter, an empty line and the body. */
record StoredRequest(String user, FhirRequest request) {
    private static final String USER = "User";
    private static final String BASE = "Base";

    String text() {
        Map<String, String> headers = new TreeMap<>(request.headers());
        headers.keySet().retainAll(Set.of(FhirRequest.CONTENT_TYPE, FhirRequest.IF_MATCH, FhirRequest.IF_NONE_EXIST));
        headers.putAll(Map.of(USER, user, BASE, request.base()));
        Stream<String> head = Stream.concat(
                Stream.of(request.method() + " " + request.path() + "?" + request.query()),
                headers.entrySet().stream().map(header -> header.getKey() + ": " + header.getValue()));
        return head.map(line -> line.replaceAll("\\R", " ")).collect(Collectors.joining("\n", "", "\n\n"))
                + request.body();
    }

    static StoredRequest of(Inbox.Stored message) {
        String[] parts = new String(message.bytes(), UTF_8).split("\n\n", 2);
        List<String> head = List.of(parts[0].split("\n"));
        Map<String, String> headers = head.stream()
                .skip(1)
                .map(line -> line.split(": ", 2))
                .collect(Collectors.toMap(header -> header[0], header -> header[1]));
        String[] line = head.get(0).split("[ ?]", 3);
        return new StoredRequest(
                headers.getOrDefault(USER, ""),
                new FhirRequest(headers.getOrDefault(BASE, ""), line[0], line[1], line[2], headers, parts[1]));
    }

    String sender() {
        return Inbox.FHIR + user;
    }

    Envelope envelope(String address, String patientId) {
        String text = text();
        String type = request.path().isEmpty()
                ? "transaction"
                : request.method() + " " + request.segments().get(0);
        return new Envelope(
                address, sender(), "", Inbox.FHIR + type, patientId, ByteBuffer.wrap(text.getBytes(UTF_8)), text, text);
    }
}
