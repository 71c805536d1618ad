package org.gantryris.dicom.services.worklist;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gantryris.common.Detail;
import org.gantryris.dicom.services.values.DicomTimes;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.worklist.Field;

/** Every attribute that the worklist knows: its tag, its return key type, and its source. */
public final class WorklistAttributes {
    private static final List<WorklistAttribute> STEP = List.of(
            value(Tag.SCHEDULED_PROCEDURE_STEP_ID, 1, Field.STEP_ID),
            value(Tag.SCHEDULED_STATION_AE_TITLE, 1, Field.STATIONS),
            value(Tag.SCHEDULED_PROCEDURE_STEP_START_DATE, 1, Field.START),
            value(Tag.SCHEDULED_PROCEDURE_STEP_START_TIME, 1, Field.START),
            value(Tag.SCHEDULED_PROCEDURE_STEP_END_DATE, 3, Field.END),
            value(Tag.SCHEDULED_PROCEDURE_STEP_END_TIME, 3, Field.END),
            value(Tag.MODALITY, 1, Field.MODALITY),
            value(Tag.SCHEDULED_PERFORMING_PHYSICIAN_NAME, 2, Detail.PERFORMER),
            value(Tag.SCHEDULED_PROCEDURE_STEP_DESCRIPTION, 2, Field.STEP_DESCRIPTION),
            codes(Tag.SCHEDULED_PROTOCOL_CODE_SEQUENCE, 2, Field.of(Detail.PROTOCOLS)),
            value(Tag.SCHEDULED_STATION_NAME, 2, Field.STATION_NAME),
            value(Tag.SCHEDULED_PROCEDURE_STEP_LOCATION, 2, Field.STEP_LOCATION),
            value(Tag.PRE_MEDICATION, 2, Detail.PREMEDICATION),
            value(Tag.REQUESTED_CONTRAST_AGENT, 2, Detail.CONTRAST),
            value(Tag.SCHEDULED_PROCEDURE_STEP_STATUS, 3, Field.STEP_STATUS),
            value(Tag.COMMENTS_ON_THE_SCHEDULED_PROCEDURE_STEP, 3, Field.STEP_COMMENTS));

    private static final List<WorklistAttribute> PROCEDURE = List.of(
            group(Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE, 1, STEP),
            value(Tag.REQUESTED_PROCEDURE_ID, 1, Field.PROCEDURE_ID),
            value(Tag.STUDY_INSTANCE_UID, 1, Field.STUDY_UID),
            reference(Tag.REFERENCED_STUDY_SEQUENCE, 2, Uid.DETACHED_STUDY_MANAGEMENT, Field.STUDY_UID),
            value(Tag.REQUESTED_PROCEDURE_DESCRIPTION, 2, Field.PROCEDURE_DESCRIPTION),
            codes(Tag.REQUESTED_PROCEDURE_CODE_SEQUENCE, 2, Field.PROCEDURE_CODE),
            codes(Tag.REQUESTED_LATERALITY_CODE_SEQUENCE, 3, Field.SIDE),
            value(Tag.REASON_FOR_THE_REQUESTED_PROCEDURE, 3, Field.REASON_TEXT),
            codes(Tag.REASON_FOR_REQUESTED_PROCEDURE_CODE_SEQUENCE, 3, Field.of(Detail.REASON)),
            value(Tag.REQUESTED_PROCEDURE_PRIORITY, 2, Field.PRIORITY),
            value(Tag.PATIENT_TRANSPORT_ARRANGEMENTS, 2, Detail.TRANSPORT),
            value(Tag.REQUESTED_PROCEDURE_LOCATION, 3, Field.STEP_LOCATION),
            value(Tag.CONFIDENTIALITY_CODE, 3, Detail.CONFIDENTIALITY_CODE),
            value(Tag.REPORTING_PRIORITY, 3, Field.REPORTING_PRIORITY),
            value(Tag.NAMES_OF_INTENDED_RECIPIENTS_OF_RESULTS, 3, Detail.RESULT_RECIPIENTS),
            value(Tag.REQUESTED_PROCEDURE_COMMENTS, 3, Detail.PROCEDURE_COMMENTS),
            value(Tag.STUDY_STATUS_ID, 3, Field.STUDY_STATUS),
            value(Tag.STUDY_PRIORITY_ID, 3, Field.STUDY_PRIORITY));

