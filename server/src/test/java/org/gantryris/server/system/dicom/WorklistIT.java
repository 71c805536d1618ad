package org.gantryris.server.system.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.gantryris.server.system.Findscu.STEP;
import static org.gantryris.server.system.Hospital.segment;

import jakarta.json.JsonString;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.Findscu;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.SharedServer;
import org.gantryris.server.system.Sql;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Statuses and character sets as findscu and pydicom see them. WorklistTest has the rules. */
@ExtendWith(SharedServer.class)
class WorklistIT {
    private final GantryServer server;
    private final Hospital hospital;
    private final Api api;

    WorklistIT(GantryServer server) {
        this.server = server;
        hospital = new Hospital(server);
        api = new Api(server);
    }

    private Findscu find(String calling, Exam exam, String... keys) {
        return Findscu.run(
                server,
                calling,
                Stream.concat(Stream.of("PatientID=" + exam.patientId()), Stream.of(keys))
                        .toArray(String[]::new));
    }

    @Test
    void answersAreSortedByStartAndEndAtThePeersLimit() {
        Exam patient = Exam.of("Many^Mary");
        List<String> byStart = new ArrayList<>();
        for (int hour = 14; hour >= 10; hour--) {
            byStart.add(
                    0,
                    patient.another()
                            .placeOn(server, 36, "20400101" + hour + "00")
                            .accession());
        }
        assertThat(find("CT1", patient, "AccessionNumber").values(Tag.ACCESSION_NUMBER))
                .isEqualTo(byStart);
        Findscu limited = find("SMALL", patient, "AccessionNumber");
        assertThat(limited.statuses()).containsExactly("FF00", "FF00", "FF00", "A700");
        assertThat(limited.log()).contains("More than 3 matches");
    }

    @Test
    void aCancelEndsALongAnswer() {
        Exam patient = Exam.of("Long^List");
        List<String> segments = new ArrayList<>(List.of(patient.pid()));
        for (int i = 0; i < 900; i++) {
            segments.addAll(List.of(
                    "ORC|NW|" + Hospital.unique("PL"),
                    segment("OBR", 4, "X^Long", 24, "OT", 36, "20450101"),
                    "NTE|1||" + "long ".repeat(2000)));
        }
        hospital.accepted(Hospital.message("ORM^O01", segments.toArray(String[]::new)));
        Findscu cancelled = find("BULK", patient, "RequestedProcedureComments", "--cancel 1");
        hospital.accepted(Hospital.message(
                "ORM^O01",
                segments.stream()
                        .filter(line -> line.startsWith("ORC"))
                        .map(line -> line.replace("NW", "CA"))
                        .toArray(String[]::new)));
        assertThat(cancelled.statuses()).endsWith("FE00").hasSizeLessThan(900);
    }

    @Test
    void aKeyThatIsNotSupportedIsLeftOutWithAWarning() {
        Findscu query = find("CT1", Exam.of("Warn^Wanda").placeOn(server), "Manufacturer=ACME");
        assertThat(query.statuses()).containsExactly("FF01", "0000");
        assertThat(query.only().attributes()).hasSize(1);
    }

    @Test
    void aBadKeyIsRefusedWithItsCause() {
        Findscu query = Findscu.run(server, "CT1", "PatientBirthDate=19701332");
        assertThat(query.statuses()).containsExactly("A900");
        assertThat(query.log()).contains("(0010,0030)");
    }

    @ParameterizedTest
    @CsvSource({
        "ISO_IR 100, Müller^Zoë",
        "ISO_IR 101, Wałęsa^Łucja",
        "ISO_IR 109, Ħabib^Ġorġ",
        "ISO_IR 110, Ķēniņš^Jānis",
        "ISO_IR 144, Соколова^Анна",
        "ISO_IR 127, نجار^ليلى",
        "ISO_IR 126, Δήμου^Ελένη",
        "ISO_IR 138, כהן^דנה",
        "ISO_IR 148, Çağlar^Ayşe",
        "ISO_IR 166, สมใจ^มาลี",
        "ISO_IR 13, ｽｽﾞｷ^ﾊﾅｺ",
        "ISO_IR 192, Ōta^花子",
        "GB18030, 陈^小梅",
        "GBK, 陈^镕",
        "ISO 2022 IR 100, Müller^Zoë",
        "ISO 2022 IR 101, Wałęsa^Łucja",
        "ISO 2022 IR 109, Ħabib^Ġorġ",
        "ISO 2022 IR 110, Ķēniņš^Jānis",
        "ISO 2022 IR 144, Соколова^Анна",
        "ISO 2022 IR 127, نجار^ليلى",
        "ISO 2022 IR 126, Δήμου^Ελένη",
        "ISO 2022 IR 138, כהן^דנה",
        "ISO 2022 IR 148, Çağlar^Ayşe",
        "ISO 2022 IR 166, สมใจ^มาลี",
        "ISO 2022 IR 13\\ISO 2022 IR 87, ｽｽﾞｷ^ﾊﾅｺ=鈴木^花子",
        "\\ISO 2022 IR 87\\ISO 2022 IR 159, Mori^Kamome=森^鷗",
        "\\ISO 2022 IR 87, Sato^Hana=佐藤^花",
        "\\ISO 2022 IR 149, Park^Mina=박^미나",
        "ISO 2022 IR 100\\ISO 2022 IR 144, Sokolova^Zoë=Соколова^Зоя"
    })
    void aNameIsFoundAndAnsweredInTheCharacterSetOfTheQuery(String set, String name) {
        Exam exam = Exam.of(name.replace("=", "~") + (name.contains("=") ? "^^^^^^I" : ""))
                .placeOn(server);
        DataSet keys = new DataSet()
                .setString(Tag.PATIENT_ID, exam.patientId())
                .setString(Tag.PATIENT_NAME, name)
                .setCharacterSet(SpecificCharacterSet.parse(set));
        Findscu query = Findscu.run(server, "CT1", keys);
        assertThat(query.only().getString(Tag.PATIENT_NAME)).isEqualTo(name);
        assertThat(query.characterSets()).containsExactly(set);
    }

