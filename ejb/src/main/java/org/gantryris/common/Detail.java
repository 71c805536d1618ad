package org.gantryris.common;

import java.util.Locale;

/**
 * A fact that describes a record and decides nothing about its identity or state. The names are the keys of stored
 * data: add, never rename.
 */
public enum Detail {
    /** The scheme of each code is the issuer. These IDs identify nobody: feeds fill them with placeholders. */
    OTHER_IDS(Owner.PATIENT, Kind.CODES),
    ISSUER_UNIVERSAL_ID(Owner.PATIENT),
    ISSUER_UNIVERSAL_ID_TYPE(Owner.PATIENT),
    OTHER_NAMES(Owner.PATIENT, Kind.LIST),
    BIRTH_NAME(Owner.PATIENT, Kind.NAME),
    MOTHERS_BIRTH_NAME(Owner.PATIENT, Kind.NAME),
    BIRTH_TIME(Owner.PATIENT, Kind.TIME),
    ADDRESS(Owner.PATIENT),
    COUNTRY(Owner.PATIENT),
    REGION(Owner.PATIENT),
    PHONES(Owner.PATIENT, Kind.LIST),
    EMAIL(Owner.PATIENT),
    ETHNIC_GROUP(Owner.PATIENT),
    RELIGION(Owner.PATIENT),
    OCCUPATION(Owner.PATIENT),
    MILITARY_RANK(Owner.PATIENT),
    BRANCH_OF_SERVICE(Owner.PATIENT),
    INSURANCE_PLANS(Owner.PATIENT, Kind.CODES),
    RECORD_LOCATOR(Owner.PATIENT),
    /** YES, NO or UNKNOWN. */
    SMOKING(Owner.PATIENT),
    LAST_MENSTRUAL_DATE(Owner.PATIENT, Kind.DATE),
    /** 1 not pregnant, 2 possibly, 3 definitely, 4 unknown. */
    PREGNANCY(Owner.PATIENT, Kind.NUMBER),
    WEIGHT_KG(Owner.PATIENT, Kind.NUMBER),
    HEIGHT_M(Owner.PATIENT, Kind.NUMBER),
    ALLERGIES(Owner.PATIENT, Kind.LIST),
    ALERTS(Owner.PATIENT, Kind.LIST),
    SPECIAL_NEEDS(Owner.PATIENT),
    CONFIDENTIALITY(Owner.PATIENT),
    PATIENT_HISTORY(Owner.PATIENT),
    PATIENT_COMMENTS(Owner.PATIENT),
    /** The day of death, or "date unknown". */
    DECEASED(Owner.PATIENT),
    /** These two have their unit in the text, as laboratories differ. */
    EGFR(Owner.PATIENT),
    CREATININE(Owner.PATIENT),
    LANGUAGE(Owner.PATIENT, Kind.CODES),
    ADDRESS_AS_SENT(Owner.PATIENT),

    /** I inpatient, O outpatient, E emergency, or another code of the hospital's. */
    PATIENT_CLASS(Owner.VISIT),
    LOCATION(Owner.VISIT),
    RESIDENCE(Owner.VISIT),
    REFERRING_PHYSICIAN(Owner.VISIT, Kind.NAME),
    DIAGNOSES(Owner.VISIT, Kind.CODES),
    VISIT_COMMENTS(Owner.VISIT),
    ACCOUNT_NUMBER(Owner.VISIT),
    VISIT_REASON(Owner.VISIT, Kind.CODES),
    /** Its meaning is the ID too, so that pages show that. */
    REFERRER_ID(Owner.VISIT, Kind.CODES),
    REFERRER_PHONES(Owner.VISIT, Kind.LIST),
    LOCATION_AS_SENT(Owner.VISIT),
    REFERRING_PHYSICIAN_AS_SENT(Owner.VISIT),
    ATTENDING_PHYSICIAN_AS_SENT(Owner.VISIT),

