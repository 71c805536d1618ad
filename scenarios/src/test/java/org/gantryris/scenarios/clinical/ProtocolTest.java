package org.gantryris.scenarios.clinical;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.gantryris.access.Role;
import org.gantryris.clinical.Protocolling;
import org.gantryris.common.Change;
import org.gantryris.common.Detail;
import org.gantryris.correction.CodeChanges;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.order.StepStatus;
import org.gantryris.scenarios.Exam;
import org.junit.jupiter.api.Test;

class ProtocolTest extends ClinicalScenario {
    private final Protocolling protocolling = bean(Protocolling.class);
    private final Exam exam = Exam.of("Abel^Ann").placeOn(this, 4, "CTP");

    private DataSet onScanner() {
        return device("CT1")
                .worklist(
                        "AccessionNumber=" + exam.accession(),
                        STEP + "CommentsOnTheScheduledProcedureStep",
                        STEP + "ScheduledProtocolCodeSequence")
                .only()
                .getItem(Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE);
    }

    @Test
    void theProtocolReachesTheScannerAndCanBeTakenBack() {
        assertThat(protocolling.open(ALL)).hasSize(1);
        assertRefused("not-ready", () -> perform(exam, StepStatus.STARTED));
        assertRefused("not-permitted", () -> by(Role.TECHNOLOGIST, () -> protocolling.accept(key(exam), null, "")));

        by(Role.RADIOLOGIST, () -> protocolling.accept(key(exam), null, "L3: Liver, three phases"));

        assertThat(protocolling.open(ALL)).isEmpty();
        assertThat(missing(exam)).isEmpty();
        assertThat(onScanner().getString(Tag.COMMENTS_ON_THE_SCHEDULED_PROCEDURE_STEP, ""))
                .contains("Liver, three phases");
        assertThat(onScanner().getItem(Tag.SCHEDULED_PROTOCOL_CODE_SEQUENCE).getString(Tag.CODE_VALUE, ""))
                .isEqualTo("L3");

        protocolling.takeBack(key(exam));

        assertThat(protocolling.open(ALL)).hasSize(1);
        assertThat(step(exam).details().list(Detail.PROTOCOLS)).isEmpty();
    }

    @Test
    void aStatOrderIsListedFirstAndNeverWaits() {
        Exam urgent = Exam.of("Boyd^Bob").placeOn(this, 4, "CTP", 5, "S");

        assertThat(protocolling.open(ALL))
                .extracting(step -> step.procedure().id())
                .containsExactly(key(urgent), key(exam));
        perform(urgent, StepStatus.STARTED);
        assertThat(exceptions()).isEmpty();
        assertRefused("too-late-to-protocol", () -> protocolling.accept(key(urgent), null, ""));
    }

    @Test
    void aDecisionOnAnOrderThatHasChangedSinceIsRefused() {
        long seen = step(exam).version();
        clock.advance(Duration.ofMinutes(1));
        accepted(exam.order("XO", 4, "CTP", 13, "Now a kidney stone"));

        assertRefused("stale", () -> protocolling.accept(key(exam), seen, ""));
    }

    @Test
    void aProtocolSurvivesAResentOrderButNotAnotherProcedure() {
        protocolling.accept(key(exam), null, "Low dose");
        accepted(exam.order("XO", 4, "CTP"));
        assertThat(step(exam).details().text(Detail.PROTOCOL_DECISION)).isEqualTo("Low dose");

        by(
                Role.RADIOLOGIST,
                () -> bean(CodeChanges.class).changeAtProtocolling(key(exam), "CTHEAD", Change.keep(), "Better"));

        assertThat(step(exam).details().text(Detail.PROTOCOL_DECISION)).isEmpty();
    }

    @Test
    void aQuestionIsAnExceptionUntilTheDeskHasTheAnswer() {
        protocolling.ask(key(exam), "Operated on?");
        protocolling.ask(key(exam), "Operated on?");
        assertThat(protocolling.questions(List.of(step(exam)))).containsExactly(Map.entry(key(exam), "Operated on?"));

        by(Role.SCHEDULER, () -> protocolling.answer(key(exam), "In May"));

        assertThat(exceptions()).isEmpty();
        assertThat(step(exam).procedure().details().list(Detail.ANSWERS)).containsExactly("Operated on?: In May");
        assertRefused("no-question", () -> protocolling.answer(key(exam), "In May"));
    }

    @Test
    void aRejectionCancelsAndTellsTheHospitalAndTheDesk() {
        by(Role.RADIOLOGIST, () -> protocolling.reject(key(exam), "Ultrasound will do"));

        assertThat(status(exam)).isEqualTo("CANCELLED");
        assertThat(queued()).last().asString().contains("ORC|OC|");
        assertThat(kinds()).containsExactly(ExceptionCase.Kind.REJECTED_ORDER);
    }
}
