package org.gantryris.scenarios.clinical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.gantryris.access.Role;
import org.gantryris.common.Page;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.figures.Figure;
import org.gantryris.figures.Figures;
import org.gantryris.inbox.Replay;
import org.gantryris.order.StepStatus;
import org.gantryris.outbox.Queues;
import org.gantryris.outbox.Recipient;
import org.gantryris.report.CriticalResults;
import org.gantryris.report.Deliveries;
import org.gantryris.report.Drafts;
import org.gantryris.report.Findings;
import org.gantryris.report.FollowUps;
import org.gantryris.report.ReportViews;
import org.gantryris.report.Reports;
import org.gantryris.report.Signing;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.Oru;
import org.junit.jupiter.api.Test;

class ResultsTest extends ClinicalScenario {
    private final CriticalResults critical = bean(CriticalResults.class);
    private final FollowUps followUps = bean(FollowUps.class);
    private final Deliveries deliveries = bean(Deliveries.class);
    private final Exam exam = completed("Abel^Ann");
    private final long id = key(exam);

    private void approve(Signing signing) {
        bean(Drafts.class).sign(id, draft(exam, "Large pulmonary embolism."), Findings.Status.APPROVED, signing);
    }

    private List<Deliveries.State> states() {
        return deliveries.of(id).stream().map(Deliveries.Delivery::state).toList();
    }

    @Test
    void aCriticalResultGoesOutFlaggedAndStaysUntilSomebodyIsTold() {
        approve(new Signing(true, "", null));
        assertThat(queued()).anyMatch(message -> message.matches("(?s).*\rOBX(\\|[^|\r]*){7}\\|AA.*"));
        long result = critical.open(ALL).get(0).id();
        clock.advance(Duration.ofMinutes(12));
        assertRefused("recipient-missing", () -> critical.acknowledge(result, " ", null));
        assertRefused(
                "invalid-time-told",
                () -> critical.acknowledge(result, "Ward 3", clock.instant().plusSeconds(600)));

        by(Role.RADIOLOGIST, () -> critical.acknowledge(result, "Ward 3", null));
        critical.acknowledge(result, "Ward 3", null);

        assertThat(critical.open(ALL)).isEmpty();
        assertThat(critical.get(result).toldBy()).isEqualTo("radiologist");
        assertRefused("already-told", () -> critical.acknowledge(result, "Ward 4", null));
        LocalDate today = site().day(clock.instant());
        assertThat(bean(Figures.class)
                        .of(Figure.Kind.ACKNOWLEDGEMENT, today, today, "")
                        .lines()
                        .get(0)
                        .values()
                        .get(0))
                .isEqualByComparingTo("12");

        critical.reopen(result, "Wrong row");
        assertThat(critical.open(ALL)).hasSize(1);
    }

    @Test
    void aDictationSystemFlagsItOnceHoweverOftenItSends() {
        accepted(Oru.of(exam, "F", Oru.text("A bleed.") + "|||AA"));
        critical.acknowledge(critical.open(ALL).get(0).id(), "Ward 3", null);

        accepted(Oru.of(exam, "F", Oru.text("A bleed.") + "|||AA"));

        assertThat(critical.open(ALL)).isEmpty();
    }

    @Test
    void whoeverWasToldMustHearOfTheWithdrawal() {
        approve(new Signing(true, "", new FollowUps.Advice("", LocalDate.of(2031, 9, 1), "")));
        critical.acknowledge(critical.open(ALL).get(0).id(), "Ward 3", null);

        bean(Reports.class).withdraw(id, "Another patient's");

        assertThat(critical.open(ALL))
                .extracting(CriticalResults.CriticalResult::note)
                .containsExactly("The report is withdrawn: Another patient's");
        assertThat(followUps.open(ALL)).isEmpty();
    }

    @Test
    void aReportBehindARefusedMessageIsAnExceptionUntilItArrives() {
        sql.update("update outbox set refusal = 'Unknown patient'");
        approve(Signing.PLAIN);
        deliveries.flag();
        assertThat(deliveries.of(id))
                .extracting(Deliveries.Delivery::state, Deliveries.Delivery::reason)
                .containsExactly(tuple(Deliveries.State.WAITING, "An earlier message about the patient was refused"));
        assertThat(kinds()).containsExactly(ExceptionCase.Kind.UNDELIVERED_REPORT);

        sql.update("delete from outbox");
        deliveries.flag();

        assertThat(states()).containsExactly(Deliveries.State.DELIVERED);
        assertThat(exceptions()).isEmpty();
    }

    @Test
    void aLateReportIsFlaggedAndASkippedOneIsNotDelivered() {
        approve(Signing.PLAIN);
        deliveries.flag();
        assertThat(exceptions()).isEmpty();
        clock.advance(Duration.ofMinutes(16));
        deliveries.flag();

        bean(Queues.class).skipAll(new Recipient("HL7", "HIS"));
        deliveries.flag();

        assertThat(states()).containsExactly(Deliveries.State.SKIPPED);
        assertThat(kinds()).containsExactly(ExceptionCase.Kind.UNDELIVERED_REPORT);
    }