    private static final List<WorklistAttribute> ORDER = List.of(
            value(Tag.ACCESSION_NUMBER, 2, Field.ACCESSION_NUMBER),
            group(
                    Tag.ISSUER_OF_ACCESSION_NUMBER_SEQUENCE,
                    3,
                    List.of(
                            value(Tag.LOCAL_NAMESPACE_ENTITY_ID, 3, Detail.ACCESSION_ISSUER),
                            value(Tag.UNIVERSAL_ENTITY_ID, 3, Detail.ACCESSION_UNIVERSAL_ID),
                            value(Tag.UNIVERSAL_ENTITY_ID_TYPE, 3, Detail.ACCESSION_UNIVERSAL_ID_TYPE))),
            value(Tag.REQUESTING_PHYSICIAN, 2, Detail.REQUESTING_PHYSICIAN),
            value(Tag.REFERRING_PHYSICIAN_NAME, 2, Detail.REFERRING_PHYSICIAN),
            value(Tag.REFERRING_PHYSICIAN_TELEPHONE_NUMBERS, 3, Field.REFERRER_PHONES),
            person(Tag.REFERRING_PHYSICIAN_IDENTIFICATION_SEQUENCE, Detail.REFERRER_ID, Field.REFERRER_PHONES),
            person(
                    Tag.REQUESTING_PHYSICIAN_IDENTIFICATION_SEQUENCE,
                    Detail.REQUESTER_ID,
                    Field.of(Detail.CALLBACK_PHONE)),
            value(Tag.REQUESTING_SERVICE, 3, Detail.REQUESTING_SERVICE),
            value(Tag.REASON_FOR_THE_IMAGING_SERVICE_REQUEST, 3, Detail.ORDER_REASON),
            value(Tag.ISSUE_DATE_OF_IMAGING_SERVICE_REQUEST, 3, Field.ORDERED_AT),
            value(Tag.ISSUE_TIME_OF_IMAGING_SERVICE_REQUEST, 3, Field.ORDERED_AT),
            value(Tag.PLACER_ORDER_NUMBER_IMAGING_SERVICE_REQUEST, 3, Field.PLACER_NUMBER),
            value(Tag.PLACER_ORDER_NUMBER_IMAGING_SERVICE_REQUEST_RETIRED, 3, Field.PLACER_NUMBER),
            value(Tag.PLACER_ORDER_NUMBER_PROCEDURE, 3, Field.PLACER_NUMBER),
            issuer(Tag.ORDER_PLACER_IDENTIFIER_SEQUENCE, Field.PLACER_ISSUER),
            value(Tag.FILLER_ORDER_NUMBER_IMAGING_SERVICE_REQUEST, 3, Field.FILLER_NUMBER),
            value(Tag.FILLER_ORDER_NUMBER_IMAGING_SERVICE_REQUEST_RETIRED, 3, Field.FILLER_NUMBER),
            value(Tag.FILLER_ORDER_NUMBER_PROCEDURE, 3, Field.FILLER_NUMBER),
            issuer(Tag.ORDER_FILLER_IDENTIFIER_SEQUENCE, Field.FILLER_ISSUER),
            value(Tag.ORDER_ENTERED_BY, 3, Detail.ENTERED_BY),
            value(Tag.ORDER_ENTERER_LOCATION, 3, Detail.ENTERER_LOCATION),
            value(Tag.ORDER_CALLBACK_PHONE_NUMBER, 3, Detail.CALLBACK_PHONE),
            value(Tag.IMAGING_SERVICE_REQUEST_COMMENTS, 3, Detail.ORDER_COMMENTS));

    private static final List<WorklistAttribute> VISIT = List.of(
            value(Tag.INSTITUTION_NAME, 3, Field.INSTITUTION_NAME),
            value(Tag.INSTITUTION_ADDRESS, 3, Field.INSTITUTION_ADDRESS),
            codes(Tag.INSTITUTION_CODE_SEQUENCE, 3, Field.of(Detail.INSTITUTION)),
            value(Tag.ADMISSION_ID, 2, Field.VISIT_NUMBER),
            value(Tag.ISSUER_OF_ADMISSION_ID, 3, Field.VISIT_NUMBER_ISSUER),
            issuer(Tag.ISSUER_OF_ADMISSION_ID_SEQUENCE, Field.VISIT_NUMBER_ISSUER),
            value(Tag.VISIT_STATUS_ID, 3, Field.VISIT_STATUS),
            value(Tag.ROUTE_OF_ADMISSIONS, 3, Detail.PATIENT_CLASS),
            value(Tag.ADMITTING_DATE, 3, Field.ADMITTED_AT),
            value(Tag.ADMITTING_TIME, 3, Field.ADMITTED_AT),
            value(Tag.ADMITTING_DIAGNOSES_DESCRIPTION, 3, Field.DIAGNOSIS_TEXTS),
            codes(Tag.ADMITTING_DIAGNOSES_CODE_SEQUENCE, 3, Field.of(Detail.DIAGNOSES)),
            value(Tag.REASON_FOR_VISIT, 3, Field.VISIT_REASON_TEXT),
            codes(Tag.REASON_FOR_VISIT_CODE_SEQUENCE, 3, Field.of(Detail.VISIT_REASON)),
            value(Tag.CURRENT_PATIENT_LOCATION, 2, Detail.LOCATION),
            value(Tag.PATIENT_INSTITUTION_RESIDENCE, 3, Detail.RESIDENCE),
            value(Tag.VISIT_COMMENTS, 3, Detail.VISIT_COMMENTS),
            reference(Tag.REFERENCED_VISIT_SEQUENCE, 3, Uid.DETACHED_VISIT_MANAGEMENT, Field.VISIT_UID));

