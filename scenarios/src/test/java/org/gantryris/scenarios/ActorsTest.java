package org.gantryris.scenarios;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.gantryris.access.Actor;
import org.gantryris.common.Identifier;
import org.gantryris.common.Refusal;
import org.gantryris.history.History;
import org.gantryris.order.StepViews;
import org.gantryris.patient.Admissions;
import org.gantryris.patient.PatientFacts;
import org.gantryris.schedule.Closures;
import org.junit.jupiter.api.Test;

class ActorsTest extends Scenario {
    @Test
    void aThreadWithoutAnActorNeitherReadsNorChanges() {
        PatientFacts ann = PatientFacts.onlyId(new Identifier("1", "HOSP"));
        assertThat(Stream.<Runnable>of(
                                () -> bean(StepViews.class).step(1),
                                () -> bean(Admissions.class).recordPerson(ann))
                        .map(work -> java.util.concurrent.CompletableFuture.runAsync(
                                        work, job -> new Thread(job).start())
                                .handle((done, failure) -> ((Refusal) failure.getCause()).code())
                                .join()))
                .containsExactly("no-actor", "no-actor");
    }

    @Test
    void theHistoryNamesTheSender() {
        accepted(
                "MSH|^~\\&|HIS|MAIN|||||ORM^O01|1|P|2.5.1\rPID|||1||Abel^Ann\rORC|NW|1\rOBR|1|||CTHEAD||||||||||||||A1");
        assertThat(bean(History.class).ofPatient(steps("A1").get(0).patient().id(), null, ALL))
                .extracting(History.Entry::actor)
                .containsExactly("HL7 HIS^MAIN", "HL7 HIS^MAIN");
    }

    @Test
    void aDeviceMayNotDoWhatOnlyStaffDo() {
        assertThatThrownBy(() -> as(
                        Actor.device("CT1", ""),
                        () -> bean(Closures.class).close("CT1", NOW, NOW.plusSeconds(60), "Why not")))
                .hasMessageContaining("not permitted");
    }
}
