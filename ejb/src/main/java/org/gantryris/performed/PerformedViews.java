package org.gantryris.performed;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Page;
import org.gantryris.common.Refusal;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Records;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Reads performed steps with their series, dose and supplies. */
@ApplicationScoped
@Atomic
@Needs(Permission.VIEW)
public class PerformedViews {
    private final EntityManager entities;
    private final Records records;
    private final Sql sql;
    private final StoredDataSets stored;

    @Inject
    public PerformedViews(EntityManager entities, Records records, Sql sql, StoredDataSets stored) {
        this.entities = entities;
        this.records = records;
        this.sql = sql;
        this.stored = stored;
    }

    /** Null leaves a key open. The period is that of the start, its end excluded. */
    public record Filter(
            @Nullable String uid,
            @Nullable Long procedureId,
            @Nullable String accessionNumber,
            @Nullable String station,
            @Nullable Instant from,
            @Nullable Instant until) {
        public static Filter ofProcedure(long id) {
            return new Filter(null, id, null, null, null, null);
        }
    }

    public PerformedView get(long id) {
        return records.find(PerformedStep.class, id)
                .orElseThrow(() -> Refusal.unknown("unknown-performed-step", "performed step %s", id))
                .view(stored);
    }

    /** Newest first. */
    public List<PerformedView> list(Filter filter, Page page) {
        String linked = """
                id in (select performed_id from performed_link l join scheduled_step s on s.id = l.step_id
                    join requested_procedure r on r.id = s.procedure_id where\s""";
        List<Fragment> conditions = Stream.of(
                        Fragment.of("uid = ?", filter.uid()),
                        Fragment.of(linked + "r.id = ?)", filter.procedureId()),
                        Fragment.of(linked + "r.accession_number = ?)", filter.accessionNumber()),
                        Fragment.of("station = ?", filter.station()),
                        Fragment.of("start_at >= ?", filter.from()),
                        Fragment.of("start_at < ?", filter.until()))
                .filter(Fragment::hasAllValues)
                .toList();
        return where(Fragment.allOf(conditions), page);
    }

    /** Those whose images are filed wrongly in the archive. */
    public List<PerformedView> withImagesToCorrect(Page page) {
        return where(Fragment.of("image_correction <> ''"), page);
    }

    private List<PerformedView> where(Fragment condition, Page page) {
        List<Long> ids = sql.list(
                condition
                        .within("select id from performed_step where ", " order by id desc")
                        .paged(page),
                row -> row.number("id"));
        return entities
                .createQuery("select e from PerformedStep e where e.id in ?1 order by e.id desc", PerformedStep.class)
                .setParameter(1, ids)
                .getResultList()
                .stream()
                .map(performed -> performed.view(stored))
                .toList();
    }
}
