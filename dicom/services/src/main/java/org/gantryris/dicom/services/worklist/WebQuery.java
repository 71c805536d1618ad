package org.gantryris.dicom.services.worklist;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Vr;
import org.gantryris.dicom.wire.net.DimseException;
import org.gantryris.dicom.wire.net.Status;
import org.gantryris.site.DicomPeer;

/** Builds a worklist identifier from the query parameters of PS3.18 8.3.4. */
public final class WebQuery {
    /** Longer than an AE title, so that no device can have it. */
    public static final DicomPeer CALLER = DicomPeer.unlisted("DICOMweb (any user)");

    private final DataSet identifier = new DataSet();

    /** Starts with the return keys of types 1 and 2. */
    public WebQuery() {
        ask(identifier, WorklistAttributes.ALL, 2);
    }

    public DataSet identifier() {
        return identifier;
    }

    /** The path is keywords or tags joined by dots, or {@code all}. */
    public void include(String path) throws DimseException {
        if (path.equals("all")) {
            ask(identifier, WorklistAttributes.ALL, 3);
            return;
        }
        List<Integer> tags = tags(path);
        DataSet parent = parentOf(tags);
        int last = tags.get(tags.size() - 1);
        if (!parent.contains(last)) {
            parent.setEmpty(last);
        }
        if (WorklistAttributes.find(WorklistAttributes.ALL, last).orElse(null)
                instanceof WorklistAttribute.Group group) {
            ask(item(parent, last), group.children(), 3);
        }
    }

    public void match(String path, List<String> values) throws DimseException {
        List<Integer> tags = tags(path);
        int last = tags.get(tags.size() - 1);
        String value = String.join("\\", values);
        if (value.isEmpty() || value.equals("*")) {
            include(path);
            return;
        }
        try {
            parentOf(tags).setString(last, Dictionary.vr(last) == Vr.UI ? value.replace(',', '\\') : value);
        } catch (IllegalArgumentException e) {
            throw MatchingKeys.bad(last, "cannot have this value");
        }
    }

    private DataSet parentOf(List<Integer> tags) throws DimseException {
        DataSet parent = identifier;
        for (int tag : tags.subList(0, tags.size() - 1)) {
            if (Dictionary.vr(tag) != Vr.SQ) {
                throw MatchingKeys.bad(tag, "is not a sequence");
            }
            parent = item(parent, tag);
            // Naming one part of a code must not lose the others, which an empty item would have returned.
            if (parent.isEmpty() && String.valueOf(Dictionary.keyword(tag)).endsWith("CodeSequence")) {
                parent.setEmpty(Tag.CODE_VALUE)
                        .setEmpty(Tag.LONG_CODE_VALUE)
                        .setEmpty(Tag.CODING_SCHEME_DESIGNATOR)
                        .setEmpty(Tag.CODE_MEANING);
            }
        }
        return parent;
    }

    /** The name is a keyword or a tag; the tags that delimit items name no attribute. */
    public static int tag(String name) throws DimseException {
        return Dictionary.tag(name).stream()
                .filter(tag -> tag >>> 16 != 0xFFFE)
                .findFirst()
                .orElseThrow(() ->
                        new DimseException(Status.IDENTIFIER_DOES_NOT_MATCH_SOP_CLASS, "Unknown attribute " + name));
    }

    /** A key of the step may be given without the sequence that holds it. */
    private static List<Integer> tags(String path) throws DimseException {
        List<Integer> tags = new ArrayList<>();
        for (String name : path.split("\\.", 4)) {
            tags.add(tag(name));
        }
        if (WorklistAttributes.isOfStep(tags.get(0))) {
            tags.add(0, Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE);
        }
        return tags;
    }

    private static DataSet item(DataSet parent, int tag) {
        if (parent.getItem(tag) == null) {
            parent.setSequence(tag, List.of(new DataSet()));
        }
        return requireNonNull(parent.getItem(tag));
    }

    private static void ask(DataSet keys, List<WorklistAttribute> level, int upToType) {
        for (WorklistAttribute attribute : level) {
            if (attribute.type() <= upToType && attribute instanceof WorklistAttribute.Group group) {
                ask(item(keys, group.tag()), group.children(), upToType);
            } else if (attribute.type() <= upToType && !keys.contains(attribute.tag())) {
                keys.setEmpty(attribute.tag());
            }
        }
    }
}
