package org.gantryris.dicom.wire.data;

import jakarta.json.JsonArray;
import jakarta.json.JsonException;
import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import jakarta.json.JsonReader;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import jakarta.json.spi.JsonProvider;
import jakarta.json.stream.JsonParser;
import jakarta.json.stream.JsonParsingException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/** Reads DICOM JSON. A first pass measures the text, so that no tree is built for one that is over a limit. */
final class DicomJsonReader {
    private static final int MAX_NUMBER_LENGTH = 100;

    private final JsonProvider provider;
    private final DataSetLimits limits;
    private int elements;

    DicomJsonReader(JsonProvider provider, DataSetLimits limits) {
        this.provider = provider;
        this.limits = limits;
    }

    List<DataSet> read(String json) throws MalformedDataSetException {
        JsonValue root;
        try (JsonReader reader = provider.createReader(new StringReader(json))) {
            measure(json);
            root = reader.readValue();
        } catch (JsonParsingException e) {
            throw new MalformedDataSetException(
                    "Not valid JSON at line " + e.getLocation().getLineNumber());
        } catch (JsonException | NumberFormatException | UnsupportedOperationException e) {
            throw new MalformedDataSetException("Not valid JSON");
        }
        List<DataSet> dataSets = new ArrayList<>();
        for (JsonValue value : root instanceof JsonArray array ? array : List.of(root)) {
            try {
                dataSets.add(dataSet(value, 0, SpecificCharacterSet.ASCII));
            } catch (IllegalArgumentException e) {
                throw new MalformedDataSetException(String.valueOf(e.getMessage()));
            }
        }
        return dataSets;
    }

    private void measure(String json) throws MalformedDataSetException {
        int depth = 0;
        int events = 0;
        try (JsonParser parser = provider.createParser(new StringReader(json))) {
            while (parser.hasNext()) {
                // An attribute with one person name of three groups takes 16 events; a sequence takes three levels.
                limits.checkElements(++events / 16);
                JsonParser.Event event = parser.next();
                if (event == JsonParser.Event.START_ARRAY || event == JsonParser.Event.START_OBJECT) {
                    limits.checkDepth((++depth - 3) / 3);
                } else if (event == JsonParser.Event.END_ARRAY || event == JsonParser.Event.END_OBJECT) {
                    depth--;
                } else if (event == JsonParser.Event.VALUE_NUMBER
                        && parser.getString().length() > MAX_NUMBER_LENGTH) {
                    throw new MalformedDataSetException("A number is longer than " + MAX_NUMBER_LENGTH + " characters");
                }
            }
        }
    }

    private DataSet dataSet(JsonValue value, int depth, SpecificCharacterSet inherited)
            throws MalformedDataSetException {
        if (!(value instanceof JsonObject object)) {
            throw new MalformedDataSetException("A data set must be a JSON object");
        }
        DataSet dataSet = new DataSet();
        // In the order of the tags, so that the character set is known before the items that inherit it.
        for (Map.Entry<String, JsonValue> entry : new TreeMap<>(object).entrySet()) {
            limits.checkElements(++elements);
            String key = entry.getKey();
            if (key.length() != 8 || !key.chars().allMatch(HexFormat::isHexDigit)) {
                throw new MalformedDataSetException("An attribute's name must be eight hexadecimal digits");
            }
            int tag = HexFormat.fromHexDigits(key);
            if (!(entry.getValue() instanceof JsonObject attribute)) {
                throw malformed(tag, "must be a JSON object");
            }
            Vr vr = vr(tag, attribute);
            if (vr == Vr.SQ) {
                limits.checkDepth(depth + 1);
                dataSet.setEmpty(tag, vr);
                SpecificCharacterSet set = dataSet.characterSetWithin(inherited);
                for (JsonValue item : values(tag, attribute)) {
                    limits.checkElements(++elements);
                    dataSet.addItem(tag, item.equals(JsonValue.NULL) ? new DataSet() : dataSet(item, depth + 1, set));
                }
            } else {
                setValue(dataSet, tag, vr, attribute);
            }
        }
        boolean declares = depth == 0 || dataSet.hasValue(Tag.SPECIFIC_CHARACTER_SET);
        if (declares && !dataSet.characterSetWithin(inherited).canEncode(dataSet)) {
            dataSet.setCharacterSet(SpecificCharacterSet.UNICODE);
        }
        return dataSet;
    }

    private static Vr vr(int tag, JsonObject attribute) throws MalformedDataSetException {
        String name = attribute.getString("vr", "");
        Vr vr = name.length() == 2 ? Vr.of(name.charAt(0), name.charAt(1)) : null;
        if (vr == null) {
            throw malformed(tag, "has no valid \"vr\"");
        }
        if (attribute.containsKey("BulkDataURI")) {
            throw malformed(tag, "refers to bulk data, which is not supported");
        }
        if (attribute.containsKey("InlineBinary") && !vr.isOpaque()) {
            throw malformed(tag, "cannot have InlineBinary with VR " + vr);
        }
        return vr;
    }

    private static void setValue(DataSet dataSet, int tag, Vr vr, JsonObject attribute)
            throws MalformedDataSetException {
        JsonValue binary = attribute.get("InlineBinary");
        if (binary != null) {
            // The standard's own example wraps the string in an array.
            JsonValue text = binary instanceof JsonArray array && array.size() == 1 ? array.get(0) : binary;
            dataSet.setBytes(tag, vr, base64(tag, text));
            return;
        }
        List<JsonValue> values = values(tag, attribute);
        if (vr.isText() && !vr.isDelimited() && values.size() > 1) {
            throw malformed(tag, "can have only one value");
        }
        StringJoiner joined = new StringJoiner("\\");
        for (JsonValue value : values) {
            joined.add(text(tag, vr, value));
        }
        dataSet.setString(tag, vr, joined.toString());
    }

    private static byte[] base64(int tag, JsonValue value) throws MalformedDataSetException {
        if (!(value instanceof JsonString text)) {
            throw malformed(tag, "must have a string as InlineBinary");
        }
        try {
            return Base64.getDecoder().decode(text.getString());
        } catch (IllegalArgumentException e) {
            throw malformed(tag, "has InlineBinary that is not Base64");
        }
    }

    private static List<JsonValue> values(int tag, JsonObject attribute) throws MalformedDataSetException {
        JsonValue values = attribute.getOrDefault("Value", JsonValue.NULL);
        if (values instanceof JsonArray array) {
            return array;
        }
        if (values.equals(JsonValue.NULL)) {
            return List.of();
        }
        throw malformed(tag, "must have an array as Value");
    }

    private static String text(int tag, Vr vr, JsonValue value) throws MalformedDataSetException {
        if (value instanceof JsonString string) {
            return string.getString();
        }
        if (value instanceof JsonNumber number && vr != Vr.AT) {
            return number.toString();
        }
        if (value instanceof JsonObject name && vr == Vr.PN) {
            List<String> groups = new ArrayList<>();
            for (String group : DicomJsonWriter.NAME_GROUPS) {
                groups.add(text(tag, Vr.LO, name.getOrDefault(group, JsonValue.NULL)));
            }
            while (!groups.isEmpty() && groups.get(groups.size() - 1).isEmpty()) {
                groups.remove(groups.size() - 1);
            }
            return String.join("=", groups);
        }
        if (value.equals(JsonValue.NULL)) {
            return "";
        }
        throw malformed(tag, "has a value that does not suit its VR");
    }

    private static MalformedDataSetException malformed(int tag, String fault) {
        return new MalformedDataSetException(Tag.toString(tag) + " " + fault);
    }
}
