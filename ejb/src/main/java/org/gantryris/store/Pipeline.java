package org.gantryris.store;

import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The statements of a use case whose answers it need not wait for. They go to the database in their order, ahead of its
 * next statement and in the same round trip, so whatever it reads has seen them.
 */
final class Pipeline {
    /** A change of many records must not gather all its rows in memory. */
    private static final int MOST_AT_ONCE = 20;

    private final List<Queued> queued = new ArrayList<>();
    private boolean open = true;
    private Runnable onClose = () -> {};

    /** A single statement. Only a query has a reader, for each of its rows. */
    record Queued(Fragment statement, Sql.@Nullable Reader<?> reader) {}

    /** Empty outside a use case, and once it has sent its last statement. */
    static Optional<Pipeline> of(TransactionSynchronizationRegistry transaction) {
        return transaction.getTransactionKey() != null
                        && transaction.getResource(Pipeline.class) instanceof Pipeline pipeline
                        && pipeline.open
                ? Optional.of(pipeline)
                : Optional.empty();
    }

    static Pipeline open(TransactionSynchronizationRegistry transaction) {
        Pipeline pipeline = new Pipeline();
        transaction.putResource(Pipeline.class, pipeline);
        return pipeline;
    }

    void add(Fragment statement, Sql.@Nullable Reader<?> reader) {
        queued.add(new Queued(statement, reader));
    }

    boolean isFull() {
        return queued.size() >= MOST_AT_ONCE;
    }

    List<Queued> take() {
        List<Queued> all = List.copyOf(queued);
        queued.clear();
        return all;
    }

    void onClose(Runnable action) {
        onClose = action;
    }

    void close() {
        open = false;
        onClose.run();
    }
}
