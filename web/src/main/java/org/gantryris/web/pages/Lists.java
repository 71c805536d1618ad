package org.gantryris.web.pages;

import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.gantryris.access.Account;
import org.gantryris.access.Accounts;
import org.gantryris.access.Tokens;
import org.gantryris.audit.AuditLog;
import org.gantryris.common.Page;
import org.gantryris.desk.Attachments;
import org.gantryris.desk.Referrer;
import org.gantryris.desk.Referrers;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.inbox.MessageLog;
import org.gantryris.inbox.Outcome;
import org.gantryris.node.Alert;
import org.gantryris.node.Alerts;
import org.gantryris.order.Patience;
import org.gantryris.order.Selection;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.Duplicates;
import org.gantryris.patient.PatientView;
import org.gantryris.patient.PatientViews;
import org.gantryris.report.ReportViews;
import org.gantryris.schedule.Closure;
import org.gantryris.schedule.Diaries;
import org.gantryris.schedule.Displacements;
import org.gantryris.schedule.Interval;
import org.gantryris.schedule.PatientCalls;
import org.gantryris.schedule.Slots;
import org.gantryris.site.Checklist;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Show;
import org.jspecify.annotations.Nullable;

/** The lists that pages show without arranging them. Each is read once a request, however often a page asks. */
@Named
@RequestScoped
public class Lists {
    @Inject
    private Address address;

    @Inject
    private Slots slots;

    @Inject
    private PatientViews patients;

    @Inject
    private StepViews steps;

    @Inject
    private Diaries diaries;

    @Inject
    private Displacements displacements;

    @Inject
    private PatientCalls calls;

    @Inject
    private Duplicates duplicates;

    @Inject
    private Referrers referrers;

    @Inject
    private Checklist checklist;

    @Inject
    private Attachments attachments;

    @Inject
    private MessageLog messages;

    @Inject
    private ExceptionCases cases;

    @Inject
    private Accounts accounts;

    @Inject
    private Tokens tokens;

    @Inject
    private AuditLog audit;

    @Inject
    private ReportViews reports;

    @Inject
    private Show show;

    @Inject
    private Alerts alerts;

    private final Once once = new Once();

    public List<StepView> getWaiting() {
        return once.read("waiting", () -> slots.waitingBy(address.selection(), address.page()));
    }

    public List<StepView> getMissed() {
        return once.read("missed", () -> slots.missed(address.textOrNull("modality"), address.page()));
    }

    public List<PatientView> getFoundPatients() {
        return once.read("patients", () -> patients.search(address.text("q"), address.page()));
    }

    public List<List<StepView>> getFoundExams() {
        return once.read(
                "exams",
                () -> Stream.of(address.text("q"), address.text("q").toUpperCase(Locale.ROOT))
                        .distinct()
                        .flatMap(accession -> steps
                                .procedures(
                                        new StepViews.Filter(accession, null, null, null),
                                        Page.first(Address.PAGE_SIZE))
                                .stream())
                        .toList());
    }

    public List<Closure> getClosures() {
        return once.read("closures", () -> diaries.closures(Interval.of(Instant.now(), Duration.ofDays(36_500))));
    }

    /** What keeps each such step from its station, by its key. */
    public Map<Long, String> getDisplaced() {
        return once.read("displaced", displacements::reasons);
    }

    public List<StepView> getDisplacedSteps() {
        return once.read("displaced steps", displacements::steps);
    }

    public List<PatientCalls.Call> getCalls() {
        return once.read("calls", () -> calls.list(address.page()));
    }

    public long getOpenCalls() {
        return once.read("open calls", calls::countOpen);
    }

    public List<Duplicates.Pair> getDuplicates() {
        return once.read("duplicates", () -> duplicates.likely(address.page()));
    }

    public List<Referrer> getReferrers() {
        return once.read("referrers", () -> referrers.search(address.text("find"), address.page()));
    }

    public List<Checklist.Item> getChecklist() {
        return once.read("checklist", checklist::items);
    }

    public List<Attachments.Attachment> attachments(long procedureId) {
        return once.read("attachments " + procedureId, () -> attachments.of(procedureId));
    }

    public List<MessageLog.Entry> getMessages() {
        Outcome.Kind outcome = getOutcomes().stream()
                .filter(kind -> kind.name().equals(address.text("outcome")))
                .findFirst()
                .orElse(null);
        return once.read(
                "messages",
                () -> messages.search(
                        new MessageLog.Filter(
                                address.textOrNull("text"),
                                null,
                                address.textOrNull("patientId"),
                                null,
                                null,
                                outcome,
                                null,
                                null,
                                address.text("exception").isEmpty() ? null : address.number("exception")),
                        address.page()));
    }

    public List<Outcome.Kind> getOutcomes() {
        return List.of(Outcome.Kind.values());
    }

    public MessageLog.Entry getMessage() {
        return once.read("message", () -> messages.get(address.number("id")));
    }

    public String getMessageText() {
        return messages.text(address.number("id")).value().replace('\r', '\n');
    }

    public long getOpenExceptions() {
        return once.read("exceptions", cases::count);
    }

    public List<ReportViews.Reading> getToRead() {
        return once.read("to read", () -> reports.toReadBy(address.selection(), address.page()));
    }

    public List<ReportViews.Reading> getDrafts() {
        return once.read("drafts", () -> reports.drafts(Page.first(Address.PAGE_SIZE)));
    }

    public List<Account> getAccounts() {
        return once.read("accounts", accounts::list);
    }

    public List<Tokens.Token> getTokens() {
        return once.read("tokens", tokens::list);
    }

    public List<AuditLog.Entry> getAudit() {
        return once.read("audit", () -> audit.search(auditFilter(), address.page()));
    }

    AuditLog.Filter auditFilter() {
        return new AuditLog.Filter(
                address.text("patient").isEmpty() ? null : address.number("patient"),
                address.textOrNull("patientId"),
                address.textOrNull("user"),
                null,
                startOfDay("from", 0),
                startOfDay("to", 1));
    }

    private @Nullable Instant startOfDay(String parameter, int daysLater) {
        return address.text(parameter).isEmpty()
                ? null
                : address.day(parameter)
                        .plusDays(daysLater)
                        .atStartOfDay(show.getSite().zone())
                        .toInstant();
    }

    public List<Alert> getAlerts() {
        return once.read("alerts", alerts::forUser);
    }

    public List<Selection.Count> getWaitingCounts() {
        return once.read("waiting counts", () -> slots.countWaiting(address.textOrNull("modality")));
    }

    public List<Selection.Count> getReadingCounts() {
        return once.read("reading counts", () -> reports.countToRead(address.textOrNull("modality")));
    }

    public String summary(List<Selection.Count> counts) {
        long overdue = counts.stream().mapToLong(Selection.Count::overdue).sum();
        return counts.stream().mapToLong(Selection.Count::all).sum() + " in all"
                + (overdue > 0 ? ", " + overdue + " overdue" : "");
    }

    public boolean isOverdueToBook(StepView step) {
        return Patience.BOOKING.isOver(
                step.procedure().priority(), step.procedure().orderedAt(), Instant.now());
    }

    public boolean isOverdueToRead(List<StepView> exam) {
        return exam.stream()
                .flatMap(step -> Stream.ofNullable(step.finishedAt()))
                .max(Comparator.naturalOrder())
                .filter(end -> Patience.READING.isOver(exam.get(0).procedure().priority(), end, Instant.now()))
                .isPresent();
    }
}
