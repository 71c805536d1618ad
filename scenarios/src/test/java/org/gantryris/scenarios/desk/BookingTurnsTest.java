package org.gantryris.scenarios.desk;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.gantryris.access.Role;
import org.gantryris.common.Refusal;
import org.gantryris.inbox.Envelope;
import org.gantryris.inbox.Inbox;
import org.gantryris.inbox.Outcome;
import org.gantryris.store.Failures;
import org.gantryris.store.Fragment;
import org.gantryris.store.Records;
import org.junit.jupiter.api.Test;

/** Bookings of one slot must not meet in its exclusion constraint, where they deadlock. */
class BookingTurnsTest extends DeskScenario {
    @Test
    void aRivalWaitsBeforeItWritesAndIsThenRefused() throws Exception {
        long first = waiting();
        long second = waiting();
        FutureTask<String> rival = new FutureTask<>(() ->
                refused(Refusal.Reason.CONFLICT, () -> as(user(Role.SCHEDULER), () -> book(second, FIRST, "08:00"))));

        inOneTransaction(() -> {
            book(first, FIRST, "08:00");
            bean(Records.class).flush();
            new Thread(rival).start();
            while (awaitedLocks().isEmpty() && !rival.isDone()) {
                LockSupport.parkNanos(10_000_000);
            }

            assertThat(awaitedLocks()).containsExactly("advisory");
        });

        assertThat(rival.get()).contains("is taken");
    }

    @Test
    void aRaceThatIsLostEveryTimeInvitesARetry() {
        assertThat(Failures.cause(Failures.lostRace())).contains("The database is busy; try again later");
    }

    private List<String> awaitedLocks() {
        return sql.list(Fragment.of("select locktype from pg_locks where not granted"), row -> row.text("locktype"));
    }

    private void inOneTransaction(Runnable work) {
        Envelope envelope = new Envelope("127.0.0.1", "HIS", "1", "SIU", "", ByteBuffer.allocate(0), "", "");
        bean(Inbox.class).receive(envelope, () -> {
            work.run();
            return new Outcome(Outcome.Kind.APPLIED, "", List.of());
        });
    }
}
