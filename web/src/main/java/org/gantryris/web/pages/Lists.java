package org.gantryris.web.pages;

import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gantryris.access.Account;
import org.gantryris.access.Accounts;
import org.gantryris.access.Tokens;
import org.gantryris.audit.AuditLog;
import org.gantryris.common.Page;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.inbox.MessageLog;
import org.gantryris.inbox.Outcome;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.PatientView;
import org.gantryris.patient.PatientViews;
import org.gantryris.report.ReportViews;
import org.gantryris.schedule.Closure;
import org.gantryris.schedule.Closures;
import org.gantryris.schedule.Diaries;
import org.gantryris.schedule.Interval;
import org.gantryris.schedule.Slots;
import org.gantryris.web.faces.Address;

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
    private Closures closures;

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

    private final Map<String, Object> read = new HashMap<>();

    public record ClosedTime(Closure closure, List<StepView> affected) {}

    @SuppressWarnings("unchecked")
    private <T> T once(String name, Supplier<T> source) {
        return (T) read.computeIfAbsent(name, key -> source.get());
    }

    public List<StepView> getWaiting() {
        return once("waiting", () -> slots.waiting(address.textOrNull("modality"), address.page()));
    }

    public List<StepView> getMissed() {
        return once("missed", () -> slots.missed(address.textOrNull("modality"), address.page()));
    }

    public List<PatientView> getFoundPatients() {
        return once("patients", () -> patients.search(address.text("q"), address.page()));
    }

    public List<List<StepView>> getFoundExams() {
        return once(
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

    public List<ClosedTime> getClosures() {
        return once(
                "closures",
                () -> diaries.closures(Interval.of(Instant.now(), Duration.ofDays(36_500))).stream()
                        .map(closure -> new ClosedTime(closure, closures.affected(closure.id())))
                        .toList());
    }

    public List<MessageLog.Entry> getMessages() {
        Outcome.Kind outcome = getOutcomes().stream()
                .filter(kind -> kind.name().equals(address.text("outcome")))
                .findFirst()
                .orElse(null);
        return once(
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
        return once("message", () -> messages.get(address.number("id")));
    }

    public String getMessageText() {
        return messages.text(address.number("id")).value().replace('\r', '\n');
    }

    public long getOpenExceptions() {
        return once("exceptions", cases::count);
    }

    public List<ReportViews.Reading> getToRead() {
        return once("to read", () -> reports.toRead(address.textOrNull("modality"), address.page()));
    }

    public List<Account> getAccounts() {
        return once("accounts", accounts::list);
    }

    public List<Tokens.Token> getTokens() {
        return once("tokens", tokens::list);
    }

    public List<AuditLog.Entry> getAudit() {
        return once(
                "audit",
                () -> audit.search(
                        new AuditLog.Filter(
                                address.text("patient").isEmpty() ? null : address.number("patient"),
                                address.textOrNull("patientId"),
                                address.textOrNull("user"),
                                null,
                                null,
                                null),
                        address.page()));
    }
}
