package org.gantryris.common;

import jakarta.json.JsonArray;
import jakarta.json.JsonObject;
import jakarta.json.JsonReader;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import jakarta.json.spi.JsonProvider;
import java.io.StringReader;
import java.util.LinkedHashMap;
import java.util.Map;

/** JSON to and from maps, lists and strings. */
public final class PlainJson {
    // Looking the provider up costs more than most documents do.
    private static final JsonProvider JSON = JsonProvider.provider();

    private PlainJson() {}

    public static String write(Map<String, ?> object) {
        return JSON.createObjectBuilder(object).build().toString();
    }

    @SuppressWarnings("unchecked")
    public static Map<String, Object> readObject(String json) {
        return (Map<String, Object>) read(json);
    }

    public static Object read(String json) {
        try (JsonReader reader = JSON.createReader(new StringReader(json))) {
            return plain(reader.readValue());
        }
    }

    private static Object plain(JsonValue value) {
        if (value instanceof JsonObject object) {
            Map<String, Object> map = new LinkedHashMap<>();
            object.forEach((key, child) -> map.put(key, plain(child)));
            return map;
        }
        if (value instanceof JsonArray array) {
            return array.stream().map(PlainJson::plain).toList();
        }
        return value instanceof JsonString text ? text.getString() : value.toString();
    }
}
