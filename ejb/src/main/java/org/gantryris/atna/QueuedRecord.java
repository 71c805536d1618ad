package org.gantryris.atna;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.json.Json;
import jakarta.json.JsonArray;
import jakarta.json.JsonObject;
import jakarta.json.JsonReader;
import java.io.StringReader;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import org.gantryris.audit.Action;

/** An audit record in the outbox, with the identifiers that its patients and its study had at the time.
 *
 * @param patients each as HL7's CX: ID^^^ISSUER */
record QueuedRecord(
        Instant at,
        Action action,
        String actor,
        String address,
        String detail,
        List<String> patients,
        String studyUid,
        String accessionNumber) {
    /** Makes the outbox's content of the audit row a. */
    static final String CONTENT = """
    convert_to(json_build_object('at', a.at, 'action', a.action, 'actor', a.actor, 'address', a.address, 'detail', a.detail,
        'patients', array(select array[patient_id, issuer] from patient where id = any(a.patients) order by id),
        'study', (select array[study_uid, accession_number] from requested_procedure where id = a.procedure_id))::text, 'UTF8')""";

    static QueuedRecord read(byte[] content) {
        try (JsonReader reader = Json.createReader(new StringReader(new String(content, UTF_8)))) {
            JsonObject json = reader.readObject();
            boolean hasStudy = !json.isNull("study");
            return new QueuedRecord(
                    OffsetDateTime.parse(json.getString("at")).toInstant(),
                    Action.valueOf(json.getString("action")),
                    json.getString("actor"),
                    json.getString("address"),
                    json.getString("detail"),
                    json.getJsonArray("patients").getValuesAs(JsonArray.class).stream()
                            .map(id -> escaped(id.getString(0))
                                    + (id.getString(1).isEmpty() ? "" : "^^^" + escaped(id.getString(1))))
                            .toList(),
                    hasStudy ? json.getJsonArray("study").getString(0) : "",
                    hasStudy ? json.getJsonArray("study").getString(1, "") : "");
        }
    }

    private static String escaped(String text) {
        return text.replace("\\", "\\E\\")
                .replace("^", "\\S\\")
                .replace("&", "\\T\\")
                .replace("~", "\\R\\")
                .replace("|", "\\F\\");
    }
}
