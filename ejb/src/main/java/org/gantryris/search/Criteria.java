package org.gantryris.search;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.PersonNames;
import org.gantryris.common.PlainJson;
import org.gantryris.order.Priority;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.StepState;
import org.gantryris.store.Fragment;
import org.jspecify.annotations.Nullable;

/** The conditions of a search. A null value, issuer or scheme stands for any. */
public final class Criteria {
    /** Of the report of the exam r, as w. */
    static final String NEWEST_VERSION =
            "report t join report_version w on w.report_id = t.id where t.procedure_id = r.id"
                    + " and w.number = (select max(number) from report_version where report_id = t.id)";

    public static final Fragment NOTHING = Fragment.of("false");
    public static final Fragment NOT_MERGED = Fragment.of("p.merged_into is null");

    /** A value rather than a join: PostgreSQL does not look for the best order among more than eight tables. */
    public static final Fragment HAS_REPORT = Fragment.of("(select true from report where procedure_id = r.id)");

    public static final Fragment HAS_STUDY = Fragment.of("""
        (r.status in ('STARTED', 'COMPLETED', 'DISCONTINUED', 'REPORTED') or exists (select from archived_study where procedure_id = r.id)
            or exists (select from notice_link where procedure_id = r.id))""");

    /** A step that has a time, or has given one up. */
    public static final Fragment HAS_BEEN_PLANNED = Fragment.of(
            "(s.start_at is not null or exists (select from history where procedure_id = r.id and event in ('BOOKED', 'UNBOOKED')))");

    private Criteria() {}

    public enum ReportState {
        PRELIMINARY,
        APPROVED,
        AMENDED,
        WITHDRAWN
    }

    public static Fragment keyIn(Listing listing, Collection<Long> keys) {
        return Fragment.of(listing.key + " = any(?)", (Object) keys.toArray(Long[]::new));
    }

    /** The exams of a merged patient are the survivor's. */
    public static Fragment ofPatient(long key) {
        return Fragment.of(
                "p.id = coalesce((select patient_id from patient_identifier where retired_from = ? and value = (select patient_id from patient where id = ?) limit 1), ?)",
                key,
                key,
                key);
    }

    /** Current, retired, or among the patient's other IDs. An issuer may also be given by its universal ID. */
    public static Fragment patientId(@Nullable String value, @Nullable String issuer) {
        if (value == null) {
            return Fragment.of("? in (p.issuer, p.details ->> 'ISSUER_UNIVERSAL_ID')", issuer);
        }
        Fragment own = issuer == null
                ? Fragment.of("select patient_id from patient_identifier where value = ?", value)
                : Fragment.of("""
            select i.patient_id from patient_identifier i join patient named on named.id = coalesce(i.retired_from, i.patient_id)
            where i.value = ? and ? in (i.issuer, named.details ->> 'ISSUER_UNIVERSAL_ID')""", value, issuer);
        String other =
                PlainJson.write(issuer == null ? Map.of("value", value) : Map.of("value", value, "scheme", issuer));
        return own.then(
                        "union select id from patient where details -> 'OTHER_IDS' is not null and details -> 'OTHER_IDS' @> ?::jsonb",
                        "[" + other + "]")
                .within("p.id = any(array(", "))");
    }

    public enum NamePart {
        ANY("(^|[=^ -])"),
        FAMILY("(^|=)([^=^]*[ -])?"),
        GIVEN("(^|=)[^=^]*\\^([^=^]*\\^)?([^=^]*[ -])?");

        private final String before;

        NamePart(String before) {
            this.before = before;
        }
    }

    /** By the beginning of a word, without case and accents. For any part, each word of the text may stand anywhere. */
    public static Fragment name(NamePart part, String text) {
        List<String> words = Stream.of(PersonNames.fold(text).split("[^\\p{L}\\p{M}\\p{N}]+"))
                .filter(word -> !word.isEmpty())
                .limit(8)
                .toList();
        if (words.isEmpty()) {
            return NOTHING;
        }
        Fragment indexed = Fragment.of(
                "name_words(p.name_key) @@ to_tsquery('simple', ?)",
                words.stream().map(word -> word + ":*").collect(Collectors.joining(" & ")));
        return part == NamePart.ANY
                ? indexed
                : Fragment.allOf(List.of(indexed, Fragment.of("p.name_key ~ ?", part.before + words.get(0))));
    }

