package org.gantryris.scenarios.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import org.gantryris.scenarios.Scenario;
import org.gantryris.site.Callers;
import org.gantryris.site.SiteStore;
import org.junit.jupiter.api.Test;

class CallersTest extends Scenario {
    private final Callers callers = new Callers(sql, bean(SiteStore.class), clock);

    @Test
    void aCallIsListedAtOnceAndReplacesTheOneBefore() {
        callers.seen("CT1", "10.0.0.1", "It called from an address that its entry does not list");
        callers.write();
        clock.set(NOW.plusSeconds(5));
        callers.seen("CT1", "10.0.0.2", "");

        assertThat(callers.list())
                .containsExactly(new Callers.Caller("CT1", "10.0.0.2", NOW, NOW.plusSeconds(5), true, ""));
    }

    @Test
    void anEarlierCallThatAnotherNodeWritesLateChangesNothing() {
        Callers otherNode = new Callers(sql, bean(SiteStore.class), clock);
        otherNode.seen("CT1", "10.0.0.1", "Refused");
        clock.set(NOW.plusSeconds(1));
        callers.seen("CT1", "10.0.0.2", "");
        callers.write();
        otherNode.write();

        assertThat(callers.list()).extracting(Callers.Caller::refusal).containsExactly("");
    }

    @Test
    void aTitleThatTheDatabaseCannotHoldCostsNoOtherItsEntry() {
        callers.seen("A\0B", "10.0.0.1", "It called \0");
        callers.seen("CT1", "10.0.0.2", "");

        assertThat(callers.list()).extracting(Callers.Caller::aeTitle).containsExactly("A\uFFFDB", "CT1");
    }
}
