package org.gantryris.ear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import jakarta.enterprise.concurrent.ManagedExecutorService;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import org.junit.jupiter.api.Test;

class ExecutorsIT extends InContainer {
    private static final int QUEUE = 1024;

    @Test
    void theDicomQueueIsBounded() throws NamingException {
        assertBounded("dicom");
    }

    @Test
    void theHl7QueueIsBounded() throws NamingException {
        assertBounded("hl7");
    }

    private static void assertBounded(String name) throws NamingException {
        ManagedExecutorService executor = InitialContext.doLookup("java:jboss/ee/concurrency/executor/" + name);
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
