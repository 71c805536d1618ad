package org.gantryris.server.system.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.Findscu;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.SharedServer;
import org.gantryris.server.system.Sql;
import org.gantryris.server.system.Staff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(SharedServer.class)
class AuditIT {
    private final GantryServer server;
    private final Api admin;

    AuditIT(GantryServer server) {
        this.server = server;
        admin = new Api(server);
    }

    /** Oldest first. */
    private List<String> trail(String query) {
        List<String> lines = new ArrayList<>(admin.list("audit?" + query).stream()
                .map(entry -> entry.getString("user") + " " + entry.getString("action"))
                .toList());
        Collections.reverse(lines);
        return lines;
    }

    @Test
    void aPatientsTrailHasWhoChangedAndWhoLookedAcrossAMerge() {
        Exam exam = Exam.of("Audited^Ann").placeOn(server);
        String user = Staff.hire(server, "read-only");
        Api guest = new Api(server, user, Staff.PASSWORD);
        int id = guest.procedure(exam).getInt("id");
        guest.refused(403, "POST", "procedures/" + id + "/cancellation", "{'reason': 'x'}");
        Findscu.run(server, "CT1", "AccessionNumber=" + exam.accession()).only();
        String survivor = Hospital.unique("P");
        new Hospital(server).accepted(Hospital.message("ADT^A04", Hospital.pid(survivor, exam.name(), Exam.BORN)));
        new Hospital(server)
                .accepted(Hospital.message(
                        "ADT^A40", Hospital.pid(survivor, exam.name(), Exam.BORN), "MRG|" + exam.patientId()));

        assertThat(trail("patientId=" + survivor))
                .containsSubsequence(
                        "HL7 HIS^MAIN PATIENT_REGISTERED",
                        "HL7 HIS^MAIN ORDER_PLACED",
                        user + " VIEWED",
                        "CT1 QUERIED",
                        "HL7 HIS^MAIN PATIENT_CHANGED");
        assertThat(admin.list("audit?patientId=" + survivor))
                .extracting(entry -> entry.getString("address"))
                .containsOnly("127.0.0.1");
        assertThat(trail("user=" + user)).containsExactly(user + " VIEWED", user + " DENIED");
        assertThat(admin.list("audit?action=VIEWED&user=" + user).get(0).getString("accessionNumber"))
                .isEqualTo(exam.accession());
    }

    @Test
    void aRepeatedQueryIsRecordedAtOnceOnlyIfItShowsANewPatient() {
        String device = Hospital.unique("DEV");
        Findscu.run(server, device, "PatientID=none");
        admin.ok("PUT", "set-up/dicomPeers/" + device, "{}");
        Exam exam = Exam.of(device + "^Pat").placeOn(server);
        String family = "PatientName=" + device + "*";
        Findscu.run(server, device, family).only();
        Findscu.run(server, device, family).only();
        assertThat(trail("user=" + device)).containsExactly(device + " CALLER_REFUSED", device + " QUERIED");
        Exam later = Exam.of(device + "^Lee").placeOn(server);
        Findscu.run(server, device, family);
        assertThat(trail("user=" + device))
                .containsExactly(device + " CALLER_REFUSED", device + " QUERIED", device + " QUERIED");
        assertThat(trail("user=" + device + "&patientId=" + exam.patientId())).hasSize(1);
        assertThat(trail("user=" + device + "&patientId=" + later.patientId())).hasSize(1);
        assertThat(admin.list("audit?action=SET_UP_CHANGED&limit=1").get(0).toString())
                .contains("admin", device);
        assertThat(trail("action=STARTED")).contains("Gantry STARTED");
    }

    @ParameterizedTest
    @ValueSource(strings = {"update audit set actor = ''", "delete from audit", "truncate audit"})
    void theDatabaseRefusesToChangeIt(String statement) {
        assertThatThrownBy(() -> Sql.execute(server.database(), statement)).hasMessageContaining("never change");
    }
}
