package org.gantryris.server.benchmark;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gantryris.common.PersonNames;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Tag;

/** A worklist query with a modality's usual return keys, and the steps that it must find. */
record Query(DataSet keys, List<Step> expected) {
    private static final int[] OF_PROCEDURE = {
        Tag.ACCESSION_NUMBER,
        Tag.REFERRING_PHYSICIAN_NAME,
        Tag.REFERENCED_STUDY_SEQUENCE,
        Tag.PATIENT_NAME,
        Tag.PATIENT_ID,
        Tag.ISSUER_OF_PATIENT_ID,
        Tag.PATIENT_BIRTH_DATE,
        Tag.PATIENT_SEX,
        Tag.PATIENT_SIZE,
        Tag.PATIENT_WEIGHT,
        Tag.MEDICAL_ALERTS,
        Tag.ALLERGIES,
        Tag.PREGNANCY_STATUS,
        Tag.STUDY_INSTANCE_UID,
        Tag.REQUESTING_PHYSICIAN,
        Tag.REQUESTED_PROCEDURE_DESCRIPTION,
        Tag.REQUESTED_PROCEDURE_CODE_SEQUENCE,
        Tag.ADMISSION_ID,
        Tag.SPECIAL_NEEDS,
        Tag.CURRENT_PATIENT_LOCATION,
        Tag.PATIENT_STATE,
        Tag.REQUESTED_PROCEDURE_ID,
        Tag.REQUESTED_PROCEDURE_PRIORITY
    };
    private static final int[] OF_STEP = {
        Tag.MODALITY,
        Tag.SCHEDULED_STATION_AE_TITLE,
        Tag.SCHEDULED_PROCEDURE_STEP_START_DATE,
        Tag.SCHEDULED_PROCEDURE_STEP_START_TIME,
        Tag.SCHEDULED_PERFORMING_PHYSICIAN_NAME,
        Tag.SCHEDULED_PROCEDURE_STEP_DESCRIPTION,
        Tag.SCHEDULED_PROTOCOL_CODE_SEQUENCE,
        Tag.SCHEDULED_PROCEDURE_STEP_ID,
        Tag.SCHEDULED_STATION_NAME
    };

    static Query byAccession(Step step) {
        return new Query(returnKeys().setString(Tag.ACCESSION_NUMBER, step.accessionNumber()), List.of(step));
    }

    static Query byStationAndDay(Department department, String station, LocalDate day) {
        DataSet keys = returnKeys();
        requireNonNull(keys.getItem(Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE))
                .setString(Tag.SCHEDULED_STATION_AE_TITLE, station)
                .setString(Tag.SCHEDULED_PROCEDURE_STEP_START_DATE, DateTimeFormatter.BASIC_ISO_DATE.format(day));
        return new Query(
                keys,
                department.stepsOn(day).stream()
                        .filter(step -> step.station().equals(station))
                        .toList());
    }

    static Query byPatientId(List<Step> all, Person patient) {
        return new Query(
                returnKeys().setString(Tag.PATIENT_ID, patient.patientId()),
                all.stream().filter(step -> step.patient().equals(patient)).toList());
    }

    /** Gantry matches without regard to case and accents. */
    static Query byNamePrefix(List<Step> all, String prefix) {
        String folded = PersonNames.fold(prefix);
        return new Query(
                returnKeys().setString(Tag.PATIENT_NAME, prefix + "*"),
                all.stream()
                        .filter(step -> PersonNames.fold(step.patient().name()).startsWith(folded))
                        .toList());
    }

    private static DataSet returnKeys() {
        DataSet step = new DataSet();
        IntStream.of(OF_STEP).forEach(step::setEmpty);
        DataSet keys = new DataSet()
                .setCharacterSet(SpecificCharacterSet.UNICODE)
                .addItem(Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE, step);
        IntStream.of(OF_PROCEDURE).forEach(keys::setEmpty);
        return keys;
    }

    boolean isAnsweredBy(List<DataSet> answers) {
        return answers.stream()
                .map(answer -> Stream.of(Tag.ACCESSION_NUMBER, Tag.PATIENT_ID, Tag.PATIENT_NAME, Tag.STUDY_INSTANCE_UID)
                        .map(tag -> answer.getString(tag, ""))
                        .collect(Collectors.joining(" ")))
                .sorted()
                .toList()
                .equals(expected.stream()
                        .map(step -> String.join(
                                " ",
                                step.accessionNumber(),
                                step.patient().patientId(),
                                step.patient().name(),
                                step.studyUid()))
                        .sorted()
                        .toList());
    }
}
