package org.gantryris.clinical;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Mentions;
import org.gantryris.common.PlainJson;
import org.gantryris.site.ScreeningForm;
import org.gantryris.store.Row;

/**
 * One filled form.
 *
 * @param clearance why the exam may go ahead despite what was found; empty if nobody has said so
 * @param egfr the one on record at that time, or empty
 */
public record Screening(
        long id,
        long patientId,
        long procedureId,
        String form,
        Map<String, Answer> answers,
        String clearance,
        String egfr,
        String recordedBy,
        Instant recordedAt)
        implements AboutPatients {
    public enum Answer {
        NO,
        YES,
        UNKNOWN
    }

    /** Answers to other questions than the form has now do not hold. */
    public boolean holds(ScreeningForm asked, Instant now) {
        return recordedAt.plus(Duration.ofDays(asked.validDays())).isAfter(now)
                && answers.keySet().containsAll(asked.questions());
    }

    /** The questions that were not answered with no. */
    public List<String> findings() {
        return answers.entrySet().stream()
                .filter(answer -> answer.getValue() != Answer.NO)
                .map(answer -> answer.getKey() + " " + (answer.getValue() == Answer.YES ? "Yes" : "Unknown"))
                .toList();
    }

    static Screening read(Row row) throws SQLException {
        Map<String, Answer> answers = new LinkedHashMap<>();
        PlainJson.readObject(row.text("answers"))
                .forEach((question, answer) -> answers.put(question, Answer.valueOf(answer.toString())));
        return new Screening(
                row.number("id"),
                row.number("patient_id"),
                row.number("procedure_id"),
                row.text("form"),
                answers,
                row.text("clearance"),
                row.text("egfr"),
                row.text("recorded_by"),
                row.instant("recorded_at"));
    }

    @Override
    public void mention(Mentions mentions) {
        mentions.patient(patientId);
    }
}
