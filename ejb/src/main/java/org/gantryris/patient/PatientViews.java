package org.gantryris.patient;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.audit.Attention;
import org.gantryris.common.Page;
import org.gantryris.common.PersonNames;
import org.gantryris.common.Refusal;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Finds patients for pages and the API. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class PatientViews {
    private static final String SELECT =
            "select " + PatientView.COLUMNS + " from patient p where p.merged_into is null and ";
    private static final String NAME_FITS = "name_words(name_key) @@ to_tsquery('simple', ?)";

    private static final int SHORTEST_PHONE_NUMBER = 6;

    private final Sql sql;
    private final Attention attention;

    @Inject
    public PatientViews(Sql sql, Attention attention) {
        this.sql = sql;
        this.attention = attention;
    }

    /** The survivor, if the patient was merged. */
    public PatientView get(long id) {
        return sql.first(
                        Fragment.of(
                                SELECT
                                        + "p.id = any(array(select ?::bigint union select patient_id from patient_identifier where value = (select patient_id from patient where id = ?) and retired_from = ?))",
                                id,
                                id,
                                id),
                        PatientView::read)
                .orElseThrow(() -> Refusal.unknown("unknown-patient", "patient %s", id));
    }

    /** By patient ID, accession number, phone number, or name and birth date in any order; sorted by name. If nothing fits, a name may have one wrong letter. */
    public List<PatientView> search(String typed, Page page) {
        return search(typed, Fragment.TRUE, page);
    }

    /** As {@link #search}, among the patients with these keys. */
    public List<PatientView> searchAmong(String typed, List<Long> ids) {
        return search(typed, Fragment.of("id = any(?)", (Object) ids.toArray(Long[]::new)), Page.first(Page.MAX_LIMIT));
    }

    private List<PatientView> search(String typed, Fragment among, Page page) {
        String text = typed.strip();
        if (!text.isEmpty()) {
            attention.asked("");
        }
        SearchText search = SearchText.of(text);
        List<PatientView> found = find(text, search, search.namePrefixes(), among, page);
        return found.isEmpty() && page.offset() == 0 && search.mayBeMisspelt()
                ? find(text, search, search.nameVariants(), among, page)
                : found;
    }

    private List<PatientView> find(String text, SearchText search, String name, Fragment among, Page page) {
        String[] spellings = {text, text.toUpperCase(Locale.ROOT), text.toLowerCase(Locale.ROOT)};
        List<Fragment> sources = new ArrayList<>(List.of(
                Fragment.of("select patient_id from patient_identifier where value = any(?)", (Object) spellings),
                Fragment.of(
                        "select o.patient_id from requested_procedure r join imaging_order o on o.id = r.order_id where r.accession_number = any(?)",
                        (Object) spellings)));
        if (text.matches("[-+()/. \\d]*") && text.replaceAll("\\D", "").length() >= SHORTEST_PHONE_NUMBER) {
            sources.add(Fragment.of(
                    "select id from patient where details -> 'PHONES' is not null and phone_keys(details -> 'PHONES') && phone_keys(jsonb_build_array(?::text))",
                    text));
        }
        List<Fragment> person = new ArrayList<>();
        if (!search.words().isEmpty()) {
            person.add(Fragment.of(NAME_FITS, name));
        }
        if (!search.birthDates().isEmpty()) {
            person.add(Fragment.of("birth_date = any(?::date[])", (Object)
                    search.birthDates().stream().map(LocalDate::toString).toArray(String[]::new)));
        }
        if (!person.isEmpty()) {
            sources.add(Fragment.allOf(List.of(Fragment.allOf(person), among))
                    .within("(select id from patient where merged_into is null and ", " order by name_key, id")
                    .then("limit ?)", (long) page.offset() + page.limit()));
        }
        return sql.list(
                Fragment.join(" union ", sources)
                        .within(SELECT + "p.id = any(array(", ")) and")
                        .then(among)
                        .then("order by p.name_key, p.id")
                        .paged(page),
                PatientView::read);
    }

    /** Those who may be the same person: two of family name, given name and birth date agree. */
    public List<PatientView> similar(String name, @Nullable LocalDate birthDate) {
        List<String> parts = Stream.of(0, 1)
                .map(i ->
                        SearchText.of(PersonNames.part(name, i)).namePrefixes().replace(":*", ""))
                .filter(part -> !part.isEmpty())
                .toList();
        if (parts.isEmpty()) {
            return List.of();
        }
        return sql.list(
                Fragment.of(
                        SELECT + "(" + NAME_FITS + " or birth_date = ?::date and " + NAME_FITS
                                + ") order by birth_date is not distinct from ?::date desc, p.id desc limit 8",
                        String.join(" & ", parts),
                        birthDate,
                        String.join(" | ", parts),
                        birthDate),
                PatientView::read);
    }

    /** The records that were merged into this patient, as they were then. */
    public List<PatientView> retiredInto(long id) {
        return sql.list(
                Fragment.of(
                        "select " + PatientView.COLUMNS
                                + " from patient p where p.id in (select retired_from from patient_identifier where patient_id = ?) order by p.id",
                        id),
                PatientView::read);
    }
}
