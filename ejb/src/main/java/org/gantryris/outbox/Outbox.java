package org.gantryris.outbox;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.Optional;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Takes a message in the transaction that makes it true. */
@ApplicationScoped
public class Outbox {
    private static final Object REPORT = new Object();

    private final TransactionSynchronizationRegistry transaction;
    private final Sql sql;
    private final Dispatcher dispatcher;

    @Inject
    public Outbox(TransactionSynchronizationRegistry transaction, Sql sql, Dispatcher dispatcher) {
        this.transaction = transaction;
        this.sql = sql;
        this.dispatcher = dispatcher;
    }

    /**
     * The caller holds the patient's lock, which is what puts that patient's messages in order.
     *
     * @param subject a further key, such as an instance UID, under which messages must not overtake one another
     * @param label what people are told of the message; it names no patient
     * @param content all that the courier needs, identifiers included, so that a resend is the same message
     */
    public void add(Recipient to, @Nullable Long patientId, @Nullable String subject, String label, byte[] content) {
        Fragment insert = Fragment.of(
                "insert into outbox (protocol, destination, patient_id, subject, label, content, is_report) values (?, ?, ?::bigint, ?, ?, ?, ?)",
                to.protocol(),
                to.name(),
                patientId,
                subject,
                label,
                content,
                report().isPresent());
        sql.queue(report().map(procedureId -> followed(insert, procedureId)).orElse(insert));
        if (transaction.getTransactionStatus() == Status.STATUS_ACTIVE
                && transaction.getResource(Outbox.class) == null) {
            transaction.putResource(Outbox.class, true);
            transaction.registerInterposedSynchronization(new Synchronization() {
                @Override
                public void beforeCompletion() {}

                @Override
                public void afterCompletion(int status) {
                    dispatcher.wake();
                }
            });
        }
    }

    private static Fragment followed(Fragment insert, Object procedureId) {
        return insert.within("with queued as (", " returning id, protocol, destination)")
                .then("""
                insert into report_delivery (outbox_id, procedure_id, version, protocol, destination)
                select q.id, procedure_id, max(number), protocol, destination
                from queued q, report t join report_version v on v.report_id = t.id
                where procedure_id = ? group by q.id, procedure_id, protocol, destination""", procedureId);
    }

    /** Whatever is added meanwhile carries the newest version of this procedure's report, whose delivery is then followed. */
    public void carryingReport(long procedureId, Runnable sending) {
        transaction.putResource(REPORT, Optional.of(procedureId));
        try {
            sending.run();
        } finally {
            transaction.putResource(REPORT, Optional.empty());
        }
    }

    private Optional<?> report() {
        return transaction.getTransactionKey() != null && transaction.getResource(REPORT) instanceof Optional<?> key
                ? key
                : Optional.empty();
    }

    /** A merge's own message must not overtake one that is parked for the retired record. */
    public void reassign(long fromPatient, long toPatient) {
        sql.queue(Fragment.of("update outbox set patient_id = ? where patient_id = ?", toPatient, fromPatient));
    }
}