    @Test
    void aFollowUpIsMetByAnOrderNearItsTimeAndReturnsIfThatIsCancelled() {
        approve(new Signing(false, "", new FollowUps.Advice("", LocalDate.of(2031, 9, 1), "Nodule")));
        clock.advance(Duration.ofDays(2));
        perform(exam.another().placeOn(this), StepStatus.COMPLETED);
        assertThat(followUps.open(ALL)).as("after an exam for another reason").hasSize(1);

        clock.advance(Duration.ofDays(170));
        Exam wanted = exam.another().placeOn(this);
        assertThat(followUps.open(ALL)).isEmpty();
        accepted(wanted.order("CA"));
        long followUp = followUps.open(ALL).get(0).id();

        followUps.close(followUp, "Done elsewhere");
        assertThat(followUps.open(ALL)).isEmpty();
        followUps.reopen(followUp);
        assertThat(followUps.open(ALL)).hasSize(1);
    }

    @Test
    void aFlagIsNotLostWithWordsThatComeTooLate() {
        accepted(Oru.of(exam, "F", Oru.text("Normal.")));
        accepted(Oru.of(exam, "P", Oru.text("A bleed.") + "|||aa"));
        assertThat(critical.open(ALL))
                .singleElement()
                .extracting(CriticalResults.CriticalResult::note)
                .asString()
                .endsWith("A bleed.");
    }

    @Test
    void aFlaggedReportThatIsHeldSaysSoAndCountsAsUntold() {
        send(Oru.of(
                new Exam("OTHER", "Boyd^Bob", exam.placer(), exam.accession(), exam.studyUid()),
                "F",
                Oru.text("A bleed.") + "|||AA"));
        assertThat(exceptions())
                .singleElement()
                .extracting(ExceptionCase::reason)
                .asString()
                .contains(CriticalResults.MARK);
        assertThat(bean(CriticalResults.class).countOpen()).isOne();

        Instant held = clock.instant();
        clock.advance(Duration.ofMinutes(5));
        approve(new Signing(true, "", null));
        assertThat(critical.untoldSince(held)).isEmpty();
        assertThat(critical.untoldSince(clock.instant().plusSeconds(1)))
                .extracting(CriticalResults.Untold::since)
                .containsExactly(held, clock.instant());
    }

    @Test
    void aFlaggedReportThatIsHeldIsListedHoweverManyOthersCameBefore() {
        send(Oru.of(exam.another(), "F", Oru.text("Normal.")));
        Exam flagged = exam.another();
        send(Oru.of(flagged, "F", Oru.text("A bleed.") + "|||AA"));

        assertThat(exceptions()).hasSize(2);
        assertThat(bean(ExceptionCases.class).openReportsSaying(CriticalResults.MARK, Page.first(1)))
                .singleElement()
                .extracting(ExceptionCase::reason)
                .asString()
                .contains(flagged.accession());
    }

    @Test
    void eachFlaggedReportThatCannotBeReadIsListedAndCountsAsUntold() {
        String impossibleDate = "19700230";
        send(Oru.of(exam, "F", Oru.text("Normal.")).replace(Exam.BORN, impossibleDate));
        String bleed = Oru.of(exam, "F", Oru.text("A bleed.") + "|||AA").replace(Exam.BORN, impossibleDate);
        assertThat(send(bleed)).contains("MSA|AE", "PID-7", CriticalResults.MARK);
        send(bleed);
        send(Oru.of(exam.another(), "F", Oru.text("A clot.") + "|||AA").replace(Exam.BORN, impossibleDate));

        assertThat(exceptions()).hasSize(3);
        assertThat(bean(ExceptionCases.class).openReportsSaying(CriticalResults.MARK, ALL))
                .hasSize(2);
        assertThat(critical.untoldSince(clock.instant().plusSeconds(1))).hasSize(2);
    }

    @Test
    void linkingAFlaggedReportDoesNotRestartItsWait() {
        String report = Oru.of(exam.another(), "F", Oru.text("A bleed.") + "|||AA");
        send(report);
        Instant held = clock.instant();
        clock.advance(Duration.ofMinutes(40));

        bean(Replay.class).link(sql.number("select max(id) from inbound_message"), List.of(id));

        assertThat(critical.open(ALL))
                .extracting(CriticalResults.CriticalResult::openedAt)
                .containsExactly(held);
        assertThat(critical.untoldSince(clock.instant())).hasSize(1);
    }

    @Test
    void anAddendumKeepsTheFlagUntilSomebodyIsTold() {
        approve(new Signing(true, "", null));
        bean(Drafts.class).addAddendum(id, null, "On the left.", Signing.PLAIN);
        assertThat(bean(ReportViews.class).standing(id).orElseThrow().origin().isCritical())
                .isTrue();
    }
}
