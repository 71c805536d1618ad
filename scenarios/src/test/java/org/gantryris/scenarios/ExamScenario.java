package org.gantryris.scenarios;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.gantryris.common.Refusal;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.inbox.MessageLog;
import org.gantryris.order.StepActions;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.performed.PerformedView;
import org.gantryris.performed.PerformedViews;
import org.gantryris.report.Drafts;
import org.gantryris.report.Findings;

/** What tests do with an {@link Exam}, and how they look at it. */
public abstract class ExamScenario extends Scenario implements Messages.Ris {
    /** Leads the keys of a worklist query that are about the step. */
    protected static final String STEP = "ScheduledProcedureStepSequence.";

    @Override
    public final void take(String message) {
        accepted(message);
    }

    protected final Device device(String aeTitle) {
        return new Device(this, aeTitle);
    }

    protected final DataSet begun(Exam exam, DataSet... steps) {
        return exam.begun(clock.instant(), steps);
    }

    protected final DataSet ended(String status, int images) {
        return Exam.ended(clock.instant(), status, images);
    }

    /** The first one. */
    protected final StepView step(Exam exam) {
        return steps(exam.accession()).get(0);
    }

    /** That of the procedure. */
    protected final long key(Exam exam) {
        return step(exam).procedure().id();
    }

    protected final String status(Exam exam) {
        return step(exam).procedure().status().name();
    }

    protected final List<String> stepStatuses(Exam exam) {
        return steps(exam.accession()).stream()
                .map(step -> step.status().name())
                .toList();
    }

    /** The first step of each of the patient's procedures, the newest first. */
    protected final List<StepView> ofPatient(String patientId) {
        return bean(StepViews.class).procedures(new StepViews.Filter(null, null, patientId, null), ALL).stream()
                .map(steps -> steps.get(0))
                .toList();
    }

    protected final List<PerformedView> performed(Exam exam) {
        return bean(PerformedViews.class)
                .list(new PerformedViews.Filter(null, null, exam.accession(), null, null, null), ALL);
    }

    /** The open ones of a kind about one subject. */
    protected final List<ExceptionCase> exceptions(ExceptionCase.Kind kind, long subjectId) {
        return exceptions().stream()
                .filter(each -> each.kind() == kind && each.subjectId() == subjectId)
                .toList();
    }

    /** What the log has of a message that was sent. */
    protected final MessageLog.Entry logged(String message) {
        return bean(MessageLog.class)
                .search(
                        new MessageLog.Filter(null, message.split("\\|")[9], null, null, null, null, null, null, null),
                        ALL)
                .get(0);
    }

    /** Records by hand that the first step has got so far. */
    protected final void perform(Exam exam, StepStatus reached) {
        bean(StepActions.class).perform(step(exam).id(), null, reached, "");
    }

    /** Returns the draft's revision. */
    protected final long draft(Exam exam, String text) {
        return bean(Drafts.class).save(key(exam), 0, text);
    }

    protected final Exam sign(Exam exam, Findings.Status status, String text) {
        bean(Drafts.class).sign(key(exam), draft(exam, text), status);
        return exam;
    }

    /** A time of the site's, such as 2040-03-04T09:10. */
    protected static Instant local(String time) {
        return LocalDateTime.parse(time).atZone(ZONE).toInstant();
    }

    /** Returns the message of the refusal, which must have this reason. */
    protected static String refused(Refusal.Reason reason, ThrowingCallable command) {
        Refusal refusal = catchThrowableOfType(Refusal.class, command);
        assertThat(refusal).as("a refusal").isNotNull();
        assertThat(refusal.reason()).as(refusal.getMessage()).isEqualTo(reason);
        return refusal.getMessage();
    }
}
