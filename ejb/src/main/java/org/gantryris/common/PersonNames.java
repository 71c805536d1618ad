package org.gantryris.common;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Collections;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Names are held as family^given^middle^prefix^suffix, with up to three writings (alphabetic, ideographic, phonetic)
 * joined by {@code =}.
 */
public final class PersonNames {
    /** How many spellings a {@link #key} holds. */
    public static final int SPELLINGS = 4;

    private static final Pattern ACCENTS = Pattern.compile("[\\u0300-\\u036f]");
    private static final Pattern SPACE_AT_CARET = Pattern.compile(" *\\^ *");
    private static final Pattern NOT_IN_A_PART = Pattern.compile("[\\^=\\\\\\p{Cntrl}]");
    private static final Pattern TRAILING_EQUALS = Pattern.compile("=+$");
    private static final Pattern TRAILING_CARETS = Pattern.compile("\\^+$");

    // Letters that Unicode does not decompose, with the plain letters that people type for them.
    private static final String STROKED = "øđłħŧıðς";
    private static final String UNSTROKED = "odlhtidσ";

    private PersonNames() {}

    /** One writing from its parts, in the order above. */
    public static String of(String... parts) {
        String joined = Arrays.stream(parts)
                .map(part -> NOT_IN_A_PART.matcher(part).replaceAll(" ").strip())
                .collect(Collectors.joining("^"));
        return TRAILING_CARETS.matcher(joined).replaceFirst("");
    }

    /** A part of the first writing: 0 is the family name, 1 the given name. */
    public static String part(String name, int index) {
        String[] parts = firstWriting(name).split("\\^", -1);
        return index < parts.length ? parts[index] : "";
    }

    /** "Family, Prefix Given Middle Suffix". */
    public static String display(String name) {
        String rest = IntStream.of(3, 1, 2, 4)
                .mapToObj(i -> part(name, i))
                .filter(p -> !p.isEmpty())
                .collect(Collectors.joining(" "));
        String family = part(name, 0);
        return family.isEmpty() || rest.isEmpty() ? family + rest : family + ", " + rest;
    }

    /** Without case and accents, one character for each of the original's, so that {@code ?} still stands for one. */
    public static String fold(String text) {
        String bare = ACCENTS.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD))
                .replaceAll("");
        char[] letters = Normalizer.normalize(bare, Normalizer.Form.NFC)
                .toLowerCase(Locale.ROOT)
                .toCharArray();
        for (int i = 0; i < letters.length; i++) {
            int stroked = STROKED.indexOf(letters[i]);
            letters[i] = stroked < 0 ? letters[i] : UNSTROKED.charAt(stroked);
        }
        String tight = SPACE_AT_CARET.matcher(new String(letters).strip()).replaceAll("^");
        return TRAILING_CARETS.matcher(tight).replaceFirst("");
    }

    /** Writes out the folded letters that stand for two, as a keyboard without them would. */
    public static String spellOut(String folded) {
        return folded.replace("ß", "ss").replace("æ", "ae").replace("œ", "oe").replace("þ", "th");
    }

    /** The three writings folded, then the first one spelt out if that differs, joined by {@code =}. */
    public static String key(String name) {
        String[] writings = name.split("=", -1);
        String[] spellings = new String[SPELLINGS];
        for (int i = 0; i < SPELLINGS - 1; i++) {
            spellings[i] = i < writings.length ? fold(writings[i]) : "";
        }
        String speltOut = spellOut(spellings[0]);
        spellings[SPELLINGS - 1] = speltOut.equals(spellings[0]) ? "" : speltOut;
        return TRAILING_EQUALS.matcher(String.join("=", spellings)).replaceFirst("");
    }

    /** Whether both are known and name different people, by family and given name in every writing. */
    public static boolean differ(String one, String other) {
        Set<String> first = callingNames(one);
        Set<String> second = callingNames(other);
        return !first.isEmpty() && !second.isEmpty() && Collections.disjoint(first, second);
    }

    private static Set<String> callingNames(String name) {
        return Arrays.stream(name.split("=", -1))
                .map(writing -> spellOut(fold(part(writing, 0) + "^" + part(writing, 1))))
                .filter(writing -> !writing.isEmpty())
                .collect(Collectors.toSet());
    }

    private static String firstWriting(String name) {
        return Arrays.stream(name.split("=", -1))
                .filter(w -> !w.isEmpty())
                .findFirst()
                .orElse("");
    }
}
