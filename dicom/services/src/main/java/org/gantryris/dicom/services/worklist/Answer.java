package org.gantryris.dicom.services.worklist;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.gantryris.common.Code;
import org.gantryris.dicom.services.values.DicomTimes;
import org.gantryris.dicom.services.values.FittedTexts;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Vr;
import org.gantryris.worklist.Criterion;
import org.gantryris.worklist.Field;
import org.gantryris.worklist.WorklistEntry;

/** Writes one requested attribute of an entry into a response. */
interface Answer {
    /** Stands in for a name that the hospital has not given, since the attribute may not be empty. */
    String UNNAMED = "UNKNOWN";

    void write(WorklistEntry entry, DataSet response);

    static Answer empty(int tag) {
        return (entry, response) -> response.setEmpty(tag);
    }

    static Answer of(WorklistAttribute.Value attribute, ZoneId zone) {
        int tag = attribute.tag();
        Field field = attribute.field();
        Vr vr = Dictionary.vr(tag);
        return switch (vr) {
            case DA -> (entry, response) -> response.setString(tag, vr, DicomTimes.format(entry.date(field, zone)));
            case TM -> (entry, response) -> response.setString(tag, vr, DicomTimes.format(entry.time(field, zone)));
            case US -> (entry, response) -> response.setString(tag, vr, entry.text(field));
            default -> {
                // These retired attributes are shorter than the order numbers in them, and a cut number is another's.
                boolean whole = field.equals(Field.PLACER_NUMBER) || field.equals(Field.FILLER_NUMBER);
                yield (entry, response) -> {
                    List<String> texts = whole
                            ? entry.texts(field).stream()
                                    .filter(text -> text.length() <= vr.maxLength())
                                    .toList()
                            : entry.texts(field);
                    String values = switch (texts.size()) {
                        case 0 -> "";
                        case 1 -> FittedTexts.of(tag, texts.get(0));
                        default -> String.join("\\", FittedTexts.of(tag, texts));
                    };
                    response.setString(tag, vr, values.isEmpty() && tag == Tag.PATIENT_NAME ? UNNAMED : values);
                };
            }
        };
    }

    /** An item for each code that matches, cut to the keys; no keys ask for all. */
    static Answer of(WorklistAttribute.Codes attribute, DataSet keys, Criterion.Coded wanted) {
        WorklistAttribute.ItemLayout layout = attribute.layout();
        boolean coded = layout == WorklistAttribute.ItemLayout.CODE;
        return (entry, response) -> {
            List<DataSet> items = new ArrayList<>();
            for (Code code : entry.codes(attribute.field())) {
                boolean isLong = coded && code.value().length() > Vr.SH.maxLength();
                if (!wanted.fits(code)
                        || (isLong && keys.contains(Tag.CODE_VALUE) && !keys.contains(Tag.LONG_CODE_VALUE))) {
                    continue;
                }
                DataSet item = new DataSet();
                BiConsumer<Integer, String> put = (tag, text) -> {
                    if (keys.isEmpty() ? !text.isEmpty() : keys.contains(tag)) {
                        item.setString(tag, FittedTexts.of(tag, text));
                    }
                };
                put.accept(isLong ? Tag.LONG_CODE_VALUE : layout.value, code.value());
                put.accept(layout.scheme, code.scheme());
                put.accept(layout.meaning, code.meaning());
                put.accept(layout.constant, coded ? "" : "TEXT");
                items.add(item);
            }
            response.setSequence(attribute.tag(), items);
        };
    }
}
