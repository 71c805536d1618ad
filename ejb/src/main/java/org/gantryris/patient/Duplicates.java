package org.gantryris.patient;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.audit.Action;
import org.gantryris.audit.Audit;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Mentions;
import org.gantryris.common.Page;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Records that may be of one person: born on one day, and with much the same name, or the same given name and phone. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class Duplicates {
    /** Only so many of the newest records are compared with all others, which keeps the list quick at any size. */
    private static final int NEWEST = 1000;

    private final Sql sql;
    private final PatientViews patients;
    private final Audit audit;

    @Inject
    public Duplicates(Sql sql, PatientViews patients, Audit audit) {
        this.sql = sql;
        this.patients = patients;
        this.audit = audit;
    }

    public record Pair(PatientView newer, PatientView older) implements AboutPatients {
        @Override
        public void mention(Mentions mentions) {
            newer.mention(mentions);
            older.mention(mentions);
        }
    }

    /** Newest first. */
    public List<Pair> likely(Page page) {
        return sql
                .list(Fragment.of("""
      select n.id as newer, o.id as older
      from (select * from patient where merged_into is null order by id desc limit ?) n
      join lateral (select id, name_key, details from patient where birth_date = n.birth_date and id < n.id and merged_into is null offset 0) o
        on case when left(n.name_key, 2) in (left(o.name_key, 2), left(split_part(o.name_key, '^', 2), 2))
                  or split_part(n.name_key, '^', 2) = split_part(o.name_key, '^', 2)
                then similarity(n.name_key, o.name_key) >= 0.55 or split_part(n.name_key, '^', 2) = split_part(o.name_key, '^', 2)
                  and array_remove(phone_keys(n.details -> 'PHONES'), '') && phone_keys(o.details -> 'PHONES') end
      where not exists (select from distinct_patients where newer_id = n.id and older_id = o.id)
        and not exists (select from patient_merge where (retired_id, survivor_id) in ((n.id, o.id), (o.id, n.id)))
      order by n.id desc, o.id""", NEWEST).paged(page), row -> List.of(row.number("newer"), row.number("older")))
                .stream()
                .map(ids -> new Pair(patients.get(ids.get(0)), patients.get(ids.get(1))))
                .toList();
    }

    /** Takes the pair off the list. They can still be merged. */
    @Atomic
    @Needs(Permission.MERGE)
    public void markDistinct(long oneId, long otherId) {
        PatientView one = patients.get(oneId);
        PatientView other = patients.get(otherId);
        sql.update(
                "insert into distinct_patients values (?, ?) on conflict do nothing",
                Math.max(one.id(), other.id()),
                Math.min(one.id(), other.id()));
        audit.record(Action.DISMISSED, one.identifier() + " and " + other.identifier() + " are two people");
    }
}