    INSTITUTION(Owner.ORDER, Kind.CODES),
    INSTITUTION_ADDRESS(Owner.ORDER),
    REQUESTING_SERVICE(Owner.ORDER),
    ENTERED_BY(Owner.ORDER, Kind.NAME),
    ENTERER_LOCATION(Owner.ORDER),
    CALLBACK_PHONE(Owner.ORDER),
    ORDER_REASON(Owner.ORDER),
    ORDER_COMMENTS(Owner.ORDER),
    PLACER_NUMBER_AS_SENT(Owner.ORDER),
    FILLER_NUMBER_AS_SENT(Owner.ORDER),
    ENTERED_BY_AS_SENT(Owner.ORDER),
    ENTERER_LOCATION_AS_SENT(Owner.ORDER),

    ACCESSION_ISSUER(Owner.PROCEDURE),
    ACCESSION_UNIVERSAL_ID(Owner.PROCEDURE),
    ACCESSION_UNIVERSAL_ID_TYPE(Owner.PROCEDURE),
    REQUESTING_PHYSICIAN(Owner.PROCEDURE, Kind.NAME),
    REQUESTER_ID(Owner.PROCEDURE, Kind.CODES),
    CLINICAL_INFORMATION(Owner.PROCEDURE),
    PATIENT_STATE(Owner.PROCEDURE),
    TRANSPORT(Owner.PROCEDURE),
    REASON(Owner.PROCEDURE, Kind.CODES),
    CONFIDENTIALITY_CODE(Owner.PROCEDURE),
    RESULT_RECIPIENTS(Owner.PROCEDURE, Kind.LIST),
    PROCEDURE_COMMENTS(Owner.PROCEDURE),
    /** Each as "question: answer". */
    ANSWERS(Owner.PROCEDURE, Kind.LIST),
    /** Those that an order named under a retired ID, which the patient's record does not take. */
    ALLERGIES_OF_ORDER(Owner.PROCEDURE, Kind.LIST),
    REQUESTING_PHYSICIAN_AS_SENT(Owner.PROCEDURE),
    RESULT_RECIPIENTS_AS_SENT(Owner.PROCEDURE),
    /** Code, description and side as the placer last gave them. */
    LABEL_AS_SENT(Owner.PROCEDURE),
    /** Every code and identifier by which the placer has called it. */
    NAMES_AS_SENT(Owner.PROCEDURE, Kind.LIST),
    /** The IDs of the documents that are addenda to its report, signed or not. */
    ADDENDA_AS_SENT(Owner.PROCEDURE, Kind.LIST),

    STEP_DESCRIPTION(Owner.STEP),
    PROTOCOLS(Owner.STEP, Kind.CODES),
    PERFORMER(Owner.STEP, Kind.NAME),
    STATION_NAME(Owner.STEP),
    STEP_LOCATION(Owner.STEP),
    CONTRAST(Owner.STEP),
    PREMEDICATION(Owner.STEP),
    STEP_COMMENTS(Owner.STEP),
    /** What a radiologist has decided for this code and side. */
    PROTOCOL_DECISION(Owner.STEP);

    public enum Owner {
        PATIENT,
        VISIT,
        ORDER,
        PROCEDURE,
        STEP
    }

    /** Dates and times are ISO 8601 text, numbers plain decimals. */
    public enum Kind {
        TEXT,
        NAME,
        NUMBER,
        DATE,
        TIME,
        LIST,
        CODES
    }

    private final Owner owner;
    private final Kind kind;

    Detail(Owner owner) {
        this(owner, Kind.TEXT);
    }

    Detail(Owner owner, Kind kind) {
        this.owner = owner;
        this.kind = kind;
    }

    public Owner owner() {
        return owner;
    }

    public Kind kind() {
        return kind;
    }

    /** WEIGHT_KG is "weight kg". */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    /** Whether it is only kept in the sender's own form, to be given back or recognised. Pages, API and history leave it out. */
    public boolean isAsSent() {
        return name().endsWith("_AS_SENT");
    }
}
