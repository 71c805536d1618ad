package org.gantryris.dicom.services.worklist;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.gantryris.common.Code;
import org.gantryris.dicom.services.values.DicomTimes;
import org.gantryris.dicom.wire.data.Attribute;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Vr;
import org.gantryris.dicom.wire.net.DimseException;
import org.gantryris.dicom.wire.net.Status;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Modalities;
import org.gantryris.site.Site;
import org.gantryris.worklist.Condition;
import org.gantryris.worklist.Criterion;
import org.gantryris.worklist.Field;
import org.gantryris.worklist.WorklistEntry;
import org.jspecify.annotations.Nullable;

/** An identifier read against the table of attributes: what to match, what to fetch, and how to answer. */
final class WorklistQuery {
    private final DicomPeer peer;
    private final ZoneId zone;
    private final boolean tellsZone;
    private final Set<Integer> withheld;
    private final List<Condition> conditions = new ArrayList<>();
    private final Set<Field> fields = new LinkedHashSet<>();
    private final List<Answer> answers;
    private final @Nullable AskingStation station;
    private boolean unsupportedKeys;

    WorklistQuery(DataSet identifier, Site site, DicomPeer peer) throws DimseException {
        this.peer = peer;
        try {
            zone = DicomTimes.zoneOf(identifier, site.zone());
        } catch (DateTimeException e) {
            throw MatchingKeys.bad(Tag.TIMEZONE_OFFSET_FROM_UTC, "is not an offset such as +0100");
        }
        tellsZone = identifier.contains(Tag.TIMEZONE_OFFSET_FROM_UTC);
        withheld = peer.options().withhold().stream()
                .flatMap(word -> Dictionary.tag(word).stream().boxed())
                .collect(Collectors.toSet());
        if (identifier.attributes().stream().allMatch(key -> isAboutTheMessage(key.tag()))) {
            throw new DimseException(Status.IDENTIFIER_DOES_NOT_MATCH_SOP_CLASS, "The identifier holds no key");
        }
        station = AskingStation.of(identifier, site, peer).orElse(null);
        if (station != null) {
            fields.add(Field.STATIONS);
        }
        answers = read(identifier, WorklistAttributes.ALL);
    }

    List<Condition> conditions() {
        return conditions;
    }

    Set<Field> fields() {
        return fields;
    }

    /** Whether a key was left out of the answers, or not matched on. */
    boolean hasUnsupportedKeys() {
        return unsupportedKeys;
    }

    String summary() {
        return conditions.stream().map(Condition::label).collect(Collectors.joining(", "));
    }

    /** In Unicode, with no character set declared. */
    DataSet answer(WorklistEntry entry) {
        DataSet response = write(answers, entry);
        DataSet step = response.getItem(Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE);
        if (station != null && step != null) {
            station.narrow(entry, step, withheld);
        }
        return tellsZone
                ? response.setString(Tag.TIMEZONE_OFFSET_FROM_UTC, DicomTimes.offset(entry.start(), zone))
                : response;
    }

    private static DataSet write(List<Answer> level, WorklistEntry entry) {
        DataSet response = new DataSet();
        level.forEach(answer -> answer.write(entry, response));
        return response;
    }

    private static boolean isAboutTheMessage(int tag) {
        return tag == Tag.SPECIFIC_CHARACTER_SET || tag == Tag.TIMEZONE_OFFSET_FROM_UTC;
    }

    private List<Answer> read(DataSet keys, List<WorklistAttribute> level) throws DimseException {
        List<Answer> read = new ArrayList<>();
        for (Attribute key : keys.attributes()) {
            WorklistAttribute attribute =
                    WorklistAttributes.findKey(level, key.tag()).orElse(null);
            if (attribute == null) {
                unsupportedKeys |= !isAboutTheMessage(key.tag());
            } else if ((key.vr() == Vr.SQ) != (Dictionary.vr(key.tag()) == Vr.SQ) && !key.isEmpty()) {
                throw MatchingKeys.bad(key.tag(), "must have the VR " + Dictionary.vr(key.tag()));
            } else if (withheld.contains(key.tag())) {
                // Matching on it would give the value away.
                unsupportedKeys |= key.vr() != Vr.SQ
                        && !MatchingKeys.restriction(keys, key.tag()).isEmpty();
                read.add(Answer.empty(key.tag()));
            } else {
                read.add(read(attribute, keys, level));
            }
        }
        return read;
    }

    private Answer read(WorklistAttribute attribute, DataSet keys, List<WorklistAttribute> level)
            throws DimseException {
        int tag = attribute.tag();
        if (attribute instanceof WorklistAttribute.Value listed) {
            WorklistAttribute.Value value = forPeer(listed, keys);
            match(value, keys, level);
            if (tag == Tag.SCHEDULED_PROCEDURE_STEP_DESCRIPTION
                    && peer.options().blankDescriptionWithProtocol()
                    && keys.contains(Tag.SCHEDULED_PROTOCOL_CODE_SEQUENCE)) {
                return Answer.empty(tag);
            }
            fields.add(value.field());
            return Answer.of(value, zone);
        }
        if (attribute instanceof WorklistAttribute.Derived derived) {
            unsupportedKeys |= Dictionary.vr(tag) != Vr.SQ
                    && tag != Tag.REFERENCED_SOP_CLASS_UID
                    && !MatchingKeys.restriction(keys, tag).isEmpty();
            fields.addAll(derived.fields());
            return (entry, response) -> response.setString(tag, derived.value().apply(entry, zone));
        }
        if (keys.getSequence(tag).size() > 1) {
            throw MatchingKeys.bad(tag, "must not hold more than one item");
        }
        DataSet item = requireNonNullElse(keys.getItem(tag), new DataSet());
        return attribute instanceof WorklistAttribute.Group group
                ? read(group, item)
                : read((WorklistAttribute.Codes) attribute, item);
    }

