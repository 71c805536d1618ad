package org.gantryris.common;

import java.io.Serializable;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.hibernate.annotations.Immutable;
import org.jspecify.annotations.Nullable;

/** An immutable set of {@link Detail}s. In a command, an absent one keeps what is stored and an empty one clears it. */
@Immutable
public final class Details implements Serializable {
    public static final Details NONE = new Details(new EnumMap<>(Detail.class));

    private static final long serialVersionUID = 1L;
    private static final Pattern NUMBER = Pattern.compile("\\d{1,6}(\\.\\d{1,6})?");

    private final EnumMap<Detail, List<?>> values;

    private Details(EnumMap<Detail, List<?>> values) {
        this.values = values;
    }

    public static Builder builder() {
        return new Builder(NONE);
    }

    public Builder toBuilder() {
        return new Builder(this);
    }

    public Set<Detail> given() {
        return Collections.unmodifiableSet(values.keySet());
    }

    public String text(Detail detail) {
        List<String> list = list(detail);
        return list.isEmpty() ? "" : list.get(0);
    }

    /** Codes are given by their text. */
    public List<String> list(Detail detail) {
        List<?> entries = values.getOrDefault(detail, List.of());
        String[] texts = new String[entries.size()];
        Arrays.setAll(
                texts,
                i -> entries.get(i) instanceof Code code
                        ? code.text()
                        : entries.get(i).toString());
        return List.of(texts);
    }

    public List<Code> codes(Detail detail) {
        return values.getOrDefault(detail, List.of()).stream()
                .map(Code.class::cast)
                .toList();
    }

    /** These details after those of the changes that belong to the owner. */
    public Details with(Details changes, Detail.Owner owner) {
        EnumMap<Detail, List<?>> changed = new EnumMap<>(values);
        changes.values.forEach((detail, value) -> {
            if (detail.owner() == owner) {
                changed.put(detail, withinLimits(value));
            }
        });
        changed.values().removeIf(List::isEmpty);
        return new Details(changed);
    }

    private static List<?> withinLimits(List<?> entries) {
        List<Object> kept = new ArrayList<>();
        int room = Texts.LONGEST_LIST;
        for (Object entry : entries) {
            Object fitted = entry instanceof String text ? Texts.cut(text) : entry;
            room -= fitted instanceof Code code
                    ? code.value().length()
                            + code.scheme().length()
                            + code.meaning().length()
                    : fitted.toString().length();
            if (room < 0) {
                kept.add(entry instanceof Code ? new Code("", "", Texts.CUT) : Texts.CUT);
                break;
            }
            kept.add(fitted);
        }
        return List.copyOf(kept);
    }

    public Details forPeople() {
        return only(detail -> !detail.isAsSent());
    }

    /** Says nothing about the others. */
    public Details only(Predicate<Detail> wanted) {
        EnumMap<Detail, List<?>> kept = new EnumMap<>(values);
        kept.keySet().removeIf(wanted.negate());
        return new Details(kept);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Details details && values.equals(details.values);
    }

    @Override
    public int hashCode() {
        return values.hashCode();
    }

    /** Collects details; null says nothing about one. */
    public static final class Builder {
        private final EnumMap<Detail, List<?>> values;

        private Builder(Details start) {
            values = new EnumMap<>(start.values);
        }

        public Builder text(Detail detail, @Nullable String text) {
            return list(detail, text == null ? null : List.of(text));
        }

        public Builder list(Detail detail, @Nullable List<String> texts) {
            if (texts != null) {
                Set<String> distinct = new LinkedHashSet<>();
                for (String text : texts) {
                    String plain = text.replace('\0', ' ').strip();
                    if (!plain.isEmpty()) {
                        distinct.add(checked(detail, plain));
                    }
                }
                values.put(detail, List.copyOf(distinct));
            }
            return this;
        }

        public Builder codes(Detail detail, @Nullable List<Code> codes) {
            if (codes != null) {
                values.put(
                        detail,
                        codes.stream()
                                .filter(code -> !code.text().isEmpty())
                                .distinct()
                                .toList());
            }
            return this;
        }

        public Builder all(Details more) {
            values.putAll(more.values);
            return this;
        }

        public Builder clear(Detail detail) {
            values.put(detail, List.of());
            return this;
        }

        public Details build() {
            return new Details(new EnumMap<>(values));
        }

        // The worklist casts these in SQL, where one bad value would fail every query.
        private static String checked(Detail detail, String text) {
            try {
                return switch (detail.kind()) {
                    case DATE -> checkedDate(text);
                    case TIME -> LocalTime.parse(text).toString();
                    case NUMBER -> checkedNumber(detail, text);
                    case CODES -> throw new IllegalStateException(detail + " takes codes");
                    default -> text;
                };
            } catch (DateTimeException | NumberFormatException e) {

                throw new Refusal(
                        Refusal.Reason.INVALID,
                        detail.name(),
                        "invalid-detail",
                        "\"%s\" is no possible value for %s",
                        text,
                        detail.label());
            }
        }

        private static String checkedDate(String text) {
            LocalDate date = LocalDate.parse(text);
            if (date.getYear() < 1 || date.getYear() > 9999) {
                throw new DateTimeException(text);
            }
            return text;
        }

        private static String checkedNumber(Detail detail, String text) {
            if (!(detail == Detail.PREGNANCY
                    ? text.matches("[1-4]")
                    : NUMBER.matcher(text).matches())) {
                throw new NumberFormatException(text);
            }
            return new BigDecimal(text).stripTrailingZeros().toPlainString();
        }
    }
}
