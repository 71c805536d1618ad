package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;

import org.gantryris.scenarios.Exam;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SharedServer.class)
class MetricsIT {
    @Test
    void aTokenOpensTheMetricsAndNothingElse(GantryServer server) throws Exception {
        Exam exam = Exam.of("Measured^Mo").placeOn(server);
        Findscu.run(server, "CT2", "AccessionNumber=" + exam.accession()).only();
        Sql.execute(
                server.database(),
                "insert into outbox (protocol, destination, label, content, refusal) values ('HL7', 'GONE', '', '', 'No')");
        Api scraper = new Api(server, "Bearer " + SharedServer.METRICS_TOKEN);
        assertThat(scraper.call("GET", "/metrics", null).body())
                .contains(
                        "gantry_request_seconds_count{operation=\"message\",outcome=\"applied\",protocol=\"HL7\"}",
                        "gantry_request_seconds_bucket{operation=\"C-FIND\",outcome=\"success\",protocol=\"DICOM\",le=\"0.1\"}",
                        "gantry_outbox_messages{destination=\"GONE\",protocol=\"HL7\",state=\"parked\"} 1.0",
                        "gantry_outbox_oldest_seconds{destination=\"GONE\"",
                        "gantry_peer_last_contact_timestamp_seconds{direction=\"in\",peer=\"CT2\"",
                        "gantry_peer_last_contact_timestamp_seconds{direction=\"in\",peer=\"HIS^MAIN\"",
                        "gantry_up{part=\"database\"} 1.0")
                .doesNotContain(exam.patientId());
        new Api(server).ok("DELETE", "queues/HL7/GONE", null);
        assertThat(scraper.call("GET", "/metrics", null).body()).doesNotContain("GONE");
        scraper.refused(401, "GET", "procedures", null);
        new Api(server, "Bearer wrong").refused(401, "GET", "/metrics", null);
    }
}
