package org.gantryris.scenarios.outbound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.gantryris.inbox.Envelope;
import org.gantryris.inbox.Inbox;
import org.gantryris.inbox.Outcome;
import org.gantryris.outbox.Outbox;
import org.gantryris.outbox.Recipient;
import org.gantryris.scenarios.Scenario;
import org.gantryris.store.Fragment;
import org.junit.jupiter.api.Test;

/** A change with more messages than go to the database in one round trip. */
class OutboxTest extends Scenario {
    private final List<String> labels =
            IntStream.range(0, 45).mapToObj(String::valueOf).toList();

    private void queueAllAnd(Runnable rest) {
        Envelope envelope = new Envelope("127.0.0.1", "HIS", "1", "ORM", "", ByteBuffer.allocate(0), "", "");
        bean(Inbox.class).receive(envelope, () -> {
            labels.forEach(
                    label -> bean(Outbox.class).add(new Recipient("HL7", "HIS"), null, null, label, new byte[0]));
            rest.run();
            return new Outcome(Outcome.Kind.APPLIED, "", List.of());
        });
    }

    private List<String> queued() {
        return sql.list(Fragment.of("select label from outbox order by id"), row -> row.text("label"));
    }

    @Test
    void keepsTheirOrder() {
        queueAllAnd(() -> {});

        assertThat(queued()).isEqualTo(labels);
    }

    @Test
    void keepsNoneIfTheChangeFails() {
        assertThatThrownBy(() -> queueAllAnd(() -> sql.number("select 1 / 0"))).hasMessageContaining("22012");

        assertThat(queued()).isEmpty();
    }
}
