package org.gantryris.hl7;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.time.Instant;
import java.time.LocalDateTime;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.gantryris.common.PlainJson;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Message;
import org.gantryris.site.Site;
import org.gantryris.site.file.SiteFile;
import org.gantryris.site.file.Vocabulary;

/** A site, and messages as it reads them. */
public final class Samples {
    public static final Site SITE = site("""
            {'site': {'name': 'Test Imaging', 'timeZone': 'Europe/Berlin', 'patientIdIssuer': 'HOSP'},
             'stations': [{'aeTitle': 'MR1', 'name': 'MR 1', 'modality': 'MR'}],
             'hl7Senders': [
               {'name': 'REPLIES', 'orderReply': 'order-response'},
               {'name': 'CYRILLIC', 'defaultCharacterSet': 'windows-1251'},
               {'name': 'FORCED', 'characterSet': '8859/2', 'acknowledgement': 'original'},
               {'name': 'ENHANCED', 'acknowledgement': 'enhanced'}]}""");

    private Samples() {}

    /** From JSON in which a single quote stands for a double one. */
    public static Site site(String json) {
        return SiteFile.of(PlainJson.readObject(json.replace('\'', '"')), Vocabulary.ANY)
                .site();
    }

    /** From the application HIS, in version 2.5.1, under the control ID M1. */
    public static String text(String type, String... segments) {
        return "MSH|^~\\&|HIS|MAIN|GANTRY|RAD|20300101120000||" + type + "|M1|P|2.5.1\r" + String.join("\r", segments);
    }

    public static Message read(String text) {
        return Message.read(text.getBytes(UTF_8), SITE::hl7Sender);
    }

    public static Message message(String type, String... segments) {
        return read(text(type, segments));
    }

    /** A segment from field numbers, in rising order, and values. */
    public static String segment(String name, Object... numbersAndValues) {
        StringBuilder segment = new StringBuilder(name);
        for (int i = 0, last = 0; i < numbersAndValues.length; i += 2) {
            int number = (Integer) numbersAndValues[i];
            segment.append("|".repeat(number - last)).append(numbersAndValues[i + 1]);
            last = number;
        }
        return segment.toString();
    }

    public static Instant local(String time) {
        return LocalDateTime.parse(time).atZone(SITE.zone()).toInstant();
    }

    /** The code and text of the error that must come, such as "101 PID-3: The patient ID is missing". */
    public static String error(ThrowingCallable work) {
        Hl7Error error = catchThrowableOfType(Hl7Error.class, work);
        assertThat(error).as("an error").isNotNull();
        return error.kind().code() + " " + error.getMessage();
    }
}
