package org.gantryris.hl7.message;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gantryris.common.Texts;

/** Finds where a message says more than Gantry keeps outside the message log. */
public final class LongTexts {
    private LongTexts() {}

    /** A report's text has a limit and a warning of its own. */
    public static Optional<String> warning(Message message, boolean isReport) {
        List<Segment> segments = message.segments().stream()
                .filter(segment -> !(isReport && segment.is("OBX")))
                .toList();
        return segments.stream()
                .flatMap(segment -> segment.longField().stream())
                .findFirst()
                .map(place ->
                        place + " has more than " + Texts.LONGEST + " characters; only the message log keeps it whole")
                .or(() -> Stream.of("NTE", "OBX", "AL1", "IAM", "DG1")
                        .filter(name ->
                                longestRun(segments, name) > (name.equals("NTE") ? Texts.LONGEST : Texts.LONGEST_LIST))
                        .findFirst()
                        .map(name -> "The " + name
                                + " segments together are too long; only the message log keeps them whole"));
    }

    private static int longestRun(List<Segment> segments, String name) {
        int longest = 0;
        int run = 0;
        for (Segment segment : segments) {
            run = segment.is(name) ? run + segment.length() : 0;
            longest = Math.max(longest, run);
        }
        return longest;
    }
}
