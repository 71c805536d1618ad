package org.gantryris.dicom.wire.data;

import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Attributes in the order of their tags, with text as Unicode. Mutable and not thread-safe. Setters take the VR from
 * the {@link Dictionary} unless given one, store values whole, and return this data set. Group lengths are dropped.
 */
public final class DataSet {
    private final SortedAttributes attributes = new SortedAttributes();

    public boolean isEmpty() {
        return attributes.isEmpty();
    }

    public int size() {
        return attributes.size();
    }

    /** A read-only view, in the order of the tags. */
    public Collection<Attribute> attributes() {
        return attributes;
    }

    /** Whether the attribute is present, even if empty. */
    public boolean contains(int tag) {
        return get(tag) != null;
    }

    /** Whether the attribute is present and not empty. */
    public boolean hasValue(int tag) {
        Attribute attribute = get(tag);
        return attribute != null && !attribute.isEmpty();
    }

    public @Nullable Attribute get(int tag) {
        return attributes.get(tag);
    }

    /** The {@linkplain Attribute#text whole value}, or null if the attribute is absent or empty. */
    public @Nullable String getString(int tag) {
        String text = getString(tag, "");
        return text.isEmpty() ? null : text;
    }

    public String getString(int tag, String ifAbsentOrEmpty) {
        Attribute attribute = get(tag);
        String text = attribute == null ? "" : attribute.text();
        return text.isEmpty() ? ifAbsentOrEmpty : text;
    }

    public List<String> getStrings(int tag) {
        Attribute attribute = get(tag);
        return attribute == null ? List.of() : attribute.strings();
    }

    /** The first value, binary or text, or null if there is none or it is no whole number. */
    public @Nullable Integer getInt(int tag) {
        List<String> values = getStrings(tag);
        try {
            return values.isEmpty() ? null : Integer.valueOf(values.get(0));
        } catch (NumberFormatException e) {
            return null;
        }
    }

    public int getInt(int tag, int otherwise) {
        Integer value = getInt(tag);
        return value == null ? otherwise : value;
    }

    /** The values of an AT attribute. */
    public List<Integer> getTags(int tag) {
        Attribute attribute = get(tag);
        if (attribute == null || attribute.vr() != Vr.AT) {
            return List.of();
        }
        return attribute.strings().stream().map(HexFormat::fromHexDigits).toList();
    }

    /** The live items; none if the attribute is absent or no sequence. */
    public List<DataSet> getSequence(int tag) {
        Attribute attribute = get(tag);
        return attribute == null ? List.of() : attribute.items();
    }

    /** The first item of a sequence, if it has one. */
    public @Nullable DataSet getItem(int tag) {
        List<DataSet> items = getSequence(tag);
        return items.isEmpty() ? null : items.get(0);
    }

    /** Sets the whole value, in which backslashes separate values; null makes it empty. Serves binary numbers too. */
    public DataSet setString(int tag, @Nullable String value) {
        return setString(tag, Dictionary.vr(tag), value);
    }

    public DataSet setString(int tag, Vr vr, @Nullable String value) {
        if (value == null || value.isEmpty()) {
            return setEmpty(tag, vr);
        }
        if (vr.isText()) {
            return store(Attribute.ofText(tag, vr, value));
        }
        return store(Attribute.binary(tag, vr, BinaryValues.parse(tag, vr, List.of(value.split("\\\\", -1)))));
    }

    public DataSet setStrings(int tag, List<String> values) {
        return setString(tag, String.join("\\", values));
    }

    public DataSet setInt(int tag, int value) {
        return setString(tag, Integer.toString(value));
    }

    public DataSet setTags(int tag, List<Integer> tags) {
        return setString(tag, Vr.AT, tags.stream().map(Tag::toHex).collect(Collectors.joining("\\")));
    }

    /** Sets a binary value, given in little endian order. */
    public DataSet setBytes(int tag, Vr vr, byte[] value) {
        if (vr.width() == 0 || value.length % vr.width() != 0) {
            throw new IllegalArgumentException(value.length + " bytes do not suit " + vr + " " + Tag.toString(tag));
        }
        return store(Attribute.binary(tag, vr, value.clone()));
    }

    public DataSet setEmpty(int tag) {
        return setEmpty(tag, Dictionary.vr(tag));
    }

    public DataSet setEmpty(int tag, Vr vr) {
        return store(Attribute.empty(tag, vr));
    }

    /** Sets a sequence to these very items, not to copies. */
    public DataSet setSequence(int tag, List<DataSet> items) {
        return store(Attribute.sequence(tag, items));
    }

    /** Appends an item, making the sequence if there is none. */
    public DataSet addItem(int tag, DataSet item) {
        Attribute attribute = get(tag);
        if (attribute == null || attribute.vr() != Vr.SQ) {
            return setSequence(tag, List.of(item));
        }
        attribute.items().add(item);
        return this;
    }

    /** Sets a copy of another data set's attribute. */
    public DataSet put(Attribute attribute) {
        return store(attribute.copy());
    }

    /** Copies all of the other's attributes. Each replaces its namesake whole, a sequence too. */
    public DataSet putAll(DataSet other) {
        other.attributes.forEach(this::put);
        return this;
    }

    public DataSet remove(int tag) {
        attributes.removeTag(tag);
        return this;
    }

    /** A deep copy. */
    public DataSet copy() {
        return new DataSet().putAll(this);
    }

    /**
     * What this data set's own (0008,0005) declares: ASCII if it is absent or empty.
     *
     * @throws IllegalArgumentException if a term is unknown, which a decoded data set's never is
     */
    public SpecificCharacterSet characterSet() {
        return SpecificCharacterSet.parse(getString(Tag.SPECIFIC_CHARACTER_SET, ""));
    }

    /** Declares the set in which the text will be encoded; ASCII removes the attribute. */
    public DataSet setCharacterSet(SpecificCharacterSet set) {
        return set.equals(SpecificCharacterSet.ASCII)
                ? remove(Tag.SPECIFIC_CHARACTER_SET)
                : setString(Tag.SPECIFIC_CHARACTER_SET, set.value());
    }

    /** An item that declares no set of its own inherits its parent's. */
    SpecificCharacterSet characterSetWithin(SpecificCharacterSet parent) {
        SpecificCharacterSet own = characterSet();
        return own.equals(SpecificCharacterSet.ASCII) ? parent : own;
    }

    DataSet store(Attribute attribute) {
        int tag = attribute.tag();
        if (tag >>> 16 == 0xFFFE) {
            throw new IllegalArgumentException(Tag.toString(tag) + " is a delimiter, not an attribute");
        }
        if ((tag & 0xFFFF) != 0) {
            attributes.put(attribute);
        }
        return this;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DataSet that && List.copyOf(attributes).equals(List.copyOf(that.attributes));
    }

    @Override
    public int hashCode() {
        return List.copyOf(attributes).hashCode();
    }

    /** Shows the values, so keep it out of logs. */
    @Override
    public String toString() {
        return attributes.stream().map(Attribute::toString).collect(Collectors.joining(", ", "{", "}"));
    }
}
