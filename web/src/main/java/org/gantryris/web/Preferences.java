package org.gantryris.web;

import java.util.Comparator;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a weighted list, such as that of the header Accept (RFC 9110, 12.4.2). */
public final class Preferences {
    private static final Pattern QUALITY = Pattern.compile(";\\s*q=([01](\\.\\d{0,3})?)");

    private Preferences() {}

    /** The items that the caller takes, in lower case and with their parameters. Of equal weights, a wildcard comes last. */
    public static Stream<String> bestFirst(String list) {
        return Stream.of(list.toLowerCase(Locale.ROOT).split(",", -1))
                .filter(item -> quality(item) > 0)
                .sorted(Comparator.comparingDouble(Preferences::quality)
                        .reversed()
                        .thenComparing(item -> item.contains("*")));
    }

    private static double quality(String item) {
        Matcher quality = QUALITY.matcher(item);
        return quality.find() ? Double.parseDouble(quality.group(1)) : 1;
    }
}
