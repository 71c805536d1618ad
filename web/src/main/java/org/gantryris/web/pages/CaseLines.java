package org.gantryris.web.pages;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.gantryris.common.Page;
import org.gantryris.common.PersonNames;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.PatientViews;
import org.gantryris.performed.PerformedSummaries;
import org.gantryris.web.faces.Comparison;
import org.gantryris.web.faces.Show;

/** Open exceptions as the pages list them, wherever they show. */
@Named
@RequestScoped
public class CaseLines {
    private static final Page SHOWN_ON_A_RECORD = Page.first(20);

    private static final Pattern TECHNICAL = Pattern.compile(
            "(^|(?<=[.;] ))[A-Z][A-Z0-9]{2}(-[\\d.]+)?: |Held as an exception\\. | \\([A-Z][A-Z0-9]{2}-[\\d.]+\\)| \\(?\\d+(\\.\\d+){2,}(?<=[\\d.]{12})\\)?");

    @Inject
    private Show show;

    @Inject
    private ExceptionCases cases;

    @Inject
    private PerformedSummaries summaries;

    @Inject
    private StepViews steps;

    @Inject
    private PatientViews patients;

    @Inject
    private CaseIdentities identities;

    private final Map<ExceptionCases.Filter, List<Line>> read = new HashMap<>();
    private final Map<Long, List<Comparison>> compared = new HashMap<>();

    /** With the command that resolves it, and that command's target. */
    public record Line(ExceptionCase exception, String about, String command, String label, long target) {
        /** Without UIDs and the names of HL7 fields, which mean nothing to those who decide. */
        public String reason() {
            return TECHNICAL
                    .matcher(exception.reason().replaceAll("(?<!the )\\bstudy \\d+\\.[\\d.]*\\d", "its study"))
                    .replaceAll("")
                    .strip();
        }

        public boolean hasTechnicalDetail() {
            return !reason().equals(exception.reason());
        }
    }

    public List<Comparison> identities(ExceptionCase open) {
        return compared.computeIfAbsent(
                open.id(), id -> identities.of(open).stream().toList());
    }

    public List<Line> ofExam(long procedureId) {
        return of(new ExceptionCases.Filter(procedureId, null, null));
    }

    public List<Line> ofPatient(long patientId) {
        return of(new ExceptionCases.Filter(null, patientId, null));
    }

    private List<Line> of(ExceptionCases.Filter filter) {
        return read.computeIfAbsent(filter, key -> lines(cases.open(key, SHOWN_ON_A_RECORD)));
    }

    List<Line> lines(List<ExceptionCase> open) {
        List<Long> performed = open.stream()
                .filter(each -> each.kind().subject() == ExceptionCase.Subject.PERFORMED_STEP)
                .map(ExceptionCase::subjectId)
                .toList();
        Map<Long, PerformedSummaries.Summary> exams = performed.isEmpty() ? Map.of() : summaries.of(performed);
        return open.stream().map(each -> line(each, exams)).toList();
    }

    private Line line(ExceptionCase open, Map<Long, PerformedSummaries.Summary> exams) {
        long id = open.subjectId();
        return switch (open.kind().subject()) {
            case PERFORMED_STEP -> {
                String about = about(requireNonNull(exams.get(id)));
                yield switch (open.kind()) {
                    case LEFT_OPEN -> new Line(open, about, "close-mpps", "Close…", id);
                    case TWO_DEVICES, OTHER_MODALITY, NO_IMAGES, IMPOSSIBLE_CLOCK ->
                        new Line(
                                open,
                                about,
                                "open-exam",
                                "Check",
                                open.procedures().get(0));
                    default -> new Line(open, about, "link", "Link…", id);
                };
            }
            case STUDY -> new Line(open, "A study in the archive", "link-study", "Link…", id);
            case DOSE -> new Line(open, "A dose report", "link-dose", "Link…", id);
            case STEP -> new Line(open, about(steps.step(id)), "step", "Resolve…", id);
            case PROCEDURE -> {
                StepView first = steps.procedure(id).get(0);
                yield switch (open.kind()) {
                    case ORDERED_WHILE_MERGED -> new Line(open, about(first), "assign", "Assign…", open.id());
                    case PROTOCOL_QUESTION -> new Line(open, about(first), "answer-question", "Answer…", id);
                    case STARTED_UNPREPARED, DOSE_AFTER_CANCEL ->
                        new Line(open, about(first), "open-exam", "Check", id);
                    case REJECTED_ORDER, UNDELIVERED_REPORT ->
                        new Line(open, about(first) + " · Referrer: " + show.referrer(first), "open-exam", "Check", id);
                    default -> new Line(open, about(first), "step", "Resolve…", first.id());
                };
            }
            case PATIENT ->
                open.kind() == ExceptionCase.Kind.MERGE_IN_DOUBT
                        ? new Line(open, show.person(patients.get(id)), "settle-merge", "Decide…", open.id())
                        : new Line(open, show.person(patients.get(id)), "compare", "Check…", open.id());
            case MESSAGE ->
                switch (open.kind()) {
                    case UNMATCHED_REPORT ->
                        new Line(open, "Report in message " + id, "link-report", "Link…", open.id());
                    case REFUSED_MESSAGES ->
                        new Line(
                                open,
                                open.messages() + (open.messages() == 1 ? " message" : " messages, the first of them"),
                                "show-refused",
                                "Show",
                                open.id());
                    default -> new Line(open, "Message " + id, "decide", "Decide…", open.id());
                };
        };
    }

    private String about(StepView step) {
        return show.person(step.patient()) + " · " + step.description()
                + (step.start() == null ? "" : " · " + show.when(step.start()));
    }

    private String about(PerformedSummaries.Summary exam) {
        return "%s, ID %s · %s · %s"
                .formatted(
                        PersonNames.display(exam.patientName()),
                        exam.patientId(),
                        show.getSite().stationName(exam.station()),
                        show.when(exam.start()));
    }
}
