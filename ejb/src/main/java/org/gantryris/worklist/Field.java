package org.gantryris.worklist;

import org.gantryris.common.Detail;
import org.gantryris.common.DetailsJson;
import org.gantryris.common.PersonNames;
import org.gantryris.order.StepViews;
import org.gantryris.patient.Pregnancy;

/**
 * A value of a worklist entry, as SQL over {@link StepViews#TABLES}. The same expression is matched and returned, so the
 * two cannot disagree.
 *
 * @param folded for a name, the expression of its {@link PersonNames#key}
 */
public record Field(Type type, String sql, String folded) {

    public enum Type {
        TEXT,
        NAME,
        NUMBER,
        DATE,
        TIME,
        INSTANT,
        /** A text array. */
        LIST,
        /** A JSON array of codes. */
        CODES
    }

    static final Field PATIENT_KEY = of(Type.NUMBER, "p.id");
    public static final Field PATIENT_ID = text("p.patient_id");
    public static final Field PATIENT_ID_ISSUER = text("nullif(p.issuer, '')");
    public static final Field PATIENT_UID = text("p.uid");
    public static final Field PATIENT_NAME = new Field(Type.NAME, "nullif(p.name, '')", "p.name_key");

    /** The same, but quicker to match, and only right for steps that a modality sees. */
    static final Field NAME_OF_OPEN_STEP = new Field(Type.NAME, PATIENT_NAME.sql(), "s.name_key");

    public static final Field BIRTH_DATE = of(Type.DATE, "p.birth_date");
    public static final Field SEX = text("p.sex");
    public static final Field OTHER_PATIENT_IDS =
            of(Type.LIST, "array(select jsonb_array_elements(p.details -> 'OTHER_IDS') ->> 'value')");
    public static final Field PREGNANCY = of(
            Type.NUMBER,
            "case when %s then %s end"
                    .formatted(Pregnancy.HOLDS_FOR_STEP, of(Detail.PREGNANCY).sql()));

    /** The patient's standing alerts, then what the order adds. */
    public static final Field ALERTS = of(
            Type.LIST,
            "array_remove(('Deceased: ' || %s) || %s || %s, null)"
                    .formatted(
                            of(Detail.DECEASED).sql(),
                            of(Detail.ALERTS).sql(),
                            of(Detail.CLINICAL_INFORMATION).sql()));

    public static final Field ALLERGIES = of(
            Type.LIST,
            of(Detail.ALLERGIES).sql() + " || " + of(Detail.ALLERGIES_OF_ORDER).sql());

    public static final Field VISIT_UID = text("v.uid");
    public static final Field VISIT_NUMBER = text("v.number");
    public static final Field VISIT_NUMBER_ISSUER = text("nullif(v.issuer, '')");
    public static final Field VISIT_STATUS =
            text("case v.status when 'PLANNED' then 'SCHEDULED' when 'CANCELLED' then 'CREATED' else v.status end");
    public static final Field ADMITTED_AT = of(Type.INSTANT, "v.admitted_at");
    public static final Field DIAGNOSIS_TEXTS = of(
            Type.LIST,
            "array(select %s from jsonb_array_elements(v.details -> 'DIAGNOSES') c)".formatted(textOfCode("c")));

    public static final Field PLACER_NUMBER = text("o.placer_number");
    public static final Field PLACER_ISSUER = text("nullif(o.placer_issuer, '')");
    public static final Field FILLER_NUMBER = text("o.filler_number");
    public static final Field FILLER_ISSUER = text("nullif(o.filler_issuer, '')");
    public static final Field ORDERED_AT = of(Type.INSTANT, "o.ordered_at");
    public static final Field INSTITUTION_NAME =
            text("coalesce(%s, (select nullif(definition ->> 'name', '') from site))"
                    .formatted(textOfCode("o.details -> 'INSTITUTION' -> 0")));
    public static final Field INSTITUTION_ADDRESS = text(
            "coalesce(%s, (select nullif(definition ->> 'address', '') from site where o.details -> 'INSTITUTION' is null))"
                    .formatted(of(Detail.INSTITUTION_ADDRESS).sql()));

    public static final Field ACCESSION_NUMBER = text("r.accession_number");
    public static final Field PROCEDURE_ID = text("r.procedure_id");
    public static final Field STUDY_UID = text("r.study_uid");
    public static final Field PROCEDURE_DESCRIPTION = text(
            "with_side(coalesce(nullif(r.description, ''), s.details ->> 'STEP_DESCRIPTION', s.modality), r.side)");
    /** In SNOMED CT, as PS3.16 CID 244 has them. */
    public static final Field SIDE = of(Type.CODES, """
            case r.side
                when 'LEFT' then '[{"value": "7771000", "scheme": "SCT", "meaning": "Left"}]'
                when 'RIGHT' then '[{"value": "24028007", "scheme": "SCT", "meaning": "Right"}]'
                when 'BOTH' then '[{"value": "51440002", "scheme": "SCT", "meaning": "Bilateral"}]'
            end::jsonb""");

