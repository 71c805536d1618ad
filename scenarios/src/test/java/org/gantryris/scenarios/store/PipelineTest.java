package org.gantryris.scenarios.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gantryris.scenarios.Messages.message;
import static org.gantryris.scenarios.Messages.pid;
import static org.gantryris.scenarios.Messages.segment;

import jakarta.persistence.EntityManager;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.gantryris.common.Identifier;
import org.gantryris.inbox.Envelope;
import org.gantryris.inbox.Inbox;
import org.gantryris.inbox.Outcome;
import org.gantryris.patient.Patient;
import org.gantryris.patient.Patients;
import org.gantryris.patient.Visit;
import org.gantryris.patient.VisitFacts;
import org.gantryris.patient.Visits;
import org.gantryris.scenarios.Scenario;
import org.gantryris.store.Fragment;
import org.gantryris.store.Records;
import org.junit.jupiter.api.Test;

/** Rows that wait for the next round trip must be as if they had been written at once. */
class PipelineTest extends Scenario {
    private static final String ANN = pid("ANN", "Berg^Ann", "19700101");

    private final long ann = registered();

    private long registered() {
        accepted(message("ADT^A28", ANN));
        return sql.number("select id from patient");
    }

    private void inUseCase(Runnable work) {
        Envelope envelope = new Envelope("127.0.0.1", "HIS", "1", "ORM", "", ByteBuffer.allocate(0), "", "");
        bean(Inbox.class).receive(envelope, () -> {
            work.run();
            return new Outcome(Outcome.Kind.APPLIED, "", List.of());
        });
    }

    private Visit openVisit(String number) {
        Patient patient = bean(Patients.class).lock(ann);
        VisitFacts facts = new VisitFacts(
                new Identifier(number, ""), VisitFacts.NONE.admittedAt(), null, VisitFacts.NONE.details());
        return bean(Visits.class).forOrder(patient, facts, null);
    }

    private static String order(String pid, String number) {
        return message(
                "ORM^O01",
                pid,
                segment("PV1", 2, "O", 19, "V" + number),
                segment("ORC", 1, "NW", 2, "PL" + number, 7, "^^^203103041000"),
                segment("OBR", 4, "CTHEAD", 18, number, 19, "R" + number),
                "ZDS|2.25." + number);
    }

    /** The driver ends each round trip with a Sync message, and logs that. */
    private static int roundTrips(Runnable work) {
        Logger driver = Logger.getLogger("org.postgresql.core.v3.QueryExecutorImpl");
        AtomicInteger syncs = new AtomicInteger();
        Thread caller = Thread.currentThread();
        driver.setFilter(entry -> {
            if (caller.equals(Thread.currentThread()) && entry.getMessage().contains("FE=> Sync")) {
                syncs.incrementAndGet();
            }
            return false;
        });
        driver.setLevel(Level.FINEST);
        try {
            work.run();
        } finally {
            driver.setLevel(null);
            driver.setFilter(null);
        }
        return syncs.get();
    }

    @Test
    void anOrderOfANewPatientTakesSevenRoundTrips() {
        // The first order after a change of the set-up also reads the subscriptions.
        accepted(order(ANN, "0"));
        // The driver changes its ways after the fifth use of a statement.
        for (int number = 1; number <= 10; number++) {
            String order = order(pid("P" + number, "Lund^Ida", "19800101"), String.valueOf(number));

            assertThat(roundTrips(() -> accepted(order))).as("order %d", number).isEqualTo(7);
        }
    }

    @Test
    void plainSqlSeesARecordThatWasJustAdded() {
        inUseCase(() -> {
            Visit visit = openVisit("V1");

            assertThat(sql.numbers("select id from visit where number = 'V1'")).containsExactly(visit.id());
        });
    }

    @Test
    void aQueryOfEntitiesSeesItToo() {
        inUseCase(() -> {
            Visit visit = openVisit("V1");

            assertThat(bean(EntityManager.class)
                            .createQuery("select v from Visit v where v.id = ?1", Visit.class)
                            .setParameter(1, visit.id())
                            .getResultList())
                    .containsExactly(visit);
        });
    }

    @Test
    void anUpdateCountsItsOwnRowsAndNotThoseAheadOfIt() {
        inUseCase(() -> {
            openVisit("V1");

            assertThat(sql.update("update visit set number = 'V3' where number = 'V2'"))
                    .isZero();
        });
    }

    @Test
    void aRowThatFailsWithNothingAfterItUndoesTheWholeUseCase() {
        assertThatThrownBy(() -> inUseCase(() -> {
                    openVisit("V1");
                    sql.queue(Fragment.of(
                            "insert into patient_identifier (value, issuer, patient_id) values ('X', '', -1)"));
                }))
                .hasMessageContaining("23503");

        assertThat(sql.numbers("select id from visit where number = 'V1'")).isEmpty();
        assertThat(sql.number("select count(*) from inbound_message")).isOne();
    }

    @Test
    void aKeyFromBeforeThePatientsLockIsNotUsedAfterIt() {
        inUseCase(() -> {
            bean(Records.class).reserveKeys(List.of("visit"));
            sql.number("select 1");
            CompletableFuture.runAsync(() -> accepted(order(ANN, "1")), job -> new Thread(job).start())
                    .join();
            openVisit("later");
        });

        assertThat(sql.list(
                        Fragment.of("select number from visit where number is not null order by id"),
                        row -> row.text("number")))
                .containsExactly("V1", "later");
    }
}
