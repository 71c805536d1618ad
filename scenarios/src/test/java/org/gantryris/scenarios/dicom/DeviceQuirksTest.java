package org.gantryris.scenarios.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.order.StepActions;
import org.gantryris.order.StepStatus;
import org.gantryris.scenarios.Device;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.gantryris.scenarios.Messages;
import org.gantryris.site.file.Section;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Worklist answers for devices with habits of their own. */
class DeviceQuirksTest extends ExamScenario {
    private final Exam exam = Exam.of("Müller^Eva").placeOn(this, 36, "20310303233000");

    private Device.Reply ask(String caller, String... keys) {
        return device(caller)
                .worklist(Stream.concat(Stream.of("AccessionNumber=" + exam.accession()), Stream.of(keys))
                        .toArray(String[]::new));
    }

    @ParameterizedTest
    @CsvSource({
        "CT1, '', '', CT1\\CT2, ''",
        "CT1, CT2, '', CT2, CT 2",
        "CT1, '', CT 2, CT2, CT 2",
        "CT2, '', '', CT2, CT 2",
        "CT1, CT*, '', CT1\\CT2, ''"
    })
    void aQueryAboutOneStationGetsThatOne(
            String caller, String title, String name, String answeredTitle, String answeredName) {
        setUp(Section.STATIONS, "{'aeTitle': 'CT2', 'name': 'CT 2', 'modality': 'CT', 'ownStationOnly': true}");
        DataSet step = ask(caller, STEP + "ScheduledStationAETitle=" + title, STEP + "ScheduledStationName=" + name)
                .only()
                .getItem(Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE);
        assertThat(step.getString(Tag.SCHEDULED_STATION_AE_TITLE, "")).isEqualTo(answeredTitle);
        assertThat(step.getString(Tag.SCHEDULED_STATION_NAME, "")).isEqualTo(answeredName);
        assertThat(ask(caller, STEP + "ScheduledStationName=MR 1").matches()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "'', 2200-0200, 1",
        "'', 2345-0200, 0",
        "20310303, 2200-0200, 1",
        "20310302, 2345-2340, 1",
        "20310304, 2200-0200, 0"
    })
    void timesMayRunAcrossMidnight(String date, String times, int matches) {
        assertThat(ask(
                                "CT1",
                                STEP + "ScheduledProcedureStepStartDate=" + date,
                                STEP + "ScheduledProcedureStepStartTime=" + times)
                        .matches())
                .hasSize(matches);
    }

    @Test
    void aQueryThatDeclaresNothingGetsLatin1() {
        assertThat(ask("CT1", "PatientName").only().characterSet()).isEqualTo(SpecificCharacterSet.LATIN_1);
    }

    @Test
    void aDeviceCanBeSparedFf01AndKeepArrivedAndFinishedSteps() {
        setUp(
                Section.DICOM_PEERS,
                "{'aeTitle': 'ODD', 'onlyFF00': true, 'finishedHours': 2, 'arrivedAsScheduled': true}");
        assertThat(ask("CT1", "SeriesDescription").statuses()).containsExactly(0xFF01, 0);
        assertThat(ask("ODD", "SeriesDescription").statuses()).containsExactly(0xFF00, 0);

        bean(StepActions.class).arrive(step(exam).id(), null);
        String scheduled = STEP + "ScheduledProcedureStepStatus=SCHEDULED";
        assertThat(ask("CT1", scheduled).matches()).isEmpty();
        assertThat(ask("ODD", scheduled).matches()).hasSize(1);

        perform(exam, StepStatus.COMPLETED);
        assertThat(ask("CT1").matches()).isEmpty();
        assertThat(ask("ODD", "PatientName=mull*").matches()).hasSize(1);
        clock.advance(Duration.ofHours(3));
        assertThat(ask("ODD").matches()).isEmpty();
    }

    @Test
    void reasonLanguageAndReferrerAreReturned() {
        accepted(exam.order("XO")
                .replace(
                        "|F\r",
                        "|F|||||||tr\rPV1||O||||||77^Roe^Ray\rPV2|||R51^Headache^I10\r"
                                + Messages.segment("ROL", 3, "RP", 12, "555 0101") + "\r"));
        DataSet answer = ask(
                        "CT1",
                        "ReasonForVisit",
                        "PatientPrimaryLanguageCodeSequence",
                        "ReferringPhysicianIdentificationSequence",
                        "ReferringPhysicianTelephoneNumbers")
                .only();
        DataSet referrer = answer.getItem(Tag.REFERRING_PHYSICIAN_IDENTIFICATION_SEQUENCE);
        assertThat(List.of(
                        answer.getString(Tag.REASON_FOR_VISIT),
                        answer.getItem(Tag.PATIENT_PRIMARY_LANGUAGE_CODE_SEQUENCE)
                                .getString(Tag.CODE_MEANING),
                        referrer.getItem(Tag.PERSON_IDENTIFICATION_CODE_SEQUENCE)
                                .getString(Tag.CODE_VALUE),
                        referrer.getString(Tag.PERSON_TELEPHONE_NUMBERS),
                        answer.getString(Tag.REFERRING_PHYSICIAN_TELEPHONE_NUMBERS)))
                .containsExactly("Headache", "Turkish", "77", "555 0101", "555 0101");
    }

    @Test
    void aCutShowsAndAnAllergyThatTransliterationLengthensIsWhole() {
        String allergy = "щщщщ ".repeat(12) + "йод";
        accepted(exam.order("XO", 4, "X^" + "Long ".repeat(20), 46, "L")
                .replace("\rORC", "\rAL1|1||^" + allergy + "\rORC"));
        DataSet answer =
                ask("MR1", "Allergies", "RequestedProcedureDescription").only();
        assertThat(answer.getString(Tag.REQUESTED_PROCEDURE_DESCRIPTION)).endsWith("..., left");
        assertThat(String.join(" ", answer.getStrings(Tag.ALLERGIES)))
                .isEqualTo(SpecificCharacterSet.LATIN_1.fit(allergy));
    }
}
