package org.gantryris.audit;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.gantryris.access.Actor;
import org.gantryris.access.CurrentUser;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Follows one request of a user or a device, and records at its end whose data it was given. */
@ApplicationScoped
public class Attention {
    private static final ThreadLocal<@Nullable Span> CURRENT = new ThreadLocal<>();

    /** Stands for people whom a device or a sender named, and who are no patients here. */
    private static final long STRANGERS = 0;

    private final TransactionSynchronizationRegistry transaction;
    private final Audit audit;
    private final Sql sql;
    private final CurrentUser user;
    private final Clock clock;

    private final Repeats repeats = new Repeats();

    @Inject
    public Attention(
            TransactionSynchronizationRegistry transaction, Audit audit, Sql sql, CurrentUser user, Clock clock) {
        this.transaction = transaction;
        this.audit = audit;
        this.sql = sql;
        this.user = user;
        this.clock = clock;
    }

    /** Closing it writes the record, and ends the actor's turn. */
    public final class Span implements AutoCloseable {
        private final String actor;
        private final String address;
        private final CurrentUser.Turn turn;
        private final Shown shown = new Shown();
        private String request;
        private boolean query;
        private boolean denied;
        private boolean settled;

        private Span(Actor actor, String request) {
            this.actor = actor.name();
            this.address = actor.address();
            this.request = request;
            turn = user.begin(actor);
        }

        @Override
        public void close() {
            CURRENT.remove();
            try (turn) {
                if (!settled) {
                    record(this);
                }
            }
        }
    }

    /** From now on the thread works for the actor. */
    public Span begin(Actor actor, String request) {
        Span span = new Span(actor, request);
        CURRENT.set(span);
        return span;
    }

    /** What a use case reads inside a transaction is for its own work, and reaches nobody. */
    void shown(@Nullable Object result) {
        Span span = CURRENT.get();
        if (span != null && result != null && transaction.getTransactionKey() == null) {
            span.shown.add(result);
        }
    }

    /** Makes the request a query, which is recorded whatever it finds. */
    public void asked(String keys) {
        Span span = CURRENT.get();
        if (span != null && !span.query) {
            span.query = true;
            span.request = (span.request + " " + keys).strip();
        }
    }

    /** Writes the record now, for a device's query that is given nothing more. A repeat that shows no new patient is only counted. */
    public void settle() {
        Span span = requireNonNull(CURRENT.get());
        span.settled = true;
        record(span);
    }

    void denied(@Observes CurrentUser.Denied denial) {
        Optional.ofNullable(CURRENT.get()).ifPresent(span -> span.denied = true);
    }

    private void record(Span span) {
        if (span.denied) {
            audit.record(new AuditRecord(Action.DENIED, span.actor, span.address, span.request));
        }
        Set<Long> patients = patients(span.shown);
        if (span.shown.isEmpty() && !span.query) {
            return;
        }
        Long procedure = span.shown.procedures.size() == 1
                ? span.shown.procedures.iterator().next()
                : null;
        if (span.shown.report || (patients.size() == 1 && !span.query)) {
            audit.record(new AuditRecord(
                    span.shown.report ? Action.REPORT_VIEWED : Action.VIEWED,
                    span.actor,
                    span.address,
                    List.copyOf(patients),
                    procedure,
                    span.request));
            return;
        }
        Repeats.Request request = new Repeats.Request(span.actor, span.address, span.request);
        boolean isPoll = span.settled;
        List<Long> fresh =
                repeats.unrecorded(request, patients.isEmpty() ? Set.of(STRANGERS) : patients, isPoll, clock.instant());
        if (!fresh.isEmpty() || (span.query && !isPoll)) {
            audit.record(new AuditRecord(
                    Action.QUERIED,
                    span.actor,
                    span.address,
                    patients.isEmpty() ? List.of() : fresh,
                    procedure,
                    span.request));
            repeats.recorded(request, fresh, clock.instant());
        }
    }

    /** Records how often polls were repeated, in the windows that have ended. */
    public void recordRepeats() {
        recordRepeats(clock.instant());
    }

    /** Before a stop. */
    public void recordAllRepeats() {
        recordRepeats(clock.instant().plus(Repeats.WINDOW));
    }

    private synchronized void recordRepeats(Instant now) {
        for (Optional<AuditRecord> count = repeats.nextCount(now); count.isPresent(); count = repeats.nextCount(now)) {
            audit.record(count.get());
            repeats.written();
        }
    }

    private Set<Long> patients(Shown shown) {
        long[] procedures = shown.proceduresWithoutPatient();
        if (!shown.patientIds.isEmpty() || procedures.length > 0) {
            shown.patients.addAll(sql.numbers(
                    "select patient_id from patient_identifier where value = any(?) union select patient_id from scheduled_step where procedure_id = any(?)",
                    shown.patientIds.toArray(String[]::new),
                    procedures));
        }
        return shown.patients;
    }
}
