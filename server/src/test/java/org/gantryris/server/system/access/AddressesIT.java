package org.gantryris.server.system.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLEncoder;
import java.util.List;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.Findscu;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.SharedServer;
import org.gantryris.server.system.Sql;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SharedServer.class)
class AddressesIT {
    private final GantryServer server;
    private final Api admin;

    AddressesIT(GantryServer server) {
        this.server = server;
        admin = new Api(server);
    }

    private List<String> refusalsOf(String user) {
        return admin.list("audit?action=CALLER_REFUSED&user=" + URLEncoder.encode(user, UTF_8)).stream()
                .map(entry -> entry.getString("address"))
                .toList();
    }

    @Test
    void aDeviceIsAdmittedOnlyFromItsAddresses() {
        String device = Hospital.unique("DEV");
        String entry = "set-up/dicomPeers/" + device;
        admin.ok("PUT", entry, "{'addresses': ['127.0.0.2', '127.1.0.0/16']}");
        assertThat(Findscu.run(server, device, "PatientID=none").log()).contains("Calling AE Title Not Recognized");
        admin.ok("PUT", entry, "{'addresses': ['127.0.0.0/24']}");
        assertThat(Findscu.run(server, device, "PatientID=none").matches()).isEmpty();
        assertThat(refusalsOf(device)).containsExactly("127.0.0.1");
        assertThat(admin.call("PUT", entry, "{'addresses': 'ct.example'}").body())
                .contains("addresses must be IP addresses or ranges");
    }

    @Test
    void aRefusedMessageLeavesOnlyItsAuditRecordAndCanBeSentAgain() throws Exception {
        String sender = Hospital.unique("LAB");
        Exam exam = Exam.of("Tied^Tom");
        String order = exam.order("NW").replace("|HIS|", "|" + sender + "|");
        admin.ok("PUT", "set-up/hl7Senders/" + sender, "{'addresses': '127.0.0.2'}");
        assertThat(new Hospital(server).send(order)).contains("MSA|AR|", "may not send from 127.0.0.1");
        admin.ok("PUT", "set-up/hl7Senders/" + sender, "{'addresses': '127.0.0.1'}");
        String version = "update site set version = nextval('site_version'), definition = definition ";
        Sql.execute(
                server.database(),
                version
                        + "|| jsonb_build_object('hl7', coalesce(definition -> 'hl7', '{}') || '{\"addresses\": [\"127.0.0.2\"]}')");
        try {
            assertThat(new Hospital(server).send(order)).contains("MSA|AR|");
        } finally {
            Sql.execute(server.database(), version + "#- '{hl7,addresses}'");
        }
        assertThat(admin.list("procedures?accession=" + exam.accession())).isEmpty();
        new Hospital(server).accepted(order);
        assertThat(refusalsOf("HL7 " + sender + "^MAIN")).containsExactly("127.0.0.1", "127.0.0.1");
        assertThat(Sql.value(server.database(), "select count(*) from outbox where protocol = 'Syslog'"))
                .isEqualTo("0");
    }
}