    private static final List<WorklistAttribute> PATIENT = List.of(
            value(Tag.PATIENT_NAME, 1, Field.PATIENT_NAME),
            value(Tag.PATIENT_ID, 1, Field.PATIENT_ID),
            value(Tag.ISSUER_OF_PATIENT_ID, 3, Field.PATIENT_ID_ISSUER),
            group(
                    Tag.ISSUER_OF_PATIENT_ID_QUALIFIERS_SEQUENCE,
                    3,
                    List.of(
                            value(Tag.UNIVERSAL_ENTITY_ID, 3, Detail.ISSUER_UNIVERSAL_ID),
                            value(Tag.UNIVERSAL_ENTITY_ID_TYPE, 3, Detail.ISSUER_UNIVERSAL_ID_TYPE))),
            reference(Tag.REFERENCED_PATIENT_SEQUENCE, 2, Uid.DETACHED_PATIENT_MANAGEMENT, Field.PATIENT_UID),
            // A merge leaves one record, so a patient never has an alias.
            new WorklistAttribute.Derived(Tag.REFERENCED_PATIENT_ALIAS_SEQUENCE, 3, List.of(), (entry, zone) -> ""),
            value(Tag.OTHER_PATIENT_IDS, 3, Field.OTHER_PATIENT_IDS),
            new WorklistAttribute.Codes(
                    Tag.OTHER_PATIENT_IDS_SEQUENCE,
                    3,
                    Field.of(Detail.OTHER_IDS),
                    WorklistAttribute.ItemLayout.PATIENT_ID),
            value(Tag.OTHER_PATIENT_NAMES, 3, Detail.OTHER_NAMES),
            value(Tag.PATIENT_BIRTH_NAME, 3, Detail.BIRTH_NAME),
            value(Tag.PATIENT_MOTHER_BIRTH_NAME, 3, Detail.MOTHERS_BIRTH_NAME),
            value(Tag.MEDICAL_RECORD_LOCATOR, 3, Detail.RECORD_LOCATOR),
            value(Tag.PATIENT_BIRTH_DATE, 2, Field.BIRTH_DATE),
            value(Tag.PATIENT_BIRTH_TIME, 3, Detail.BIRTH_TIME),
            new WorklistAttribute.Derived(
                    Tag.PATIENT_AGE,
                    3,
                    List.of(Field.BIRTH_DATE),
                    (entry, zone) -> DicomTimes.age(
                            entry.date(Field.BIRTH_DATE, zone), LocalDate.ofInstant(entry.start(), zone))),
            value(Tag.PATIENT_SEX, 2, Field.SEX),
            value(Tag.PATIENT_SIZE, 3, Detail.HEIGHT_M),
            value(Tag.PATIENT_WEIGHT, 2, Detail.WEIGHT_KG),
            codes(Tag.PATIENT_INSURANCE_PLAN_CODE_SEQUENCE, 3, Field.of(Detail.INSURANCE_PLANS)),
            codes(Tag.PATIENT_PRIMARY_LANGUAGE_CODE_SEQUENCE, 3, Field.of(Detail.LANGUAGE)),
            value(Tag.PATIENT_ADDRESS, 3, Detail.ADDRESS),
            value(Tag.COUNTRY_OF_RESIDENCE, 3, Detail.COUNTRY),
            value(Tag.REGION_OF_RESIDENCE, 3, Detail.REGION),
            value(Tag.PATIENT_TELEPHONE_NUMBERS, 3, Detail.PHONES),
            value(Tag.MILITARY_RANK, 3, Detail.MILITARY_RANK),
            value(Tag.BRANCH_OF_SERVICE, 3, Detail.BRANCH_OF_SERVICE),
            value(Tag.ETHNIC_GROUP, 3, Detail.ETHNIC_GROUP),
            value(Tag.OCCUPATION, 3, Detail.OCCUPATION),
            value(Tag.PATIENT_RELIGIOUS_PREFERENCE, 3, Detail.RELIGION),
            value(Tag.PATIENT_COMMENTS, 3, Detail.PATIENT_COMMENTS),
            value(Tag.CONFIDENTIALITY_CONSTRAINT_ON_PATIENT_DATA_DESCRIPTION, 2, Detail.CONFIDENTIALITY),
            value(Tag.MEDICAL_ALERTS, 2, Field.ALERTS),
            value(Tag.ALLERGIES, 2, Field.ALLERGIES),
            value(Tag.PREGNANCY_STATUS, 2, Field.PREGNANCY),
            value(Tag.SMOKING_STATUS, 3, Detail.SMOKING),
            value(Tag.LAST_MENSTRUAL_DATE, 3, Detail.LAST_MENSTRUAL_DATE),
            value(Tag.ADDITIONAL_PATIENT_HISTORY, 3, Detail.PATIENT_HISTORY),
            value(Tag.SPECIAL_NEEDS, 2, Detail.SPECIAL_NEEDS),
            value(Tag.PATIENT_STATE, 2, Detail.PATIENT_STATE));

