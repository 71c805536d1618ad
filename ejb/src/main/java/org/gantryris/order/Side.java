package org.gantryris.order;

import java.util.Arrays;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The side of the body that a procedure is about. The names are stored. */
public enum Side {
    LEFT("left", "left|lt"),
    RIGHT("right", "right|rt"),
    BOTH("both sides", "both sides|both|bilateral|bilat");

    private final String words;
    private final Pattern named;

    Side(String words, String spellings) {
        this.words = words;
        this.named = Pattern.compile("\\b(" + spellings + ")\\b", Pattern.CASE_INSENSITIVE);
    }

    public String words() {
        return words;
    }

    /** Those that a description has a word for. */
    public static Set<Side> namedIn(String text) {
        return Arrays.stream(values())
                .filter(side -> side.named.matcher(text).find())
                .collect(Collectors.toSet());
    }

    static String without(String description) {
        String bare = description;
        for (Side side : values()) {
            bare = side.named.matcher(bare).replaceAll("");
        }
        return bare.equals(description)
                ? description
                : bare.replaceAll("\\(\\s*\\)", "").replaceAll("\\s+", " ").replaceAll("^[ ,;-]+|[ ,;-]+$", "");
    }

    /** The description with the side after it, unless it says so itself. */
    public static String append(String description, @Nullable Side side) {
        return side == null || namedIn(description).equals(Set.of(side))
                ? description
                : description + ", " + side.words;
    }
}
