package org.gantryris.desk;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.audit.Action;
import org.gantryris.audit.Audit;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.DetailsJson;
import org.gantryris.common.Page;
import org.gantryris.common.PersonNames;
import org.gantryris.common.Refusal;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Row;
import org.gantryris.store.Sql;

/** The directory of referrers. Orders add to it, and never overwrite what it has. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class Referrers {
    private static final int ORDERS_AT_ONCE = 5000;

    /** Orders commit out of the order of their keys, so the last ones are read again. */
    private static final int OVERLAP = 100;

    private final Sql sql;
    private final Audit audit;

    @Inject
    public Referrers(Sql sql, Audit audit) {
        this.sql = sql;
        this.audit = audit;
    }

    /** By a part of the name, ID or phone number; those who referred last come first when there is no text. */
    public List<Referrer> search(String text, Page page) {
        String part = "%" + Fragment.literal(PersonNames.fold(text).replaceAll(", *", "^")) + "%";
        return sql.list(
                Fragment.of(
                                "select * from referrer where not removed and concat_ws(' ', name_key, lower(referrer_id), phone) like ?",
                                part)
                        .then(text.isBlank() ? "order by used_at desc, id" : "order by name_key, id")
                        .paged(page),
                Referrers::read);
    }

    public Referrer get(long id) {
        return sql.first(Fragment.of("select * from referrer where id = ? and not removed", id), Referrers::read)
                .orElseThrow(() -> Refusal.unknown("unknown-referrer", "referrer %s", id));
    }

    /** The one whose {@link Referrer#label} or ID was typed. */
    public Optional<Referrer> called(String typed) {
        return search(typed.replaceFirst(",.*| \\(.*", ""), Page.first(Page.MAX_LIMIT)).stream()
                .filter(referrer -> referrer.label().equalsIgnoreCase(typed)
                        || referrer.referrerId().equalsIgnoreCase(typed))
                .findFirst()
                .filter(found -> !typed.isEmpty());
    }

    /** Adds one whose key is 0, and returns the key. */
    @Atomic
    @Needs(Permission.REGISTER)
    public long save(Referrer referrer) {
        if (!sql.numbers(
                        "select id from referrer where referrer_id = ? and referrer_id <> '' and id <> ? and not removed",
                        referrer.referrerId(),
                        referrer.id())
                .isEmpty()) {
            throw new Refusal(
                    Refusal.Reason.DUPLICATE,
                    "referrerId",
                    "referrer-id-taken",
                    "Another referrer has the ID %s",
                    referrer.referrerId());
        }
        long id = referrer.id() == 0
                ? sql.number(
                        "insert into referrer (name, name_key, referrer_id, phone) values ('', '', '', '') returning id")
                : get(referrer.id()).id();
        sql.update(
                "update referrer set name = ?, name_key = ?, referrer_id = ?, phone = ?, mail = ? where id = ?",
                referrer.name(),
                PersonNames.fold(referrer.name()),
                referrer.referrerId(),
                referrer.phone(),
                referrer.mail(),
                id);
        audit.record(
                Action.SET_UP_CHANGED,
                "referrer "
                        + String.join(" ", referrer.label(), referrer.phone(), referrer.mail())
                                .strip());
        return id;
    }

    /** Orders keep the name, and do not bring the entry back. */
    @Atomic
    @Needs(Permission.REGISTER)
    public void remove(long id) {
        audit.record(Action.SET_UP_CHANGED, "referrer " + get(id).label() + " removed");
        sql.update("update referrer set removed = true where id = ?", id);
    }

    /** Reads the orders that have come since the last time, which spares each order the work. */
    public void learnFromOrders() {
        long last = sql.number("select coalesce(max(last_order_id), 0) from referrer_scan");
        long upTo = sql.number(
                "select coalesce(max(id), 0) from (select id from imaging_order where id > ? order by id limit ?) next",
                last,
                ORDERS_AT_ONCE);
        if (upTo == 0) {
            return;
        }
        sql.list(
                        Fragment.of("""
      select distinct case when v.details -> 'REFERRING_PHYSICIAN' is not null
        then jsonb_build_object('REFERRING_PHYSICIAN', v.details -> 'REFERRING_PHYSICIAN', 'REFERRER_ID', v.details -> 'REFERRER_ID', 'REFERRER_PHONES', v.details -> 'REFERRER_PHONES')
        else jsonb_build_object('REFERRING_PHYSICIAN', r.details -> 'REQUESTING_PHYSICIAN', 'REFERRER_ID', r.details -> 'REQUESTER_ID') end as named
      from imaging_order o join visit v on v.id = o.visit_id join requested_procedure r on r.order_id = o.id where o.id > ? and o.id <= ?""", last - OVERLAP, upTo)
                                .within("select jsonb_strip_nulls(named) as named from (", ") each"),
                        row -> DetailsJson.read(row.text("named")))
                .forEach(this::learn);
        sql.update(
                "insert into referrer_scan values (true, ?) on conflict (only_row) do update set last_order_id = excluded.last_order_id",
                upTo);
    }

    private void learn(Details named) {
        String name = named.text(Detail.REFERRING_PHYSICIAN);
        String id = named.text(Detail.REFERRER_ID);
        String key = PersonNames.fold(name);
        String namedAs = id.isEmpty() ? "name " + key : "id " + id;
        if (name.isEmpty() || name.length() > 400 || id.length() > 64) {
            return;
        }
        int known = sql.update("""
      update referrer set used_at = now(), phone = case phone when '' then ? else phone end
      where named_as = ? or case ? when '' then name_key = ? else referrer_id = ? end""", named.text(Detail.REFERRER_PHONES), namedAs, id, key, id);
        if (known == 0) {
            sql.update(
                    "insert into referrer (name, name_key, referrer_id, phone, named_as) values (?, ?, ?, ?, ?) on conflict do nothing",
                    name,
                    key,
                    id,
                    named.text(Detail.REFERRER_PHONES),
                    namedAs);
        }
    }

    private static Referrer read(Row row) throws SQLException {
        return new Referrer(
                row.number("id"), row.text("name"), row.text("referrer_id"), row.text("phone"), row.text("mail"));
    }
}
