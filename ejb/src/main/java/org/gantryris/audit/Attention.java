package org.gantryris.audit;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.gantryris.access.Actor;
import org.gantryris.access.CurrentUser;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Follows one request of a user or a device, and records at its end whose data it was given. */
@ApplicationScoped
public class Attention {
    private static final ThreadLocal<@Nullable Span> CURRENT = new ThreadLocal<>();

    /** A list that is asked for again and again records each patient once in this time. */
    private static final Duration REPEAT = Duration.ofMinutes(10);

    private static final int REMEMBERED = 1000;

    /** Stands for people whom a device or a sender named, and who are no patients here. */
    private static final long STRANGERS = 0;

    private final TransactionSynchronizationRegistry transaction;
    private final Audit audit;
    private final Sql sql;
    private final CurrentUser user;
    private final Clock clock;

    private final Map<String, Recorded> recent = new ConcurrentHashMap<>();

    @Inject
    public Attention(
            TransactionSynchronizationRegistry transaction, Audit audit, Sql sql, CurrentUser user, Clock clock) {
        this.transaction = transaction;
        this.audit = audit;
        this.sql = sql;
        this.user = user;
        this.clock = clock;
    }

    private record Recorded(Instant since, Set<Long> patients) {}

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

    /** Writes the record now, for a request that is given nothing more. */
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
        if (recent.size() > REMEMBERED) {
            recent.clear();
        }
        Set<Long> known = recent.compute(
                        span.actor + " " + span.address + " " + span.request,
                        (key, held) -> held != null && held.since().plus(REPEAT).isAfter(clock.instant())
                                ? held
                                : new Recorded(clock.instant(), ConcurrentHashMap.newKeySet()))
                .patients();
        List<Long> fresh =
                patients.stream().filter(patient -> !known.contains(patient)).toList();
        boolean strangers = patients.isEmpty() && known.add(STRANGERS);
        if (span.query || strangers || !fresh.isEmpty()) {
            audit.record(new AuditRecord(Action.QUERIED, span.actor, span.address, fresh, procedure, span.request));
            known.addAll(fresh);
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
