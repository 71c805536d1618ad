package org.gantryris.worklist;

import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.gantryris.common.Code;
import org.gantryris.store.Fragment;
import org.jspecify.annotations.Nullable;

/** One condition of a query. An empty stored value fails every one. Bounds are inclusive, and null is open. */
public sealed interface Criterion {
    Fragment sql();

    /**
     * Any of the patterns fits the text, or one text of a list.
     *
     * @param wildcards whether {@code *} and {@code ?} stand for any characters and for one
     */
    record Text(Field field, List<String> patterns, boolean wildcards) implements Criterion {
        @Override
        public Fragment sql() {
            if (field.type() != Field.Type.LIST) {
                return Patterns.anyFits("(" + field.sql() + ")", patterns, wildcards);
            }
            if (patterns.stream().noneMatch(pattern -> wildcards && Patterns.hasWildcard(pattern))) {
                Object texts = patterns.toArray(String[]::new);
                Fragment overlaps = Fragment.of("(" + field.sql() + ") && ?::text[]", texts);
                // The step alone shows that it is another station's, before anything is joined to it.
                return field.equals(Field.STATIONS)
                        ? Fragment.allOf(
                                List.of(Fragment.of("(s.stations && ?::text[] or s.stations = '{}')", texts), overlaps))
                        : overlaps;
            }
            return Patterns.anyFits("item", patterns, wildcards)
                    .within("exists (select from unnest(" + field.sql() + ") item where ", ")");
        }
    }

    /** Each writing of the pattern fits some writing of the name, without regard to case and accents. */
    record Name(Field field, String pattern) implements Criterion {
        @Override
        public Fragment sql() {
            return Patterns.nameFits(field.folded(), pattern);
        }
    }

    /** One code fits all the patterns that are not empty. */
    record Coded(Field field, Code pattern) implements Criterion {
        @Override
        public Fragment sql() {
            List<Fragment> parts = new ArrayList<>();
            BiConsumer<String, String> part = (key, text) -> {
                if (!text.isEmpty()) {
                    parts.add(Patterns.anyFits("nullif(item ->> '" + key + "', '')", List.of(text), true));
                }
            };
            part.accept("value", pattern.value());
            part.accept("scheme", pattern.scheme());
            part.accept("meaning", pattern.meaning());
            return Fragment.allOf(parts)
                    .within("exists (select from jsonb_array_elements(" + field.sql() + ") item where ", ")");
        }

        /** Tells which of a matching entry's codes matched. */
        public boolean fits(Code code) {
            return Patterns.fits(code.value(), pattern.value())
                    && Patterns.fits(code.scheme(), pattern.scheme())
                    && Patterns.fits(code.meaning(), pattern.meaning());
        }
    }

    /** For numbers, dates, times and instants, with bounds of the field's own type. */
    record Between(
            Field field, @Nullable Object from, @Nullable Object to) implements Criterion {
        @Override
        public Fragment sql() {
            String value = "(" + field.sql() + ")";
            List<Fragment> bounds = new ArrayList<>();
            if (from != null) {
                bounds.add(Fragment.of(value + " >= ?", from));
            }
            if (to != null) {
                bounds.add(Fragment.of(value + " <= ?", to));
            }
            return bounds.isEmpty() ? Fragment.of(value + " is not null") : Fragment.allOf(bounds);
        }
    }

    /** An instant's time of day in the zone, on any date. The range may run across midnight. */
    record TimeOfDay(Field field, LocalTime from, LocalTime to, ZoneId zone) implements Criterion {
        @Override
        public Fragment sql() {
            // PostgreSQL reads the sign of an offset given as a zone's name the other way round. Without the colon, it
            // takes a name such as CET for an abbreviation, which has no summer time.
            Fragment place = zone.normalized() instanceof ZoneOffset offset
                    ? Fragment.of("make_interval(secs => ?)", offset.getTotalSeconds())
                    : Fragment.of("?::text", ":" + zone.getId());
            Fragment time = place.within("(" + field.sql() + " at time zone ", ")::time");
            return from.isAfter(to)
                    ? Fragment.anyOf(List.of(time.then(">= ?", from), time.then("<= ?", to)))
                    : time.then("between ? and ?", from, to);
        }
    }

    /** A date and a time that are stored apart, as one period. A missing time counts as midnight. */
    record DateAndTime(
            Field date,
            Field time,
            @Nullable LocalDateTime from,
            @Nullable LocalDateTime to) implements Criterion {
        @Override
        public Fragment sql() {
            return new Between(
                            new Field(Field.Type.INSTANT, date.sql() + " + coalesce(" + time.sql() + ", '00:00')", ""),
                            from,
                            to)
                    .sql();
        }
    }
}
