package org.gantryris.server.benchmark;

import java.time.Duration;
import java.time.Instant;
import org.gantryris.order.Priority;
import org.gantryris.order.StepStatus;

/**
 * A made-up step, which is also its visit, its order and its procedure: the key is that of all four in the database.
 * One that awaits booking has the station and start that are wanted for it.
 */
record Step(
        long key,
        Person patient,
        Offer procedure,
        String studyUid,
        Priority priority,
        StepStatus status,
        String station,
        Instant orderedAt,
        Instant start) {
    String accessionNumber() {
        return "A" + key;
    }

    String procedureId() {
        return "RP" + key;
    }

    String stepId() {
        return "S" + key;
    }

    Instant end() {
        return start.plus(Duration.ofMinutes(procedure.minutes()));
    }
}
