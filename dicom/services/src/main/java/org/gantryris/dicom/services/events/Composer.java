package org.gantryris.dicom.services.events;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.gantryris.common.Code;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.dicom.services.values.DicomTimes;
import org.gantryris.dicom.services.values.FittedTexts;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Vr;
import org.jspecify.annotations.Nullable;

/** Builds a data set from the department's values, each made valid for its VR. */
final class Composer {
    private final DataSet data = new DataSet();
    private final ZoneId zone;

    Composer(ZoneId zone) {
        this.zone = zone;
    }

    Composer text(int tag, @Nullable String text) {
        return texts(tag, text == null ? List.of() : List.of(text));
    }

    Composer texts(int tag, List<String> texts) {
        data.setStrings(tag, FittedTexts.of(tag, texts));
        return this;
    }

    Composer details(Details details, Map<Integer, Detail> byTag) {
        byTag.forEach((tag, detail) -> texts(tag, details.list(detail)));
        return this;
    }

    Composer moment(int dateTag, int timeTag, @Nullable Instant at) {
        return text(dateTag, at == null ? "" : DicomTimes.format(LocalDate.ofInstant(at, zone)))
                .text(timeTag, at == null ? "" : DicomTimes.format(LocalTime.ofInstant(at, zone)));
    }

    Composer items(int tag, List<DataSet> items) {
        data.setSequence(tag, items);
        return this;
    }

    Composer references(int tag, DetachedClass of, List<String> uids) {
        return items(
                tag,
                uids.stream()
                        .map(uid -> new DataSet()
                                .setString(Tag.REFERENCED_SOP_CLASS_UID, of.standard)
                                .setString(Tag.REFERENCED_SOP_INSTANCE_UID, uid))
                        .toList());
    }
    /** A code with a part missing is no item. */
    Composer code(int tag, Code code) {
        return items(
                tag,
                !code.isComplete()
                        ? List.of()
                        : List.of(new Composer(zone)
                                .text(
                                        code.value().length() > Vr.SH.maxLength()
                                                ? Tag.LONG_CODE_VALUE
                                                : Tag.CODE_VALUE,
                                        code.value())
                                .text(Tag.CODING_SCHEME_DESIGNATOR, code.scheme())
                                .text(Tag.CODE_MEANING, code.meaning())
                                .done()));
    }

    DataSet done() {
        return data;
    }
}
