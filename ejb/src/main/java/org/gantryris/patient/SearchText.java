package org.gantryris.patient;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.PersonNames;

/**
 * What somebody typed into the search box.
 *
 * @param birthDates every day that the date in it can mean; 3/4/1970 means two
 * @param words the rest, folded
 */
record SearchText(List<LocalDate> birthDates, List<String> words) {
    private static final List<String> MONTHS =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
    private static final String MONTH = "(\\d{1,2}|(?:" + String.join("|", MONTHS) + ")[a-z]*)";
    private static final String BETWEEN = "(?:st|nd|rd|th)?[-./, ]+";
    private static final Pattern YEAR_FIRST =
            Pattern.compile("\\b(\\d{4})" + BETWEEN + MONTH + BETWEEN + "(\\d{1,2})\\b");
    private static final Pattern YEAR_LAST =
            Pattern.compile("\\b" + MONTH + BETWEEN + MONTH + BETWEEN + "(\\d{4}|\\d\\d)\\b");
    private static final Pattern JOINED = Pattern.compile("\\b(\\d{1,2})([a-z]{3})(\\d{4})\\b");
    private static final Pattern DIGITS = Pattern.compile("\\b\\d{8}\\b");
    private static final int MAX_WORDS = 8;

    static SearchText of(String typed) {
        String text = PersonNames.fold(typed);
        List<LocalDate> dates = new ArrayList<>();
        for (Pattern form : List.of(YEAR_FIRST, YEAR_LAST, JOINED, DIGITS)) {
            Matcher date = form.matcher(text);
            if (dates.isEmpty() && date.find()) {
                String all = date.group();
                if (form == DIGITS) {
                    add(dates, all.substring(0, 4), all.substring(4, 6), all.substring(6));
                    addEitherWay(dates, all.substring(4), all.substring(0, 2), all.substring(2, 4));
                } else if (form == YEAR_FIRST) {
                    add(dates, date.group(1), date.group(2), date.group(3));
                } else {
                    addEitherWay(dates, date.group(3), date.group(1), date.group(2));
                }
                text = dates.isEmpty() ? text : date.replaceFirst(" ");
            }
        }
        return new SearchText(
                dates.stream().distinct().toList(),
                Arrays.stream(text.split("[^\\p{L}\\p{M}\\p{N}]+"))
                        .filter(word -> !word.isEmpty())
                        .limit(MAX_WORDS)
                        .toList());
    }

    private static void addEitherWay(List<LocalDate> dates, String year, String one, String other) {
        for (String whole : year.length() == 2 ? List.of("19" + year, "20" + year) : List.of(year)) {
            add(dates, whole, other, one);
            add(dates, whole, one, other);
        }
    }

    private static void add(List<LocalDate> dates, String year, String month, String day) {
        int number = month.matches("\\d+") ? Integer.parseInt(month) : MONTHS.indexOf(month.substring(0, 3)) + 1;
        if (day.matches("\\d+")
                && year.matches("(18|19|20)..")
                && number >= 1
                && number <= 12
                && YearMonth.of(Integer.parseInt(year), number).isValidDay(Integer.parseInt(day))) {
            dates.add(LocalDate.of(Integer.parseInt(year), number, Integer.parseInt(day)));
        }
    }

    /** Each word as the beginning of a word of the name, in PostgreSQL's tsquery. Mueller also finds Müller. */
    String namePrefixes() {
        return words.stream()
                .map(word -> Stream.of(word, PersonNames.spellOut(word), word.replaceAll("([aou])e", "$1"))
                        .distinct()
                        .map(form -> form + ":*")
                        .collect(Collectors.joining(" | ", "(", ")")))
                .collect(Collectors.joining(" & "));
    }

    boolean mayBeMisspelt() {
        return words.size() <= 3 && words.stream().anyMatch(SearchText::isLongWord);
    }

    /** As {@link #namePrefixes}, and each long word also with a letter more, less, changed or swapped. The index of words then serves. */
    String nameVariants() {
        return words.stream()
                .map(word -> Stream.concat(Stream.of(word + ":*"), isLongWord(word) ? variants(word) : Stream.empty())
                        .collect(Collectors.joining(" | ", "(", ")")))
                .collect(Collectors.joining(" & "));
    }

    private static boolean isLongWord(String word) {
        return word.matches("[a-z]{4,20}");
    }

    private static Stream<String> variants(String word) {
        Set<String> variants = new TreeSet<>();
        for (int at = 0; at <= word.length(); at++) {
            String head = word.substring(0, at);
            String tail = word.substring(at);
            String rest = tail.isEmpty() ? "" : tail.substring(1);
            variants.add(head + rest);
            if (!rest.isEmpty()) {
                variants.add(head + rest.charAt(0) + tail.charAt(0) + rest.substring(1));
            }
            for (char letter = 'a'; letter <= 'z'; letter++) {
                variants.add(head + letter + tail);
                variants.add(head + letter + rest);
            }
        }
        return variants.stream();
    }
}
