package org.gantryris.server.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.Json;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import java.io.IOException;
import java.io.StringReader;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Base64;
import java.util.List;
import org.gantryris.scenarios.Exam;

/** A program that calls the HTTP interface. A path without a leading slash is below /api/v1. */
public record Api(GantryServer server, String authorization) {
    public Api(GantryServer server) {
        this(server, "admin", GantryServer.ADMIN_PASSWORD);
    }

    public Api(GantryServer server, String user, String password) {
        this(server, "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8)));
    }

    /** The body is JSON in which a single quote stands for a double one, or null. */
    public HttpResponse<String> call(String method, String path, String body) {
        return call(
                method,
                path,
                "application/json",
                body == null ? null : body.replace('\'', '"').getBytes(UTF_8));
    }

    public HttpResponse<String> call(String method, String path, String type, byte[] body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        server.uri(path.startsWith("/") ? path : "/api/v1/" + path))
                .header("Authorization", authorization)
                .method(
                        method,
                        body == null
                                ? HttpRequest.BodyPublishers.noBody()
                                : HttpRequest.BodyPublishers.ofByteArray(body));
        try {
            return server.send(body == null ? request : request.header("Content-Type", type));
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    /** The answer to a request that must succeed. */
    public JsonValue ok(String method, String path, String body) {
        HttpResponse<String> response = call(method, path, body);
        assertThat(response.statusCode())
                .as("%s %s: %s", method, path, response.body())
                .isBetween(200, 204);
        return response.body().isEmpty() ? JsonValue.NULL : parse(response.body());
    }

    /** The detail of a problem with this status. */
    public String refused(int status, String method, String path, String body) {
        HttpResponse<String> response = call(method, path, body);
        assertThat(response.statusCode())
                .as("%s %s: %s", method, path, response.body())
                .isEqualTo(status);
        assertThat(response.headers().firstValue("Content-Type").orElse("")).startsWith("application/problem+json");
        return parse(response.body()).asJsonObject().getString("detail");
    }

    public JsonObject object(String path) {
        return ok("GET", path, null).asJsonObject();
    }

    public List<JsonObject> list(String path) {
        return ok("GET", path, null).asJsonArray().getValuesAs(JsonObject.class);
    }

    public JsonObject procedure(Exam exam) {
        List<JsonObject> found = list("procedures?accession=" + exam.accession());
        assertThat(found).hasSize(1);
        return found.get(0);
    }

    public List<JsonObject> steps(Exam exam) {
        return procedure(exam).getJsonArray("steps").getValuesAs(JsonObject.class);
    }

    public JsonObject step(Exam exam) {
        return steps(exam).get(0);
    }

    public List<String> stepStatuses(Exam exam) {
        return steps(exam).stream().map(step -> step.getString("status")).toList();
    }

    public String status(Exam exam) {
        return procedure(exam).getString("status");
    }

    /** The open exceptions of a kind about one subject. */
    public List<JsonObject> exceptions(String kind, int subjectId) {
        return list("exceptions?limit=1000").stream()
                .filter(each -> each.getString("kind").equals(kind) && each.getInt("subjectId") == subjectId)
                .toList();
    }

    public static JsonValue parse(String json) {
        return Json.createReader(new StringReader(json)).readValue();
    }
}
