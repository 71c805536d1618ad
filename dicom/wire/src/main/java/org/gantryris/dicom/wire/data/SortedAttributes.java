package org.gantryris.dicom.wire.data;

import java.util.AbstractCollection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Attributes by their tags, read-only as a collection. A list is quickest for the few that most data sets have, which
 * come in order. Many move to a tree, as putting each in front of the others would take quadratic time.
 */
final class SortedAttributes extends AbstractCollection<Attribute> {
    static final int MOST_IN_LIST = 256;

    private final List<Attribute> few = new ArrayList<>();
    private @Nullable Map<Integer, Attribute> many;

    @Nullable
    Attribute get(int tag) {
        if (many != null) {
            return many.get(tag);
        }
        int place = placeOf(tag);
        return isAt(place, tag) ? few.get(place) : null;
    }

    void put(Attribute attribute) {
        if (many != null) {
            many.put(attribute.tag(), attribute);
            return;
        }
        int place = placeOf(attribute.tag());
        if (isAt(place, attribute.tag())) {
            few.set(place, attribute);
        } else {
            few.add(place, attribute);
        }
        if (few.size() > MOST_IN_LIST) {
            Map<Integer, Attribute> tree = new TreeMap<>(Integer::compareUnsigned);
            few.forEach(each -> tree.put(each.tag(), each));
            few.clear();
            many = tree;
        }
    }

    void removeTag(int tag) {
        int place = placeOf(tag);
        if (many != null) {
            many.remove(tag);
        } else if (isAt(place, tag)) {
            few.remove(place);
        }
    }

    /** That of the first attribute in the list whose tag is not lower. */
    private int placeOf(int tag) {
        int low = 0;
        int high = few.size();
        if (high > 0 && isBefore(high - 1, tag)) {
            return high;
        }
        while (low < high) {
            int middle = (low + high) / 2;
            if (isBefore(middle, tag)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private boolean isBefore(int place, int tag) {
        return Integer.compareUnsigned(few.get(place).tag(), tag) < 0;
    }

    private boolean isAt(int place, int tag) {
        return place < few.size() && few.get(place).tag() == tag;
    }

    @Override
    public int size() {
        return many != null ? many.size() : few.size();
    }

    @Override
    public Iterator<Attribute> iterator() {
        if (many != null) {
            return Collections.unmodifiableCollection(many.values()).iterator();
        }
        return new Iterator<>() {
            private int place;

            @Override
            public boolean hasNext() {
                return place < few.size();
            }

            @Override
            public Attribute next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return few.get(place++);
            }
        };
    }

    @Override
    public Spliterator<Attribute> spliterator() {
        return Spliterators.spliterator(this, Spliterator.ORDERED);
    }
}
