package org.gantryris.scenarios.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.scenarios.Messages.message;
import static org.gantryris.scenarios.Messages.segment;
import static org.gantryris.scenarios.Messages.stamp;
import static org.gantryris.scenarios.Messages.unique;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.dicom.services.worklist.WorklistQueries;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.node.Housekeeping;
import org.gantryris.scenarios.Device;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.gantryris.worklist.QueryLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Statuses, peers' options, character sets and the explanation of answers. */
class WorklistTest extends ExamScenario {
    private Device.Reply find(String calling, Exam exam, String... keys) {
        return device(calling)
                .worklist(Stream.concat(Stream.of("PatientID=" + exam.patientId()), Stream.of(keys))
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
                            .placeOn(this, 36, "20400101" + hour + "00")
                            .accession());
        }
        assertThat(find("CT1", patient, "AccessionNumber").values(Tag.ACCESSION_NUMBER))
                .isEqualTo(byStart);
        Device.Reply limited = find("SMALL", patient, "AccessionNumber");
        assertThat(limited.statuses()).containsExactly(0xFF00, 0xFF00, 0xFF00, 0xA700);
        assertThat(limited.comment()).contains("More than 3 matches");
    }

    @Test
    void aKeyThatIsNotSupportedIsLeftOutWithAWarning() {
        Device.Reply query = find("CT1", Exam.of("Warn^Wanda").placeOn(this), "Manufacturer=ACME");
        assertThat(query.statuses()).containsExactly(0xFF01, 0);
        assertThat(query.only().attributes()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "PatientBirthDate=19701332, (0010,0030)",
        STEP + "ScheduledProcedureStepStartDate=20400102-20400101, ends before",
        STEP + "ScheduledProcedureStepStartTime=noon, not a valid TM"
    })
    void aBadKeyIsRefusedWithItsCause(String key, String cause) {
        Device.Reply query = device("CT1").worklist(key);
        assertThat(query.statuses()).containsExactly(0xA900);
        assertThat(query.comment()).contains(cause);
    }

    @Test
    void timesAreMatchedAndAnsweredInTheCallersZone() {
        Exam exam = Exam.of("Zone^Zoe").placeOn(this, 36, "204007010030");
        DataSet answer = find(
                        "CT1",
                        exam,
                        "TimezoneOffsetFromUTC=-0400",
                        STEP + "ScheduledProcedureStepStartDate=20400630",
                        STEP + "ScheduledProcedureStepStartTime=18-19")
                .only();
        assertThat(answer.getItem(Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE)
                        .getString(Tag.SCHEDULED_PROCEDURE_STEP_START_TIME))
                .isEqualTo("183000");
        assertThat(answer.getString(Tag.TIMEZONE_OFFSET_FROM_UTC)).isEqualTo("-0400");
        assertThat(find("CT1", exam, STEP + "ScheduledProcedureStepStartDate=20400630")
                        .matches())
                .isEmpty();
        assertThat(find("CT1", exam, STEP + "ScheduledProcedureStepStartDate=*").matches())
                .hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "MR1, Wałęsa^Zoë, Walesa^Zoë, ISO_IR 100",
        "MR1, Соколова^Анна, Sokolova^Anna, ISO_IR 100",
        "CT1, Wałęsa^Zoë, Wałęsa^Zoë, ISO_IR 192",
        "JAPAN, Müller^Hana, Muller^Hana, \\ISO 2022 IR 87"
    })
    void aPeersOwnSetWinsAndWhatItCannotHoldIsTransliterated(String peer, String stored, String answered, String set) {
        Device.Reply query = find(peer, Exam.of(stored).placeOn(this), "PatientName");
        assertThat(query.only().getString(Tag.PATIENT_NAME)).isEqualTo(answered);
        assertThat(query.only().characterSet()).isEqualTo(SpecificCharacterSet.parse(set));
    }

    @Test
    void overlongTextIsCutToItsVrAndAMissingNameStillHasAValue() {
        Exam exam = Exam.of("")
                .placeOn(this, 4, "X^" + "Very long ".repeat(20), 24, "XA", 13, "a\\E\\b " + "c".repeat(200));
        DataSet answer = find(
                        "CT1",
                        exam,
                        "PatientName",
                        "RequestedProcedureDescription",
                        "MedicalAlerts",
                        STEP + "ScheduledStationAETitle")
                .only();
        assertThat(answer.getString(Tag.PATIENT_NAME)).isEqualTo("UNKNOWN");
        assertThat(answer.getString(Tag.REQUESTED_PROCEDURE_DESCRIPTION)).hasSize(64);
        assertThat(String.join("", answer.getStrings(Tag.MEDICAL_ALERTS))).isEqualTo("a/b" + "c".repeat(200));
        assertThat(answer.getItem(Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE).getString(Tag.SCHEDULED_STATION_AE_TITLE))
                .isEqualTo("XA");
    }

    @Test
    void eachPeerGetsItsOwnOptions() {
        Exam exam = Exam.of("Option^Olive");
        accepted(exam.order("NW", 4, "CTHEAD^Head^L^P1^Plain^L")
                .replace(exam.pid(), exam.pid() + "|".repeat(9) + "^Quaker|||||^Sami"));
        assertThat(find("CT1", exam, "EthnicGroup").values(Tag.ETHNIC_GROUP)).containsExactly("Sami");
        DataSet withheld = find("FRANCE", exam, "EthnicGroup=Other", "PatientReligiousPreference")
                .only();
        assertThat(withheld.hasValue(Tag.ETHNIC_GROUP) || withheld.hasValue(Tag.PATIENT_RELIGIOUS_PREFERENCE))
                .isFalse();
        String[] described = {STEP + "ScheduledProcedureStepDescription", STEP + "ScheduledProtocolCodeSequence"};
        assertThat(description(find("OLDRIS", exam, described))).isEmpty();
        assertThat(description(find("OLDRIS", exam, described[0]))).isEqualTo("Plain");
        assertThat(description(find("CT1", exam, described))).isEqualTo("Plain");
        assertThat(find("OWN", exam).matches()).isEmpty();
        accepted(message(
                "OMI^O23", exam.pid(), "ORC|NW|" + unique("PL"), "OBR|1|||CTHEAD", segment("IPC", 9, "CT1~OWN")));
        assertThat(find("OWN", exam).matches()).hasSize(1);
    }

    private static String description(Device.Reply query) {
        return query.only()
                .getItem(Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE)
                .getString(Tag.SCHEDULED_PROCEDURE_STEP_DESCRIPTION, "");
    }

    @Test
    void aLoggedQueryTellsWhatExcludedAStep() {
        Exam exam = Exam.of("Where^Wilma").placeOn(this);
        find(
                "CT2",
                exam,
                STEP + "Modality=MR",
                STEP + "ScheduledProcedureStepStartDate="
                        + stamp(clock.instant().atZone(ZONE)).substring(0, 8));
        assertThat(exclusions("CT2", exam)).containsExactly("The step does not match Modality=MR");
        find("OWN", exam);
        assertThat(exclusions("OWN", exam)).singleElement().asString().contains("only its own steps");
        find("CT2", exam);
        assertThat(exclusions("CT2", exam)).isEmpty();
        accepted(exam.order("CA"));
        assertThat(exclusions("CT2", exam)).singleElement().asString().startsWith("The step is CANCELLED");
    }

    @Test
    void aStepThatIsNeverPerformedLeavesTheWorklistAndBecomesAnException() {
        Exam exam = Exam.of("Late^Lena")
                .placeOn(this, 36, stamp(clock.instant().atZone(ZONE).minusDays(30)));
        assertThat(find("CT2", exam).matches()).as("changed only just now").hasSize(1);

        clock.advance(Duration.ofDays(7).plusMinutes(1));

        assertThat(find("CT2", exam).matches()).isEmpty();
        assertThat(exclusions("CT2", exam)).singleElement().asString().contains("expired");
        bean(Housekeeping.class).run();
        assertThat(exceptions(ExceptionCase.Kind.EXPIRED_STEP, step(exam).id())).hasSize(1);
    }

    /** Of the caller's latest query. */
    private List<String> exclusions(String caller, Exam exam) {
        long query = bean(QueryLog.class).recent(caller).get(0).id();
        return bean(WorklistQueries.class).exclusions(query, step(exam).id());
    }
}
