package org.gantryris.outbox;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.TransactionSynchronizationRegistry;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Takes a message in the transaction that makes it true. */
@ApplicationScoped
public class Outbox {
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
        sql.update(
                "insert into outbox (protocol, destination, patient_id, subject, label, content) values (?, ?, ?::bigint, ?, ?, ?)",
                to.protocol(),
                to.name(),
                patientId,
                subject,
                label,
                content);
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

    /** A merge's own message must not overtake one that is parked for the retired record. */
    public void reassign(long fromPatient, long toPatient) {
        sql.update("update outbox set patient_id = ? where patient_id = ?", toPatient, fromPatient);
    }
}
