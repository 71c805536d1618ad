package org.gantryris.scenarios;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;

/** Reports as a reporting system writes them. */
public final class Oru {
    public static final String PDF = "%PDF-1.4 a fictitious report";

    private Oru() {}

    public static String of(Exam exam, String status, String... observations) {
        return Messages.message("ORU^R01", exam.pid(), obr(exam, status), String.join("\r", observations));
    }

    public static String obr(Exam exam, String status) {
        return Messages.segment(
                "OBR", 1, 1, 18, exam.accession(), 22, "20260102103000", 25, status, 32, "7&Reader&Rita");
    }

    public static String text(String text) {
        return "OBX|1|FT|GDT||" + text;
    }

    public static String attachment(String content) {
        return "OBX|9|ED|PDF||^Application^PDF^Base64^" + Base64.getEncoder().encodeToString(content.getBytes(UTF_8));
    }
}
