package org.gantryris.site;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutNobody;
import org.gantryris.site.file.Section;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Who has called over DICOM, admitted or not. */
@ApplicationScoped
public class Callers {
    /** Anybody on the network can make up AE titles, so only the latest unknown ones are kept. */
    private static final int UNKNOWN_KEPT = 1000;

    private final Sql sql;
    private final SiteStore sites;

    @Inject
    public Callers(Sql sql, SiteStore sites) {
        this.sql = sql;
        this.sites = sites;
    }

    /** The refusal says why its last call was turned away, or is empty. */
    public record Caller(
            String aeTitle, String address, Instant firstSeen, Instant lastSeen, boolean known, String refusal) {}

    /** Writes at most once in ten seconds a caller, and does not wait for the disk: nothing depends on this record. */
    public void seen(String aeTitle, String address, String refusal) {
        sql.update("""
insert into dicom_caller (ae_title, address, refusal) select ?, ?, ?
where set_config('synchronous_commit', 'off', true) is not null and not exists (
    select from dicom_caller where ae_title = ? and address = ? and refusal = ? and last_seen > now() - interval '10 s')
on conflict (ae_title) do update set address = excluded.address, refusal = excluded.refusal, last_seen = now()""", aeTitle, address, refusal, aeTitle, address, refusal);
    }

    @Needs(Permission.WATCH_INTERFACES)
    @AboutNobody
    public List<Caller> list() {
        Site site = sites.current();
        return sql.list(
                Fragment.of("select * from dicom_caller order by ae_title"),
                row -> new Caller(
                        row.text("ae_title"),
                        row.text("address"),
                        row.instant("first_seen"),
                        row.instant("last_seen"),
                        site.knownCaller(row.text("ae_title")).isPresent(),
                        row.text("refusal")));
    }

    /** Makes the caller a peer, unless it is a station or a peer already. */
    @Atomic
    @Needs(Permission.OPERATE)
    public void admit(String aeTitle, DicomPeer.Role role) {
        sites.lock();
        if (sites.current().knownCaller(aeTitle).isEmpty()) {
            sites.put(
                    Section.DICOM_PEERS,
                    Map.of("aeTitle", aeTitle, "role", role.name().toLowerCase(Locale.ROOT)));
        }
    }

    public void forgetOldUnknown() {
        sql.update("""
                delete from dicom_caller where ae_title in (
                    select ae_title from dicom_caller
                    where ae_title not in (select name from site_entry where section in ('stations', 'dicomPeers'))
                    order by last_seen desc offset ?)""", UNKNOWN_KEPT);
    }
}
