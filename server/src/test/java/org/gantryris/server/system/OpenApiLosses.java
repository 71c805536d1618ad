package org.gantryris.server.system;

import static jakarta.json.JsonValue.EMPTY_JSON_ARRAY;
import static jakarta.json.JsonValue.EMPTY_JSON_OBJECT;

import jakarta.json.Json;
import jakarta.json.JsonArray;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonValue;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * What a program that was written against one OpenAPI document would miss in another. References are followed, since
 * the generator numbers schemas of one name, and the numbers may shift.
 */
final class OpenApiLosses {
    private static final List<String> METHODS =
            List.of("get", "put", "post", "patch", "delete", "head", "options", "trace");

    private final JsonObject released;
    private final JsonObject present;
    private final List<String> losses = new ArrayList<>();

    /** The pairs of schemas that are being compared, as a schema may contain itself. */
    private final Set<List<JsonObject>> open = new HashSet<>();

    private OpenApiLosses(JsonObject released, JsonObject present) {
        this.released = released;
        this.present = present;
    }

    static List<String> between(JsonObject released, JsonObject present) {
        var comparison = new OpenApiLosses(released, present);
        comparison.each("", object(released, "paths"), object(present, "paths"), comparison::path);
        return comparison.losses;
    }

    private void path(String at, JsonObject before, JsonObject now) {
        each(at + " ", operations(released, before), operations(present, now), this::operation);
    }

    private void operation(String at, JsonObject before, JsonObject now) {
        same(at, "operationId", before, now);
        JsonObject oldParameters = object(before, "parameters");
        JsonObject parameters = object(now, "parameters");
        each(at + " ", oldParameters, parameters, (where, a, b) -> {
            schema(where, object(a, "schema"), object(b, "schema"), true);
            content(where, a, b, true);
        });
        parameters
                .keySet()
                .forEach(name -> demand(at + " " + name, object(oldParameters, name), object(parameters, name)));

        JsonObject oldBody = resolve(released, object(before, "requestBody"));
        JsonObject body = resolve(present, object(now, "requestBody"));
        demand(at + " request", oldBody, body);
        content(at + " request", oldBody, body, true);
        each(
                at + " response ",
                object(before, "responses"),
                object(now, "responses"),
                (where, a, b) -> content(where, a, b, false));
    }

    private void content(String at, JsonObject before, JsonObject now, boolean request) {
        each(
                at + " ",
                object(before, "content"),
                object(now, "content"),
                (where, a, b) -> schema(where + " $", object(a, "schema"), object(b, "schema"), request));
    }

    private void schema(String at, JsonObject oldSchema, JsonObject newSchema, boolean request) {
        JsonObject before = resolve(released, oldSchema);
        JsonObject now = resolve(present, newSchema);
        if (before.isEmpty() || !open.add(List.of(before, now))) {
            return;
        }
        List.of("type", "format", "default").forEach(key -> same(at, key, before, now));
        missing(array(before, "enum"), array(now, "enum")).forEach(value -> losses.add(at + ": lost " + value));
        if (request) {
            missing(array(now, "required"), array(before, "required"))
                    .forEach(name -> losses.add(at + ": now requires " + name));
        }
        each(
                at + ".",
                object(before, "properties"),
                object(now, "properties"),
                (where, a, b) -> schema(where, a, b, request));
        schema(at + "[]", object(before, "items"), object(now, "items"), request);
        schema(at + ".*", object(before, "additionalProperties"), object(now, "additionalProperties"), request);
        open.remove(List.of(before, now));
    }

    private void same(String at, String key, JsonObject before, JsonObject now) {
        if (before.containsKey(key) && !before.get(key).equals(now.get(key))) {
            losses.add(at + ": " + key + " was " + before.get(key) + ", is " + now.get(key));
        }
    }

    private void demand(String at, JsonObject before, JsonObject now) {
        if (now.getBoolean("required", false) && !before.getBoolean("required", false)) {
            losses.add(at + ": now required");
        }
    }

    private interface Comparison {
        void compare(String at, JsonObject before, JsonObject now);
    }

    private void each(String prefix, JsonObject before, JsonObject now, Comparison comparison) {
        for (String key : before.keySet()) {
            if (now.containsKey(key)) {
                comparison.compare(
                        prefix + key, resolve(released, object(before, key)), resolve(present, object(now, key)));
            } else {
                losses.add(prefix + key + ": lost");
            }
        }
    }

    /** A path's operations by method, each with its own and the path's parameters by place and name. */
    private static JsonObject operations(JsonObject document, JsonObject path) {
        JsonObjectBuilder operations = Json.createObjectBuilder();
        for (String method : METHODS.stream().filter(path::containsKey).toList()) {
            JsonObjectBuilder parameters = Json.createObjectBuilder();
            for (JsonObject owner : List.of(path, object(path, method))) {
                for (JsonValue each : array(owner, "parameters")) {
                    JsonObject parameter = resolve(document, each.asJsonObject());
                    parameters.add(parameter.getString("in") + " " + parameter.getString("name"), parameter);
                }
            }
            operations.add(
                    method, Json.createObjectBuilder(object(path, method)).add("parameters", parameters));
        }
        return operations.build();
    }

    private static JsonObject resolve(JsonObject document, JsonObject part) {
        return part.containsKey("$ref")
                ? resolve(
                        document,
                        document.getValue(part.getString("$ref").substring(1)).asJsonObject())
                : part;
    }

    private static List<JsonValue> missing(JsonArray values, JsonArray from) {
        return values.stream().filter(value -> !from.contains(value)).toList();
    }

    private static JsonObject object(JsonObject parent, String key) {
        return parent.get(key) instanceof JsonObject object ? object : EMPTY_JSON_OBJECT;
    }

    private static JsonArray array(JsonObject parent, String key) {
        return parent.get(key) instanceof JsonArray array ? array : EMPTY_JSON_ARRAY;
    }
}
