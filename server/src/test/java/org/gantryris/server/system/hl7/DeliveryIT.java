package org.gantryris.server.system.hl7;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonObject;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A destination that fails in every way, across a restart. */
class DeliveryIT {
    private static final String NEW = "OMI^O23 NW SC";
    private static final String CANCEL = "OMI^O23 CA CA";

    // Gantry starts twice.
    @Test
    @Timeout(value = 5, unit = TimeUnit.MINUTES)
    void losesNothingAndKeepsTheOrder() {
        try (GantryServer server =
                        new GantryServer("hl7-delivery").withTestSite().start();
                Peer shaky = new Peer(server, "'role':'archive'");
                Peer sound = new Peer(server, "'role':'archive'").listen()) {
            Exam first = placeAndCancel(server);
            Exam refused = placeAndCancel(server);
            Exam unsupported = placeAndCancel(server);
            sound.hasHeard(unsupported.patientId(), NEW, CANCEL);
            shaky.failsWith("No connection");
            shaky.answer("*", "wrong-id");
            shaky.listen().failsWith("MSA-2");
            shaky.answer("*", "busy");
            shaky.failsWith("AR 207");
            shaky.answer("*", "stall");
            shaky.retry();
            Peer.soon(() -> assertThat(shaky.heard(first.patientId()))
                    .anyMatch(heard -> heard.json().getString("rule").equals("stall")));
            Exam last = placeAndCancel(server);
            sound.hasHeard(last.patientId(), NEW, CANCEL);
            assertThat(shaky.queued()).hasSize(8);
            server.kill();
            shaky.answer(refused.patientId(), "error");
            shaky.answer(unsupported.patientId(), "unsupported");
            shaky.answer("*", "accept");
            server.start();
            shaky.hasQueued("PARKED", "HELD_BACK", "PARKED", "HELD_BACK");
            List<JsonObject> queued = shaky.queued();
            assertThat(queued.get(0).getString("refusal")).isEqualTo("AE 204: No such patient");
            List<Peer.Heard> tries = shaky.heard(first.patientId());
            Peer.Heard cancel = tries.get(tries.size() - 1);
            assertThat(cancel.gist()).isEqualTo(CANCEL);
            assertThat(tries.subList(0, tries.size() - 1))
                    .hasSizeGreaterThan(3)
                    .allSatisfy(each -> assertThat(each.json().get("segments"))
                            .isEqualTo(tries.get(0).json().get("segments")));
            assertThat(shaky.heard(last.patientId()))
                    .extracting(heard -> heard.json().get("connection"))
                    .containsExactly(
                            cancel.json().get("connection"), cancel.json().get("connection"));
            shaky.answer(refused.patientId(), "accept");
            shaky.answer(unsupported.patientId(), "accept");
            Api api = new Api(server);
            api.ok("POST", "queued-messages/" + queued.get(0).getInt("id") + "/retry", null);
            api.ok("DELETE", "queued-messages/" + queued.get(2).getInt("id"), null);
            shaky.hasHeard(refused.patientId(), NEW, NEW, CANCEL);
            shaky.hasHeard(unsupported.patientId(), NEW, CANCEL);
            shaky.hasHeard(last.patientId(), NEW, CANCEL);
        }
    }

    private static Exam placeAndCancel(GantryServer server) {
        Exam exam = Exam.of("Queue^Quinn").placeOn(server);
        new Hospital(server).accepted(exam.order("CA"));
        return exam;
    }
}