    /** A device that asks for SCHEDULED would else lose each patient on arrival. It is answered what it matched. */
    private WorklistAttribute.Value forPeer(WorklistAttribute.Value value, DataSet keys) {
        boolean hidesArrival = peer.options().arrivedAsScheduled()
                && value.field().equals(Field.STEP_STATUS)
                && keys.getStrings(value.tag()).contains("SCHEDULED")
                && !keys.getStrings(value.tag()).contains("ARRIVED");
        return hidesArrival
                ? new WorklistAttribute.Value(value.tag(), value.type(), Field.STEP_STATUS_WITHOUT_ARRIVAL)
                : value;
    }

    private Answer read(WorklistAttribute.Group group, DataSet item) throws DimseException {
        boolean whole = item.isEmpty();
        DataSet keys = whole ? new DataSet() : item;
        if (whole) {
            group.children().forEach(child -> keys.setEmpty(child.tag()));
        }
        List<Answer> children = read(keys, group.children());
        boolean isStep = group.tag() == Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE;
        return (entry, response) -> {
            DataSet written = write(children, entry);
            boolean present = isStep || written.attributes().stream().anyMatch(child -> !child.isEmpty());
            response.setSequence(group.tag(), present ? List.of(written) : List.of());
        };
    }

    private Answer read(WorklistAttribute.Codes codes, DataSet item) throws DimseException {
        WorklistAttribute.ItemLayout layout = codes.layout();
        boolean coded = layout == WorklistAttribute.ItemLayout.CODE;
        List<Integer> known = List.of(
                layout.value,
                layout.scheme,
                layout.meaning,
                layout.constant,
                coded ? Tag.LONG_CODE_VALUE : layout.value);
        unsupportedKeys |= item.attributes().stream().anyMatch(key -> !known.contains(key.tag()));
        String value = MatchingKeys.restriction(
                item, coded && item.hasValue(Tag.LONG_CODE_VALUE) ? Tag.LONG_CODE_VALUE : layout.value);
        List<String> parts = List.of(
                value, MatchingKeys.restriction(item, layout.scheme), MatchingKeys.restriction(item, layout.meaning));
        // A code with a part missing is no item, so it cannot match either.
        List<String> patterns =
                parts.stream().map(part -> part.isEmpty() && coded ? "*" : part).toList();
        Criterion.Coded wanted =
                new Criterion.Coded(codes.field(), new Code(patterns.get(0), patterns.get(1), patterns.get(2)));
        if (!String.join("", parts).isEmpty()) {
            conditions.add(new Condition(label(codes.tag(), String.join("^", parts)), wanted));
        }
        fields.add(codes.field());
        return Answer.of(codes, item, wanted);
    }

    private void match(WorklistAttribute.Value attribute, DataSet keys, List<WorklistAttribute> level)
            throws DimseException {
        int tag = attribute.tag();
        String value = MatchingKeys.restriction(keys, tag);
        Vr vr = Dictionary.vr(tag);
        if (value.isEmpty()) {
            return;
        }
        if (vr != Vr.DA && vr != Vr.TM) {
            Field field = attribute.field().equals(Field.STATION_NAME) ? Field.STATION_NAMES : attribute.field();
            // A device may have been set to the word that a site once used for its modality.
            String wanted = field.equals(Field.MODALITY) && value.matches("[A-Z_]+") ? Modalities.term(value) : value;
            conditions.add(new Condition(label(tag, value), MatchingKeys.criterion(tag, field, wanted)));
            return;
        }
        int dateTag = vr == Vr.DA
                ? tag
                : WorklistAttributes.TIME_OF_DATE.entrySet().stream()
                        .filter(pair -> pair.getValue() == tag)
                        .findFirst()
                        .orElseThrow()
                        .getKey();
        String dates = withheld.contains(dateTag) ? "" : MatchingKeys.restriction(keys, dateTag);
        if (vr == Vr.TM && !dates.isEmpty()) {
            // It went into the date's period.
            return;
        }
        Integer timeTag = WorklistAttributes.TIME_OF_DATE.get(dateTag);
        String times = timeTag == null || withheld.contains(timeTag) ? "" : MatchingKeys.restriction(keys, timeTag);
        Criterion period = MatchingKeys.period(
                valueAt(level, dateTag), dates, timeTag == null ? null : valueAt(level, timeTag), times, zone);
        conditions.add(new Condition(
                label(tag, value) + (vr == Vr.DA && !times.isEmpty() ? " with the time " + times : ""), period));
    }

    private static WorklistAttribute.Value valueAt(List<WorklistAttribute> level, int tag) {
        return (WorklistAttribute.Value) WorklistAttributes.find(level, tag).orElseThrow();
    }

    private static String label(int tag, String value) {
        return Dictionary.keyword(tag) + "=" + value;
    }
}
