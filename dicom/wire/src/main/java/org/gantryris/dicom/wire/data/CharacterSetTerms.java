package org.gantryris.dicom.wire.data;

import java.nio.charset.Charset;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the defined terms of Specific Character Set, forgiving the ways in which devices misspell them. */
final class CharacterSetTerms {
    private static final Pattern PUNCTUATION = Pattern.compile("[\\s_-]");
    private static final Pattern REGISTERED = Pattern.compile("(?:ISO)?(?:2022)?IR([0-9]{1,3})");
    private static final Map<String, String> ALIASES = Map.of(
            "", "IR6",
            "ASCII", "IR6",
            "USASCII", "IR6",
            "UTF8", "IR192",
            "ISO88591", "IR100",
            "LATIN1", "IR100",
            "ISO2022GBK", "GBK",
            "ISO202258", "ISO2022IR58");

    private CharacterSetTerms() {}

    static SpecificCharacterSet parse(String value) {
        List<String> terms = List.of(value.split("\\\\", -1));
        Set<GraphicSet> sets = new LinkedHashSet<>();
        boolean extensions = terms.size() > 1;
        for (String term : terms) {
            String bare = PUNCTUATION.matcher(term).replaceAll("").toUpperCase(Locale.ROOT);
            bare = ALIASES.getOrDefault(bare, bare);
            Matcher registered = REGISTERED.matcher(bare);
            int number = registered.matches() ? Integer.parseInt(registered.group(1)) : 0;
            if (number == 192 || bare.equals("GB18030") || bare.equals("GBK")) {
                if (terms.stream().filter(other -> !other.isBlank()).count() > 1) {
                    throw new IllegalArgumentException("Character set " + printable(term) + " must stand alone");
                }
                return number == 192
                        ? SpecificCharacterSet.UNICODE
                        : new SpecificCharacterSet(bare, Charset.forName(bare));
            }
            GraphicSet set = graphicSet(number, term);
            if (sets.isEmpty() && set.isDoubleByte()) {
                sets.add(GraphicSet.ASCII);
            }
            sets.add(set);
            extensions |= bare.contains("2022") || set.isDoubleByte();
        }
        return of(List.copyOf(sets), extensions);
    }

    private static SpecificCharacterSet of(List<GraphicSet> sets, boolean extensions) {
        if (sets.equals(List.of(GraphicSet.ASCII))) {
            return SpecificCharacterSet.ASCII;
        }
        StringJoiner value = new StringJoiner("\\");
        for (GraphicSet set : sets) {
            boolean implied = set == GraphicSet.ASCII && set == sets.get(0);
            value.add(implied ? "" : (extensions ? "ISO 2022 IR " : "ISO_IR ") + set.registration);
        }
        return new SpecificCharacterSet(value.toString(), new Iso2022(sets, extensions));
    }

    private static GraphicSet graphicSet(int registration, String term) {
        for (GraphicSet set : GraphicSet.values()) {
            if (set.registration == registration) {
                return set == GraphicSet.ROMAJI ? GraphicSet.KATAKANA : set;
            }
        }
        throw new IllegalArgumentException("Unknown character set '" + printable(term) + "'");
    }

    private static String printable(String term) {
        return term.substring(0, Math.min(term.length(), 32)).replaceAll("[^ -~]", "?");
    }
}
