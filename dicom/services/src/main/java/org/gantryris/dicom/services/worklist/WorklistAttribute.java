package org.gantryris.dicom.services.worklist;

import java.time.ZoneId;
import java.util.List;
import java.util.function.BiFunction;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.worklist.Field;
import org.gantryris.worklist.WorklistEntry;

/** One row of the table of worklist attributes. */
public sealed interface WorklistAttribute {
    int tag();

    /** The return key type of PS3.4 table K.6-1; conditional ones count as 2. */
    int type();

    /** How it is matched, for the conformance statement. */
    String matching();

    /** One field, matched as its VR and the field's type imply. */
    record Value(int tag, int type, Field field) implements WorklistAttribute {
        @Override
        public String matching() {
            return switch (Dictionary.vr(tag)) {
                case DA, TM -> "single value, range";
                case DS -> "single value, range, wildcard";
                case US -> "single value";
                case UI -> "single value, UID list";
                case PN -> field.type() == Field.Type.NAME ? "name" : "single value, wildcard";
                default -> "single value, wildcard";
            };
        }
    }

    /** A value that is only returned. */
    record Derived(int tag, int type, List<Field> fields, BiFunction<WorklistEntry, ZoneId, String> value)
            implements WorklistAttribute {
        @Override
        public String matching() {
            return "none";
        }
    }

    /** A sequence of one item, which is left out while it has no value. */
    record Group(int tag, int type, List<WorklistAttribute> children) implements WorklistAttribute {
        @Override
        public String matching() {
            return "sequence";
        }
    }

    /** A sequence with an item for each code of a field. */
    record Codes(int tag, int type, Field field, ItemLayout layout) implements WorklistAttribute {
        @Override
        public String matching() {
            return "sequence; single value, wildcard";
        }
    }

    /** Which attributes of an item hold a code's value, scheme and meaning. */
    enum ItemLayout {
        CODE(Tag.CODE_VALUE, Tag.CODING_SCHEME_DESIGNATOR, Tag.CODE_MEANING, Tag.CODING_SCHEME_VERSION),
        PATIENT_ID(Tag.PATIENT_ID, Tag.ISSUER_OF_PATIENT_ID, Tag.IDENTIFIER_TYPE_CODE, Tag.TYPE_OF_PATIENT_ID);

        final int value;
        final int scheme;
        final int meaning;

        /** Has the same value in every item. */
        final int constant;

        ItemLayout(int value, int scheme, int meaning, int constant) {
            this.value = value;
            this.scheme = scheme;
            this.meaning = meaning;
            this.constant = constant;
        }
    }
}