    public static Fragment sex(@Nullable String sex) {
        return Fragment.of("p.sex is not distinct from ?::text", sex);
    }

    public static Fragment accessionNumber(String value, @Nullable String issuer) {
        return Fragment.of(
                "select id from requested_procedure where accession_number = ? and coalesce(coalesce(details ->> 'ACCESSION_ISSUER', '') = ?::text, true)",
                value,
                issuer);
    }

    public static Fragment placerNumber(String value, @Nullable String issuer) {
        return orderNumber("placer", value, issuer);
    }

    public static Fragment fillerNumber(String value, @Nullable String issuer) {
        return orderNumber("filler", value, issuer);
    }

    private static Fragment orderNumber(String kind, String value, @Nullable String issuer) {
        return Fragment.of(
                "select x.id from imaging_order y join requested_procedure x on x.order_id = y.id where %s_number = ? and coalesce(%<s_issuer = ?::text, true)"
                        .formatted(kind),
                value,
                issuer);
    }

    /** The one that was ordered, or one under which the images went. */
    public static Fragment studyUid(String uid) {
        return Fragment.of("""
        select id from requested_procedure where study_uid = ? union select procedure_id from archived_study where study_uid = ?
        union select x.procedure_id from performed_step y join performed_link l on l.performed_id = y.id
            join scheduled_step x on x.id = l.step_id where y.id = any(performed_in(array[?::text]))""", uid, uid, uid);
    }

    /** The exams that any of these numbers names. Each is a result of the four methods above. */
    public static Fragment examNamed(List<Fragment> numbers) {
        return Fragment.join(" union ", numbers).within("r.id = any(array(", "))");
    }

    public static Fragment code(@Nullable String value, @Nullable List<String> schemes) {
        return Fragment.allOf(Stream.of(Fragment.of("r.code = ?", value), Fragment.of("r.code_scheme = any(?)", (Object)
                        (schemes == null ? null : schemes.toArray(String[]::new))))
                .filter(Fragment::hasAllValues)
                .toList());
    }

    public static Fragment priority(Priority priority) {
        return Fragment.of("coalesce(r.priority, 'ROUTINE') = ?", priority);
    }

    public static Fragment modality(String modality) {
        return Fragment.of("s.modality = ?", modality);
    }

    public static Fragment station(String aeTitle) {
        return Fragment.of(
                "coalesce(s.performed_on, case when cardinality(s.stations) = 1 then s.stations[1] end) = ?", aeTitle);
    }

    /** As {@link StepView#stateOf} gives it, but for an expiry. The name is in the text, so that a partial index can serve. */
    public static Fragment examState(String state) {
        String held =
                "exists (select from scheduled_step held where held.procedure_id = r.id and held.status = 'ON_HOLD')";
        return Fragment.of(
                switch (state) {
                    case "ON_HOLD" -> "(r.status = 'ORDERED' and " + held + ")";
                    case "ORDERED" -> "(r.status = 'ORDERED' and not " + held + ")";
                    default -> "r.status = '" + ProcedureStatus.valueOf(state) + "'";
                });
    }

    public static Fragment stepState(StepState state) {
        return Fragment.of("s.status = '" + state + "'");
    }

    public static Fragment reportState(ReportState state) {
        String amends =
                "exists (select from report_version where report_id = t.id and number = w.number - 1 and status = 'APPROVED')";
        return Fragment.of("exists (select from " + NEWEST_VERSION + " and "
                + switch (state) {
                    case APPROVED -> "w.status = 'APPROVED' and not " + amends;
                    case AMENDED -> "w.status = 'APPROVED' and " + amends;
                    default -> "w.status = '" + state + "'";
                }
                + ")");
    }
}
