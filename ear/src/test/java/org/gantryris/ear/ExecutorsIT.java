package org.gantryris.ear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import org.gantryris.access.CurrentUser;
import org.gantryris.common.Refusal;
import org.junit.jupiter.api.Test;

class ExecutorsIT extends InContainer {
    private static final int QUEUE = 1024;

    @Inject
    FrontDesk desk;

    @Test
    void aUseCaseRunsOnEachExecutor() throws Exception {
        for (String name : List.of("dicom", "hl7")) {
            String patientId = "ON" + name;
            executor(name)
                    .submit(() -> {
                        try (CurrentUser.Turn turn = desk.open()) {
                            return desk.order(desk.register(patientId), "CTHEAD");
                        }
                    })
                    .get(1, TimeUnit.MINUTES);

            try (CurrentUser.Turn turn = desk.open()) {
                assertThat(desk.onWorklist(patientId)).containsExactly("Head CT");
            }
        }
    }

    @Test
    void aTaskDoesNotInheritTheActorWhoSubmitsIt() throws NamingException {
        try (CurrentUser.Turn turn = desk.open()) {
            Future<Long> task = executor("hl7").submit(() -> desk.register("NOBODYS1"));

            assertThatThrownBy(() -> task.get(1, TimeUnit.MINUTES))
                    .cause()
                    .isInstanceOfSatisfying(
                            Refusal.class, refusal -> assertThat(refusal.code()).isEqualTo("no-actor"));
            assertThat(desk.knows("NOBODYS1")).isFalse();
        }
    }

    @Test
    void theDicomQueueIsBounded() throws NamingException {
        assertBounded("dicom");
    }

    @Test
    void theHl7QueueIsBounded() throws NamingException {
        assertBounded("hl7");
    }

    private static ManagedExecutorService executor(String name) throws NamingException {
        return InitialContext.doLookup("java:jboss/ee/concurrency/executor/" + name);
    }

    private static void assertBounded(String name) throws NamingException {
        ManagedExecutorService executor = executor(name);
        var gate = new CompletableFuture<Void>();
        List<Future<?>> accepted = new ArrayList<>();
        try {
            assertThatThrownBy(() -> {
                        while (accepted.size() < 2 * QUEUE) {
                            accepted.add(executor.submit(gate::join));
                        }
                    })
                    .isInstanceOf(RejectedExecutionException.class);
            assertThat(accepted.size()).isBetween(QUEUE, QUEUE + 8);
        } finally {
            gate.complete(null);
            await().until(() -> accepted.stream().allMatch(Future::isDone));
        }
    }
}
