package org.gantryris.scenarios;

import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** HL7 text as a hospital's systems write it. */
public final class Messages {
    public static final ZoneId ZONE = ZoneId.of("Europe/Berlin");

    private static final AtomicLong SERIAL = new AtomicLong(1000);

    private Messages() {}

    /** Gantry as a sender sees it, with or without a wire between them. */
    public interface Ris {
        /** Sends a message that must be accepted. */
        void take(String message);
    }

    /** An identifier that no other test has. */
    public static String unique(String prefix) {
        return prefix + SERIAL.incrementAndGet();
    }

    public static String stamp(ZonedDateTime time) {
        return DateTimeFormatter.ofPattern("uuuuMMddHHmmss").format(time.withZoneSameInstant(ZONE));
    }

    /** A segment from field numbers and values. */
    public static String segment(String name, Object... numbersAndValues) {
        List<String> fields = new ArrayList<>(List.of(name));
        for (int i = 0; i < numbersAndValues.length; i += 2) {
            int number = (Integer) numbersAndValues[i];
            while (fields.size() <= number) {
                fields.add("");
            }
            fields.set(number, numbersAndValues[i + 1].toString());
        }
        return String.join("|", fields);
    }

    /** From the application HIS, in version 2.5.1, under a new control ID. */
    public static String message(String type, String... segments) {
        return "MSH|^~\\&|HIS|MAIN|GANTRY|RAD|20300101120000||" + type + "|" + unique("M") + "|P|2.5.1\r"
                + String.join("\r", segments) + "\r";
    }

    public static String pid(String id, String name, String born) {
        return segment("PID", 1, 1, 3, id, 5, name, 7, born, 8, "F");
    }
}
