package org.gantryris.scenarios.corrections;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.gantryris.access.Role;
import org.gantryris.archive.ImageViews;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.inbox.MessageLog;
import org.gantryris.outbox.Queues;
import org.gantryris.outbox.Recipient;
import org.gantryris.performed.PerformedSteps;
import org.gantryris.performed.PerformedView;
import org.gantryris.report.Drafts;
import org.gantryris.report.ReportViews;
import org.gantryris.store.Fragment;
import org.gantryris.worklist.QueryLog;
import org.junit.jupiter.api.Test;

class AuditedReadsTest extends Mistakes {
    /** The patient IDs of the records that one request of an administrator leaves. */
    private List<String> recordedFor(Callable<?> read) {
        long before = sql.number("select max(id) from audit");
        // A list that is asked for again soon records nobody a second time.
        clock.advance(Duration.ofHours(1));
        as(user(Role.ADMINISTRATOR), read);
        return sql.list(
                Fragment.of(
                        "select distinct p.patient_id from audit a join patient p on p.id = any(a.patients) where a.id > ?",
                        before),
                row -> row.text("patient_id"));
    }

    @Test
    void everyKindOfReadNamesItsPatient() {
        long exam = order(ANN, "A1").procedure().id();
        PerformedView scan = discontinue(start("A1"), "110501");
        bean(Drafts.class).save(exam, 0, "Normal.");
        bean(QueryLog.class).record("CT1", "ANN", "PatientID=ANN", new byte[0], 1, "");

        Map.<String, Callable<?>>of(
                        "exceptions", () -> bean(ExceptionCases.class).worstFirst(ALL),
                        "a draft", () -> bean(ReportViews.class).draft(exam),
                        "a queue", () -> bean(Queues.class).messages(new Recipient("HL7", "STORE"), ALL),
                        "stored images", () -> bean(ImageViews.class).of(exam),
                        "a device's queries", () -> bean(QueryLog.class).recent("CT1"),
                        "a performed step's data set",
                                () -> bean(PerformedSteps.class).dataSet(scan.uid()),
                        "the message log",
                                () -> bean(MessageLog.class).text(sql.number("select max(id) from inbound_message")))
                .forEach((what, read) -> assertThat(recordedFor(read)).as(what).containsExactly("ANN"));
    }
}