    public static final Field PROCEDURE_CODE = of(
            Type.CODES,
            "jsonb_build_array(jsonb_build_object('value', r.code, 'scheme', r.code_scheme, 'meaning', r.description))");
    public static final Field REASON_TEXT = text(textOfCode("r.details -> 'REASON' -> 0"));
    public static final Field PRIORITY = text("r.priority");
    public static final Field STUDY_PRIORITY = text(
            "case r.priority when 'STAT' then 'HIGH' when 'MEDIUM' then 'MED' when 'ROUTINE' then 'LOW' else r.priority end");
    public static final Field REPORTING_PRIORITY = text("case r.priority when 'STAT' then 'HIGH' else r.priority end");
    public static final Field STUDY_STATUS = text("""
            case r.status when 'REPORTED' then 'READ' when 'DISCONTINUED' then 'COMPLETED'
                when 'ORDERED' then 'CREATED' when 'NO_SHOW' then 'CREATED' else r.status end""");

    public static final Field STEP_ID = text("s.step_id");
    public static final Field STEP_STATUS = text("case s.status when 'NO_SHOW' then 'DISCONTINUED' else s.status end");
    public static final Field STEP_STATUS_WITHOUT_ARRIVAL =
            text("case s.status when 'ARRIVED' then 'SCHEDULED' else %s end".formatted(STEP_STATUS.sql()));

    /** The order's number to call back, where its requester is the referrer. */
    public static final Field REFERRER_PHONES = of(Type.LIST, """
case when v.details -> 'REFERRER_PHONES' is not null then %s
    when v.details -> 'REFERRING_PHYSICIAN' = r.details -> 'REQUESTING_PHYSICIAN' then array_remove(array[%s], null) end""".formatted(
                    of(Detail.REFERRER_PHONES).sql(), of(Detail.CALLBACK_PHONE).sql()));

    public static final Field VISIT_REASON_TEXT = text(textOfCode("v.details -> 'VISIT_REASON' -> 0"));
    public static final Field STEP_COMMENTS = text(
            "nullif(concat_ws('. ', 'Protocol: ' || (s.details ->> 'PROTOCOL_DECISION'), s.details ->> 'STEP_COMMENTS'), '')");
    public static final Field MODALITY = text("s.modality");
    public static final Field START = of(Type.INSTANT, "s.start_at");
    public static final Field END = of(Type.INSTANT, "s.end_at");
    public static final Field STEP_DESCRIPTION = text(
            "with_side(coalesce(s.details ->> 'STEP_DESCRIPTION', nullif(r.description, ''), s.modality), r.side)");

    /** A step without a station is offered to every station that can do it, else to all of its modality; with none, the modality stands in. */
    public static final Field STATIONS = of(Type.LIST, """
            case when cardinality(s.stations) > 0 then s.stations else coalesce(
                (select coalesce(array_agg(ae_title order by ae_title) filter (where procedures = '{}' or upper(r.code) = any(procedures)),
                  array_agg(ae_title order by ae_title)) from station where modality = s.modality),
                array[s.modality]) end""");

    public static final Field STATION_NAME = ofStation(Detail.STATION_NAME, "name");
    /** Those of all stations that it is offered to, also as far as DICOM lets a device write them. */
    public static final Field STATION_NAMES = of(
            Type.LIST,
            "array_remove(array(select unnest(array[name, rtrim(left(name, 16))]) from station where ae_title = any(%s)) || %s, null)"
                    .formatted(
                            "(" + STATIONS.sql() + ")::text[]",
                            of(Detail.STATION_NAME).sql()));

    public static final Field STEP_LOCATION = ofStation(Detail.STEP_LOCATION, "location");

    public static Field of(Detail detail) {
        String table = switch (detail.owner()) {
            case PATIENT -> "p";
            case VISIT -> "v";
            case ORDER -> "o";
            case PROCEDURE -> "r";
            case STEP -> "s";
        };
        String json = "(%s.details -> '%s')".formatted(table, detail);
        String text = "(%s.details ->> '%s')".formatted(table, detail);
        return switch (detail.kind()) {
            case TEXT -> text(text);
            case NAME ->
                new Field(Type.NAME, text, "(%s.details ->> '%s%s')".formatted(table, detail, DetailsJson.KEY_SUFFIX));
            case NUMBER -> of(Type.NUMBER, text + "::numeric");
            case DATE -> of(Type.DATE, text + "::date");
            case TIME -> of(Type.TIME, text + "::time");
            case LIST -> of(Type.LIST, "array(select jsonb_array_elements_text" + json + ")");
            case CODES -> of(Type.CODES, json);
        };
    }

    /** A number as its digits, for wildcards. */
    public Field asText() {
        return text("(" + sql + ")::text");
    }

    private static Field ofStation(Detail detail, String column) {
        return text(
                "coalesce(%s, (select nullif(%s, '') from station where ae_title = s.stations[1] and cardinality(s.stations) = 1))"
                        .formatted(of(detail).sql(), column));
    }

    private static String textOfCode(String json) {
        return "coalesce(nullif(" + json + " ->> 'meaning', ''), " + json + " ->> 'value')";
    }

    private static Field text(String sql) {
        return of(Type.TEXT, sql);
    }

    private static Field of(Type type, String sql) {
        return new Field(type, sql, "");
    }
}
