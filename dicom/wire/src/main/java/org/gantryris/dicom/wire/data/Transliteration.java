package org.gantryris.dicom.wire.data;

import com.ibm.icu.text.Transliterator;
import java.text.Normalizer;
import java.util.function.IntPredicate;

/** Rewrites the characters that a repertoire lacks. ICU's rules are large, so each set loads when first needed. */
final class Transliteration {
    private static final class ToLatin {
        static final Transliterator RULES = Transliterator.getInstance("Any-Latin");
    }

    private static final class ToAscii {
        static final Transliterator RULES = Transliterator.getInstance("Latin-ASCII");
    }

    private Transliteration() {}

    static String fit(String text, IntPredicate repertoire) {
        StringBuilder result = new StringBuilder();
        StringBuilder run = new StringBuilder();
        // Whole runs are rewritten, because a letter's Latin form can depend on its neighbours.
        composed(text, repertoire).codePoints().forEach(codePoint -> {
            if (repertoire.test(codePoint)) {
                rewrite(run, repertoire, result);
                result.appendCodePoint(codePoint);
            } else {
                run.appendCodePoint(codePoint);
            }
        });
        rewrite(run, repertoire, result);
        return result.toString();
    }

    /** Joins letters with their accents, unless that would swallow a delimiter, as it does in a struck-out "=". */
    private static String composed(String text, IntPredicate repertoire) {
        boolean loose = text.codePoints().anyMatch(c -> isMark(c) && !repertoire.test(c));
        return loose ? Normalizer.normalize(text.replace("\u0338", ""), Normalizer.Form.NFC) : text;
    }

    private static void rewrite(StringBuilder run, IntPredicate repertoire, StringBuilder result) {
        if (run.isEmpty()) {
            return;
        }
        String text = run.toString();
        run.setLength(0);
        boolean latin = text.codePoints().allMatch(c -> Character.UnicodeScript.of(c) == Character.UnicodeScript.LATIN);
        (latin ? text : apply(ToLatin.RULES, text)).codePoints().forEach(codePoint -> {
            if (repertoire.test(codePoint) && !isDelimiter(codePoint)) {
                result.appendCodePoint(codePoint);
            } else if (!isMark(codePoint)) {
                apply(ToAscii.RULES, Character.toString(codePoint))
                        .codePoints()
                        .forEach(c -> result.appendCodePoint(repertoire.test(c) && !isDelimiter(c) ? c : '?'));
            }
        });
    }

    private static boolean isMark(int codePoint) {
        return Character.UnicodeScript.of(codePoint) == Character.UnicodeScript.INHERITED;
    }

    private static boolean isDelimiter(int codePoint) {
        return codePoint == '\\' || codePoint == '^' || codePoint == '=';
    }

    private static synchronized String apply(Transliterator rules, String text) {
        return rules.transliterate(text);
    }
}