    /** The top level. */
    public static final List<WorklistAttribute> ALL =
            Stream.of(PROCEDURE, ORDER, VISIT, PATIENT).flatMap(List::stream).toList();

    /** Each date with the time that makes one period with it. */
    static final Map<Integer, Integer> TIME_OF_DATE = Map.of(
            Tag.SCHEDULED_PROCEDURE_STEP_START_DATE, Tag.SCHEDULED_PROCEDURE_STEP_START_TIME,
            Tag.SCHEDULED_PROCEDURE_STEP_END_DATE, Tag.SCHEDULED_PROCEDURE_STEP_END_TIME,
            Tag.ISSUE_DATE_OF_IMAGING_SERVICE_REQUEST, Tag.ISSUE_TIME_OF_IMAGING_SERVICE_REQUEST,
            Tag.ADMITTING_DATE, Tag.ADMITTING_TIME,
            Tag.PATIENT_BIRTH_DATE, Tag.PATIENT_BIRTH_TIME);

    private WorklistAttributes() {}

    /** As {@link #find}, but also the two keys that other worklist servers document at the wrong level. */
    static Optional<WorklistAttribute> findKey(List<WorklistAttribute> level, int tag) {
        if (tag == Tag.SCHEDULED_PERFORMING_PHYSICIAN_NAME && level.equals(ALL)) {
            return find(STEP, tag);
        }
        if (tag == Tag.REQUESTED_PROCEDURE_CODE_SEQUENCE && level.equals(STEP)) {
            return find(ALL, tag);
        }
        return find(level, tag);
    }

    /** The word is a keyword or a tag. */
    public static Optional<String> objectionToWithholding(String word) {
        java.util.OptionalInt tag = Dictionary.tag(word);
        Optional<WorklistAttribute> attribute = Stream.concat(ALL.stream(), STEP.stream())
                .filter(a -> tag.isPresent() && a.tag() == tag.getAsInt())
                .findFirst();
        if (attribute.isEmpty()) {
            return Optional.of(
                    "is not a worklist attribute; write its keyword, such as EthnicGroup, or its tag, such as 00102160");
        }
        return attribute.filter(a -> a.type() == 1).map(a -> "cannot be withheld, since every answer needs it");
    }

    static boolean isOfStep(int tag) {
        return find(STEP, tag).isPresent();
    }

    static Optional<WorklistAttribute> find(List<WorklistAttribute> level, int tag) {
        for (WorklistAttribute attribute : level) {
            if (attribute.tag() == tag) {
                return Optional.of(attribute);
            }
        }
        return Optional.empty();
    }

    private static WorklistAttribute value(int tag, int type, Field field) {
        return new WorklistAttribute.Value(tag, type, field);
    }

    private static WorklistAttribute value(int tag, int type, Detail detail) {
        return value(tag, type, Field.of(detail));
    }

    private static WorklistAttribute codes(int tag, int type, Field field) {
        return new WorklistAttribute.Codes(tag, type, field, WorklistAttribute.ItemLayout.CODE);
    }

    private static WorklistAttribute group(int tag, int type, List<WorklistAttribute> children) {
        return new WorklistAttribute.Group(tag, type, children);
    }

    private static WorklistAttribute person(int tag, Detail id, Field phones) {
        return group(
                tag,
                3,
                List.of(
                        codes(Tag.PERSON_IDENTIFICATION_CODE_SEQUENCE, 3, Field.of(id)),
                        value(Tag.PERSON_TELEPHONE_NUMBERS, 3, phones)));
    }

    private static WorklistAttribute issuer(int tag, Field name) {
        return group(tag, 3, List.of(value(Tag.LOCAL_NAMESPACE_ENTITY_ID, 3, name)));
    }

    private static WorklistAttribute reference(int tag, int type, String sopClass, Field uid) {
        return group(
                tag,
                type,
                List.of(
                        value(Tag.REFERENCED_SOP_INSTANCE_UID, 2, uid),
                        new WorklistAttribute.Derived(
                                Tag.REFERENCED_SOP_CLASS_UID, 2, List.of(), (entry, zone) -> sopClass)));
    }
}