    /** Pydicom leaves the escape sequences of IR 58 in the text, and IR 6 is declared by leaving the attribute out. */
    @ParameterizedTest
    @CsvSource({"\\ISO 2022 IR 58, Chen^Mei=陈^梅, \\ISO 2022 IR 58", "ISO 2022 IR 6, Plain^Pat, ''"})
    void theRemainingCharacterSetsAreUnderstoodToo(String set, String name, String declared) {
        Exam exam = Exam.of(name.replace("=", "~") + (name.contains("=") ? "^^^^^^I" : ""))
                .placeOn(server);
        Findscu query = Findscu.run(
                server,
                "CT1",
                new DataSet()
                        .setString(Tag.SPECIFIC_CHARACTER_SET, set)
                        .setString(Tag.PATIENT_ID, exam.patientId())
                        .setString(Tag.PATIENT_NAME, name));
        assertThat(query.only().getString(Tag.PATIENT_NAME).replace("\u001b$)A", ""))
                .isEqualTo(name);
        assertThat(query.characterSets()).containsExactly(declared);
    }

    @ParameterizedTest
    @CsvSource({
        "MR1, Wałęsa^Zoë, Walesa^Zoë, ISO_IR 100",
        "MR1, Соколова^Анна, Sokolova^Anna, ISO_IR 100",
        "CT1, Wałęsa^Zoë, Wałęsa^Zoë, ISO_IR 192",
        "JAPAN, Müller^Hana, Muller^Hana, \\ISO 2022 IR 87"
    })
    void aPeersOwnSetWinsAndWhatItCannotHoldIsTransliterated(String peer, String stored, String answered, String set) {
        Findscu query = find(peer, Exam.of(stored).placeOn(server), "PatientName");
        assertThat(query.only().getString(Tag.PATIENT_NAME)).isEqualTo(answered);
        assertThat(query.characterSets()).containsExactly(set);
    }

    @Test
    void aPeerGetsItsOwnTransferSyntax() {
        assertThat(find("BIGFIRST", Exam.of("Option^Olive")).log())
                .contains("Accepted Transfer Syntax: =BigEndianExplicit");
    }

    @Test
    void anUnknownCallerMayOnlyEchoUntilItIsAdmitted() {
        Exam exam = Exam.of("Guard^Gail").placeOn(server);
        OutsideProgram.named("echoscu")
                .run("-aet", "NEWCOMER", "-aec", "GANTRY", "127.0.0.1", server.dicomPort())
                .orFail();
        assertThat(find("NEWCOMER", exam).log()).contains("Calling AE Title Not Recognized");
        assertThat(api.list("devices"))
                .anyMatch(device -> device.getString("aeTitle").equals("NEWCOMER") && !device.getBoolean("known"));
        api.ok("PUT", "devices/NEWCOMER/admission", "{}");
        assertThat(find("NEWCOMER", exam).matches()).hasSize(1);
    }

    @Test
    void aLoggedQueryTellsWhatExcludedAStep() {
        Exam exam = Exam.of("Where^Wilma").placeOn(server);
        find("CT2", exam, STEP + "Modality=MR", STEP + "ScheduledProcedureStepStartDate=" + Hospital.today());
        assertThat(exclusions("CT2", exam)).containsExactly("The step does not match Modality=MR");
        find("OWN", exam);
        assertThat(exclusions("OWN", exam)).singleElement().asString().contains("only its own steps");
        find("CT2", exam);
        assertThat(exclusions("CT2", exam)).isEmpty();
        hospital.accepted(exam.order("CA"));
        assertThat(exclusions("CT2", exam)).singleElement().asString().startsWith("The step is CANCELLED");
    }

    @Test
    void aStepThatIsNeverPerformedLeavesTheWorklistAndBecomesAnException() throws Exception {
        Exam exam = Exam.of("Late^Lena")
                .placeOn(server, 36, Hospital.stamp(ZonedDateTime.now().minusDays(30)));
        assertThat(find("CT2", exam).matches()).as("changed only just now").hasSize(1);
        int step = api.step(exam).getInt("id");
        Sql.execute(
                server.database(),
                "update scheduled_step set changed_at = now() - interval '7 days 1 minute' where id = " + step);
        assertThat(find("CT2", exam).matches()).isEmpty();
        assertThat(exclusions("CT2", exam)).singleElement().asString().contains("expired");
        await().atMost(Duration.ofMinutes(2))
                .until(() -> api.exceptions("EXPIRED_STEP", step).size() == 1);
    }

    /** Of the caller's latest query. */
    private List<String> exclusions(String caller, Exam exam) {
        int query = api.list("devices/" + caller + "/queries").get(0).getInt("id");
        return api.object("devices/%s/queries/%d/steps/%d"
                        .formatted(caller, query, api.step(exam).getInt("id")))
                .getJsonArray("exclusions")
                .getValuesAs(JsonString::getString);
    }
}
