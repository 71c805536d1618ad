package org.gantryris.server.system.hl7;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import org.gantryris.server.system.Exam;
import org.gantryris.server.system.Hospital;

/** Reports as a reporting system writes them. */
final class Oru {
    static final String PDF = "%PDF-1.4 a fictitious report";

    private Oru() {}

    static String of(Exam exam, String status, String... observations) {
        return Hospital.message("ORU^R01", exam.pid(), obr(exam, status), String.join("\r", observations));
    }

    static String obr(Exam exam, String status) {
        return Hospital.segment(
                "OBR", 1, 1, 18, exam.accession(), 22, "20260102103000", 25, status, 32, "7&Reader&Rita");
    }

    static String text(String text) {
        return "OBX|1|FT|GDT||" + text;
    }

    static String attachment(String content) {
        return "OBX|9|ED|PDF||^Application^PDF^Base64^" + Base64.getEncoder().encodeToString(content.getBytes(UTF_8));
    }
}
