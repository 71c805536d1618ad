package org.gantryris.archive;

import static java.util.Objects.requireNonNullElse;

import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Identifier;
import org.gantryris.common.Mentions;
import org.gantryris.common.PersonNames;
import org.gantryris.common.PlainJson;
import org.gantryris.performed.Performance;
import org.gantryris.store.Row;
import org.jspecify.annotations.Nullable;

/**
 * A study as an archive last described it. The patient is the one that the archive names.
 *
 * @param allSeriesKnown false while the archive's list of them is cut
 * @param settled whether it has been quiet since it last grew
 * @param procedureId null while it is not known whose exam it is
 */
public record ArchivedStudy(
        long id,
        String archive,
        String studyUid,
        String accessionNumber,
        String patientId,
        String issuer,
        String patientName,
        @Nullable LocalDate birthDate,
        String sex,
        @Nullable Long seriesCount,
        @Nullable Long instanceCount,
        boolean allSeriesKnown,
        Instant firstSeenAt,
        Instant grownAt,
        boolean settled,
        @Nullable Long procedureId,
        boolean byHand,
        List<Series> series)
        implements AboutPatients {
    static final String SELECT = """
select *, (select coalesce(jsonb_agg(jsonb_strip_nulls(to_jsonb(x)) order by series_uid), '[]') from archived_series x where study_id = a.id) as series
from archived_study a where\s""";

    /**
     * One of its series.
     *
     * @param document whether it holds forms, reports or key objects
     * @param stepId the step that it was taken to be of
     * @param takenBack whether that step was reopened since
     */
    public record Series(
            String seriesUid,
            String modality,
            String description,
            @Nullable Long instances,
            boolean document,
            @Nullable Long stepId,
            boolean takenBack) {
        boolean isSameAs(ArchiveClient.Series answer) {
            return seriesUid.equals(answer.uid())
                    && Objects.equals(instances, answer.instances() == null ? null : Long.valueOf(answer.instances()));
        }

        boolean hasImages() {
            return !document && (instances == null || instances > 0);
        }
    }

    static ArchivedStudy read(Row row) throws SQLException {
        return new ArchivedStudy(
                row.number("id"),
                row.text("archive"),
                row.text("study_uid"),
                row.text("accession_number"),
                row.text("patient_id"),
                row.text("issuer"),
                row.text("patient_name"),
                row.date("birth_date"),
                row.text("sex"),
                row.numberOrNull("series_count"),
                row.numberOrNull("instance_count"),
                row.flag("all_series_known"),
                row.instant("first_seen_at"),
                row.instant("grown_at"),
                row.flag("settled"),
                row.numberOrNull("procedure_id"),
                row.flag("by_hand"),
                ((List<?>) PlainJson.read(row.text("series")))
                        .stream().map(item -> series((Map<?, ?>) item)).toList());
    }

    private static Series series(Map<?, ?> row) {
        Function<String, String> text = column -> Objects.toString(row.get(column), "");
        Function<String, @Nullable Long> number =
                column -> row.containsKey(column) ? Long.valueOf(text.apply(column)) : null;
        return new Series(
                text.apply("series_uid"),
                text.apply("modality"),
                text.apply("description"),
                number.apply("instances"),
                Boolean.parseBoolean(text.apply("document")),
                number.apply("step_id"),
                Boolean.parseBoolean(text.apply("taken_back")));
    }

    Performance.NamedPatient named() {
        return new Performance.NamedPatient(new Identifier(patientId, issuer), patientName, birthDate, sex);
    }

    List<Series> imageSeries() {
        return series.stream().filter(Series::hasImages).toList();
    }

    /** A series whose size the archive does not give counts as one. */
    long images() {
        return imageSeries().stream()
                .mapToLong(each -> requireNonNullElse(each.instances(), 1L))
                .sum();
    }

    /** For exceptions and the history. */
    public String label() {
        return "%s, ID %s%s"
                .formatted(
                        PersonNames.display(patientName),
                        patientId,
                        accessionNumber.isEmpty() ? "" : ", accession number " + accessionNumber);
    }

    @Override
    public void mention(Mentions mentions) {
        mentions.patientId(patientId);
        if (procedureId != null) {
            mentions.procedure(procedureId);
        }
    }
}
