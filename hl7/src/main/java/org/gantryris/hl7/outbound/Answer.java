package org.gantryris.hl7.outbound;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Segment;
import org.gantryris.outbox.Courier;

/** A destination's reply, of any type: what counts is its MSA and ERR. */
record Answer(Message message) {
    private static final int MAX_TEXT = 400;
    private static final Pattern UNSUPPORTED =
            Pattern.compile("(?i)unsupported|not supported|version|(message|event) (type|code)|processing id");
    private static final Pattern PASSING = Pattern.compile("(?i)again|later|busy|unavailable|temporar");

    String code() {
        return message.first("MSA").field(1).text().toUpperCase(Locale.ROOT);
    }

    String controlId() {
        return message.first("MSA").field(2).whole();
    }

    boolean isPositive() {
        return code().matches("[AC]A");
    }
    /** Returns only if the destination has taken the message. */
    void judge() throws IOException, Courier.Refused {
        if (isPositive()) {
            return;
        }
        if (code().matches("[AC]E") || (code().matches("[AC]R") && !meansTryAgain())) {
            throw new Courier.Refused(reason());
        }
        throw code().matches("[AC]R")
                ? new Courier.NotNow(reason())
                : new IOException("The answer has no valid code in MSA-1");
    }
    /** Without a sign either way, AR is the receiver's own fault, while CR is defined as an unsupported message. */
    private boolean meansTryAgain() {
        String error = errorCode();
        if (error.matches("10\\d|20[0-5]") || UNSUPPORTED.matcher(text()).find()) {
            return false;
        }
        return code().equals("AR")
                || error.matches("20[67]")
                || PASSING.matcher(text()).find();
    }

    private String errorCode() {
        Segment err = message.first("ERR");
        return firstOf(
                err.field(3).text(),
                err.field(1).text(4),
                message.first("MSA").field(6).text());
    }

    private String text() {
        Segment err = message.first("ERR");
        return firstOf(
                message.first("MSA").field(3).whole(),
                err.field(8).whole(),
                err.field(7).whole(),
                err.field(3).text(2),
                err.field(1).text(4, 2));
    }

    private String reason() {
        String reason = (code() + " " + errorCode()).strip() + (text().isEmpty() ? "" : ": " + text());
        return reason.length() > MAX_TEXT ? reason.substring(0, MAX_TEXT) + "..." : reason;
    }

    private static String firstOf(String... texts) {
        return Arrays.stream(texts).filter(text -> !text.isEmpty()).findFirst().orElse("");
    }
}
