package org.gantryris.order;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.FetchType;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Change;
import org.gantryris.common.Code;
import org.gantryris.common.Described;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Refusal;
import org.gantryris.site.Site;
import org.jspecify.annotations.Nullable;

/** One exam: a study in the archive, and the subject of one report. */
@Entity
public class RequestedProcedure extends Described {
    private static final Pattern ABOUT_THE_SIDE = Pattern.compile("(?i)\\b(side|laterality)\\b(?! effect)");

    @ManyToOne(fetch = FetchType.LAZY)
    private ImagingOrder order;

    private String accessionNumber;
    private String procedureId;
    private String studyUid;
    private String code = "";
    private String codeScheme = "";
    private String description = "";

    @Enumerated(EnumType.STRING)
    private @Nullable Side side;

    // What the placer has asked for since the exam began, if that differs from what is performed.
    private @Nullable String orderedCode;
    private @Nullable String orderedScheme;
    private @Nullable String orderedDescription;

    @Enumerated(EnumType.STRING)
    private @Nullable Side orderedSide;

    @Enumerated(EnumType.STRING)
    private @Nullable Priority priority;

    @Enumerated(EnumType.STRING)
    private ProcedureStatus status = ProcedureStatus.SCHEDULED;

    @OneToMany(mappedBy = "procedure", cascade = jakarta.persistence.CascadeType.PERSIST)
    @OrderBy("position")
    private List<ScheduledStep> steps = new ArrayList<>();

    protected RequestedProcedure() {}

    RequestedProcedure(ImagingOrder order, String accessionNumber, String procedureId, String studyUid) {
        this.order = order;
        this.accessionNumber = accessionNumber;
        this.procedureId = procedureId;
        this.studyUid = studyUid;
    }

    /** The identifiers never change: devices and archives may hold them already. Once it has begun, a new label is only noted. */
    void update(ProcedureRequest request, Site site) {
        amend(request.priority(), withEarlierAnswers(request));
        ProcedureLabel ordered = requireNonNullElse(orderedAs(), label());
        boolean changedBack = !ordered.code().value().equals(code) && ProcedureMatching.hasCode(this, request);
        ProcedureLabel wanted = (changedBack ? label() : ordered).after(request, site);
        if (hasBegun() && !code.isEmpty()) {
            orderAs(wanted.equals(label()) ? null : wanted);
        } else {
            relabel(wanted);
        }
    }

    /** A change repeats only the questions that it answers anew. A new side, wherever it stands, outdates the answer about the side. */
    private Details withEarlierAnswers(ProcedureRequest request) {
        List<String> answers = request.details().list(Detail.ANSWERS);
        Set<String> asked = answers.stream().map(RequestedProcedure::question).collect(Collectors.toSet());
        boolean newSide = request.side().applyTo(side) != side;
        Stream<String> kept = details().list(Detail.ANSWERS).stream()
                .filter(answer -> answers.contains(answer) || !asked.contains(question(answer)))
                .filter(answer ->
                        !(newSide && ABOUT_THE_SIDE.matcher(question(answer)).find()));
        return request.details().toBuilder()
                .list(Detail.ANSWERS, Stream.concat(kept, answers.stream()).toList())
                .build();
    }

    private static String question(String answer) {
        return answer.split(": ", 2)[0];
    }

    /** So that a cancel finds it by whatever the placer has called it, also where Gantry has kept its own. */
    void rememberNames(ProcedureRequest request) {
        remember(Detail.NAMES_AS_SENT, request.names());
    }

    /** So that what is later said about that document is not taken for the whole report. */
    public void rememberAddendum(String documentId) {
        remember(Detail.ADDENDA_AS_SENT, List.of(documentId));
    }

    private void remember(Detail list, List<String> more) {
        describe(
                Details.builder()
                        .list(
                                list,
                                Stream.concat(details().list(list).stream(), more.stream())
                                        .toList())
                        .build(),
                Detail.Owner.PROCEDURE);
    }

    void relabel(ProcedureLabel label) {
        note("code", code, label.code().value());
        note("description", description, label.code().meaning());
        note("side", side, label.side());
        code = label.code().value();
        codeScheme = label.code().scheme();
        description = label.code().meaning();
        side = label.side();
        orderAs(null);
    }

    private void orderAs(@Nullable ProcedureLabel label) {
        ProcedureLabel before = orderedAs();
        note("ordered as", before == null ? null : before.title(), label == null ? null : label.title());
        orderedCode = label == null ? null : label.code().value();
        orderedScheme = label == null ? null : label.code().scheme();
        orderedDescription = label == null ? null : label.code().meaning();
        orderedSide = label == null ? null : label.side();
    }

    void amend(Change<Priority> newPriority, Details changes) {
        note("priority", priority, newPriority.applyTo(priority));
        priority = newPriority.applyTo(priority);
        describe(changes, Detail.Owner.PROCEDURE);
    }

    void add(ScheduledStep step) {
        steps.add(step);
    }

    /** An approved report says that the exam was done. Returns whether that completed a step. */
    public boolean markReported(Instant now) {
        List<ScheduledStep> open = steps.stream()
                .filter(step -> step.status().isWaiting() || step.status() == StepStatus.STARTED)
                .toList();
        open.forEach(step -> step.completeByReport(now));
        status = ProcedureStatus.REPORTED;
        return !open.isEmpty();
    }

    /** Its report is withdrawn. */
    public void unmarkReported() {
        note("status", status, statusOfSteps());
        status = statusOfSteps();
    }

    void followSteps() {
        if (!isReported()) {
            status = statusOfSteps();
        }
    }

    private ProcedureStatus statusOfSteps() {
        return ProcedureStatus.of(steps.stream().map(ScheduledStep::status).collect(Collectors.toSet()));
    }

    public boolean isReported() {
        return status == ProcedureStatus.REPORTED;
    }

    boolean isDone() {
        return isReported() || status == ProcedureStatus.COMPLETED;
    }

    public boolean hasBegun() {
        return isReported() || steps.stream().anyMatch(step -> step.status().hasBegun());
    }

    /** So that an exam is not done twice. */
    public void requireUnreported() {
        if (isReported()) {
            throw Refusal.conflict(
                    "exam-reported",
                    "The exam has an approved report; order a new exam, or withdraw the report if it is wrong");
        }
    }

    /** What is performed, or is to be. */
    public ProcedureLabel label() {
        return new ProcedureLabel(code(), side);
    }

    /** Null unless the order has changed since the exam began. */
    public @Nullable ProcedureLabel orderedAs() {
        return orderedCode == null
                ? null
                : new ProcedureLabel(
                        new Code(orderedCode, requireNonNull(orderedScheme), requireNonNull(orderedDescription)),
                        orderedSide);
    }

    public ImagingOrder order() {
        return order;
    }

    public String accessionNumber() {
        return accessionNumber;
    }

    public String procedureId() {
        return procedureId;
    }

    public String studyUid() {
        return studyUid;
    }

    public Code code() {
        return new Code(code, codeScheme, description);
    }

    public @Nullable Priority priority() {
        return priority;
    }

    public ProcedureStatus status() {
        return status;
    }

    public List<ScheduledStep> steps() {
        return List.copyOf(steps);
    }
}
