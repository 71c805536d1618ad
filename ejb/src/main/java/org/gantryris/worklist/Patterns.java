package org.gantryris.worklist;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gantryris.common.PersonNames;
import org.gantryris.store.Fragment;

/** Wildcard patterns as SQL conditions. */
final class Patterns {
    private static final Pattern OPEN_ENDING = Pattern.compile("(\\^\\**)+$");

    private Patterns() {}

    static Fragment anyFits(String value, List<String> patterns, boolean wildcards) {
        if (!wildcards && patterns.size() > 1) {
            return Fragment.of(value + " = any(?)", (Object) patterns.toArray(String[]::new));
        }
        return Fragment.anyOf(patterns.stream()
                .map(pattern -> fits(value, pattern, wildcards))
                .toList());
    }

    static Fragment nameFits(String key, String pattern) {
        List<Fragment> writings = new ArrayList<>();
        for (String writing : pattern.split("=", -1)) {
            String folded = PersonNames.fold(writing);
            if (!folded.replaceAll("[*^]", "").isEmpty()) {
                writings.add(Fragment.anyOf(IntStream.rangeClosed(1, PersonNames.SPELLINGS)
                        .mapToObj(n ->
                                anyFits("nullif(split_part(" + key + ", '=', " + n + "), '')", spellings(folded), true))
                        .toList()));
            }
        }
        return Fragment.allOf(writings);
    }

    /** Devices send DOE^*^* for a family name, which must also find a Doe who has no other names. */
    private static List<String> spellings(String folded) {
        String stem = OPEN_ENDING.matcher(folded).replaceFirst("");
        Stream<String> forms =
                stem.equals(folded) || stem.endsWith("*") ? Stream.of(stem) : Stream.of(stem, stem + "^*");
        return forms.flatMap(form -> Stream.of(form, PersonNames.spellOut(form)))
                .distinct()
                .toList();
    }

    static boolean hasWildcard(String pattern) {
        return pattern.indexOf('*') >= 0 || pattern.indexOf('?') >= 0;
    }

    private static Fragment fits(String value, String pattern, boolean wildcards) {
        if (!wildcards || !hasWildcard(pattern)) {
            return Fragment.of(value + " = ?", pattern);
        }
        Fragment like = Fragment.of(
                value + " like ?",
                Fragment.literal(pattern).replaceAll("\\*+", "%").replace('?', '_'));
        String start = pattern.split("[*?]", 2)[0];
        if (start.isEmpty()) {
            return like;
        }
        // A plan that is kept for any pattern can look up a range in an index, but not a LIKE.
        String bytewise = value + " collate \"C\"";
        return Fragment.allOf(List.of(
                Fragment.of(bytewise + " >= ?", start),
                Fragment.of(bytewise + " < ?", start + Character.toString(Character.MAX_CODE_POINT)),
                like));
    }

    /** The same rule in memory, without the backtracking of a regular expression. An empty pattern fits anything. */
    static boolean fits(String value, String pattern) {
        if (pattern.isEmpty() || pattern.equals("*")) {
            return pattern.isEmpty() || !value.isEmpty();
        }
        int[] text = value.codePoints().toArray();
        boolean[] reached = new boolean[text.length + 1];
        reached[0] = true;
        for (int wanted : pattern.codePoints().toArray()) {
            boolean[] next = new boolean[reached.length];
            next[0] = wanted == '*' && reached[0];
            for (int i = 1; i < next.length; i++) {
                next[i] = wanted == '*'
                        ? reached[i] || next[i - 1]
                        : reached[i - 1] && (wanted == '?' || wanted == text[i - 1]);
            }
            reached = next;
        }
        return text.length > 0 && reached[text.length];
    }
}
