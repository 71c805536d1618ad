package org.gantryris.dicom.wire.data;

import jakarta.json.stream.JsonGenerator;
import java.math.BigDecimal;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;

/** Writes a data set as DICOM JSON. */
final class DicomJsonWriter {
    static final List<String> NAME_GROUPS = List.of("Alphabetic", "Ideographic", "Phonetic");

    /** Anything else in a numeric attribute, such as NaN or a device's "70,5", is kept as a string. */
    private static final Pattern NUMBER =
            Pattern.compile("[+-]?([0-9]{1,30}\\.?|[0-9]{0,30}\\.[0-9]{1,30})([eE][+-]?[0-9]{1,3})?");

    private DicomJsonWriter() {}

    static void write(DataSet dataSet, JsonGenerator json) {
        json.writeStartObject();
        for (Attribute attribute : dataSet.attributes()) {
            Vr vr = attribute.vr();
            json.writeStartObject(Tag.toHex(attribute.tag())).write("vr", vr.name());
            if (!attribute.isEmpty() && vr.isOpaque()) {
                json.write("InlineBinary", Base64.getEncoder().encodeToString(attribute.bytes()));
            } else if (!attribute.isEmpty()) {
                json.writeStartArray("Value");
                attribute.items().forEach(item -> write(item, json));
                attribute.strings().forEach(value -> writeValue(vr, value, json));
                json.writeEnd();
            }
            json.writeEnd();
        }
        json.writeEnd();
    }

    private static void writeValue(Vr vr, String value, JsonGenerator json) {
        boolean numeric = vr == Vr.DS || vr == Vr.IS || (!vr.isText() && vr != Vr.AT);
        if (value.isEmpty()) {
            json.writeNull();
        } else if (vr == Vr.PN) {
            String[] groups = value.split("=", NAME_GROUPS.size());
            json.writeStartObject();
            for (int i = 0; i < groups.length; i++) {
                if (!groups[i].isEmpty()) {
                    json.write(NAME_GROUPS.get(i), groups[i]);
                }
            }
            json.writeEnd();
        } else if (numeric && NUMBER.matcher(value).matches()) {
            json.write(new BigDecimal(value));
        } else {
            json.write(value);
        }
    }
}
