package org.gantryris.scenarios.corrections;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import org.gantryris.access.Role;
import org.gantryris.common.ValueChange;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.history.Event;
import org.gantryris.inbox.Replay;
import org.gantryris.order.StepState;
import org.gantryris.report.Findings;
import org.gantryris.report.ReportVersion;
import org.gantryris.report.ReportViews;
import org.gantryris.report.Reports;
import org.gantryris.site.file.Section;
import org.junit.jupiter.api.Test;

class WithdrawalTest extends Mistakes {
    private final long exam = order(ANN, "A1").procedure().id();
    private final Reports reports = bean(Reports.class);
    private final ReportViews views = bean(ReportViews.class);

    @Test
    void aWithdrawnReportIsServedToNobodyAndStaysInTheHistory() {
        complete(start("A1"));
        accepted(oru(ANN, "A1", "F", "Tumour."));
        String uid = views.versions(exam).get(0).uid();
        deliver();

        assertRefused("not-permitted", () -> by(Role.TECHNOLOGIST, () -> reports.withdraw(exam, WHY)));
        by(Role.RADIOLOGIST, () -> reports.withdraw(exam, WHY));

        assertThat(served("ANN")).isEmpty();
        assertThat(views.standingByUid(uid)).isEmpty();
        assertThat(views.ofPatient(patient("ANN"), ALL)).isEmpty();
        assertThat(views.versions(exam))
                .extracting(ReportVersion::status, version -> version.findings().text())
                .containsExactly(tuple(Findings.Status.WITHDRAWN, ""), tuple(Findings.Status.APPROVED, "Tumour."));
        assertThat(views.toRead(null, ALL))
                .extracting(ReportViews.Reading::preliminary)
                .containsExactly(false);
        assertThat(onWorklist()).isEmpty();
        assertThat(entry("A1", Event.REPORT_WITHDRAWN).changes())
                .contains(new ValueChange("status", "REPORTED", "COMPLETED"));
        assertThat(heard("HIS")).containsExactly("ORU RE W ANN");
        assertThat(new String(queued("HIS").get(0), UTF_8))
                .contains("withdrawn", WHY)
                .doesNotContain("Tumour");
        assertThat(heard("STORE")).containsExactly("ORU RE W ANN");
        assertThat(pacsHeard()).containsExactly("INTERPRETATION_DELETED ANN", "STUDY_UPDATED COMPLETED ANN");
        assertThat(exceptions()).isEmpty();
        assertRefused("no-report-stands", () -> reports.withdraw(exam, WHY));
    }

    @Test
    void theNextReportBeginsAnewAndMayBePreliminary() {
        accepted(oru(ANN, "A1", "F", "Tumour."));
        reports.withdraw(exam, WHY);
        deliver();
        accepted(oru(ANN, "A1", "P", "Probably normal."));
        accepted(oru(ANN, "A1", "F", "Normal."));
        assertThat(served("ANN")).containsExactly("Normal.");
        assertThat(heard("HIS")).containsExactly("ORU RE P ANN", "ORU RE F ANN");
        assertThat(pacsHeard()).startsWith("INTERPRETATION_CREATED ANN");
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void theWithdrawnWordsSentAgainAreHeldAndCanBeLinkedToTheRightExam() {
        complete(start("A1"));
        long bobs = order(BOB, "B1").procedure().id();
        accepted(oru(ANN, "A1", "F", "Tumour."));
        reports.withdraw(exam, WHY);

        assertThat(send(oru(ANN, "A1", "F", "Tumour."))).contains("MSA|AE|", "withdrawn");

        assertThat(served("ANN")).isEmpty();
        ExceptionCase held = exceptions().get(0);
        assertThat(held.procedures()).containsExactly(exam);
        bean(Replay.class).link(held.subjectId(), List.of(bobs));
        assertThat(served("BOB")).containsExactly("Tumour.");
    }

    @Test
    void anApprovedReportCompletesTheOpenStepAndAPreliminaryOneDoesNot() {
        accepted(oru(ANN, "A1", "P", "Probably normal."));
        assertThat(onWorklist()).containsExactly("A1 ANN");
        accepted(oru(ANN, "A1", "F", "Normal."));
        assertThat(onWorklist()).isEmpty();
        assertThat(step("A1").state()).isEqualTo(StepState.COMPLETED);
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void anExamThatOnlyTheWithdrawnReportCompletedIsAnExceptionUntilItIsReopened() {
        accepted(oru(ANN, "A1", "F", "Tumour."));
        reports.withdraw(exam, WHY);
        assertThat(kinds()).containsExactly(ExceptionCase.Kind.UNCONFIRMED_COMPLETION);
        reopenings.reopen(step("A1").id(), null, WHY);
        assertThat(onWorklist()).containsExactly("A1 ANN");
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void aDestinationThatNeverHadTheReportHearsOfNoWithdrawal() {
        accepted(oru(ANN, "A1", "F", "Tumour."));
        setUp(Section.HL7_DESTINATIONS, "{'name': 'NEW', 'role': 'his', 'host': '127.0.0.1', 'port': 1}");
        reports.withdraw(exam, WHY);
        assertThat(heard("NEW")).noneMatch(message -> message.startsWith("ORU"));
    }
}
