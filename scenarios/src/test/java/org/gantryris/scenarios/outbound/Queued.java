package org.gantryris.scenarios.outbound;

import java.util.List;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** What waits in the outbox for one destination. Nothing is delivered here, so it all stays. */
final class Queued {
    private Queued() {}

    /** The oldest first. */
    static List<byte[]> contents(Sql sql, String destination) {
        return sql.list(
                Fragment.of("select content from outbox where destination = ? order by id", destination),
                row -> row.bytes("content"));
    }
}
