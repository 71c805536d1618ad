package org.gantryris.site;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gantryris.audit.Action;
import org.gantryris.audit.Audit;
import org.gantryris.common.PlainJson;
import org.gantryris.common.Refusal;
import org.gantryris.site.file.Section;
import org.gantryris.site.file.SiteFile;
import org.gantryris.site.file.SiteFileException;
import org.gantryris.site.file.Vocabulary;
import org.gantryris.store.Announcements;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Keeps the set-up in the database. */
@ApplicationScoped
public class SiteStore {
    private final Sql sql;
    private final Audit audit;
    private final jakarta.enterprise.inject.Instance<Vocabulary> vocabularies;
    private final TransactionSynchronizationRegistry transaction;
    private final jakarta.enterprise.event.Event<IssuerNamed> issuerNamed;
    private final jakarta.enterprise.event.Event<SitePorts> portsChosen;

    private volatile @Nullable Snapshot snapshot;

    @Inject
    public SiteStore(
            Sql sql,
            Audit audit,
            jakarta.enterprise.inject.Instance<Vocabulary> vocabularies,
            TransactionSynchronizationRegistry transaction,
            jakarta.enterprise.event.Event<IssuerNamed> issuerNamed,
            jakarta.enterprise.event.Event<SitePorts> portsChosen) {
        this.sql = sql;
        this.audit = audit;
        this.vocabularies = vocabularies;
        this.transaction = transaction;
        this.issuerNamed = issuerNamed;
        this.portsChosen = portsChosen;
    }

    private record Snapshot(long stamp, SiteFile file) {}

    /** The set-up as it is now: each call asks the database whether the copy in memory still holds. */
    public Site current() {
        return file().site();
    }

    public SiteFile file() {
        Snapshot held = snapshot;
        if (held != null && held.stamp() == sql.number("select version from site")) {
            return held.file();
        }
        Snapshot fresh = load();
        snapshot = fresh;
        return fresh.file();
    }

    /** Says that the set-up was read for this very request, which spares its transaction a round trip. */
    public void isCurrent() {
        transaction.putResource(Site.class, true);
    }

    /** Once for all of a transaction's observers, which then use the last known set-up. */
    void refresh(@Observes Announcements.Beginning beginning) {
        if (transaction.getResource(Site.class) == null) {
            current();
        }
    }

    /** For answering when the database is away. */
    public Optional<Site> lastKnown() {
        return Optional.ofNullable(snapshot).map(held -> held.file().site());
    }

    /** All adapters' words together. */
    public Vocabulary vocabulary() {
        return (kind, word) -> vocabularies.stream()
                .flatMap(each -> each.objection(kind, word).stream())
                .findFirst();
    }

    /** Adds and updates, never deletes. An entry replaces the stored one whole; under {@code site}, each key does. */
    @Atomic
    public void apply(SiteFile file) {
        raiseVersion();
        SiteFile former = load().file();
        String formerIssuer = former.site().settings().patientIdIssuer();
        sql.update("update site set definition = definition || ?::jsonb", PlainJson.write(file.settings()));
        for (Section section : Section.values()) {
            file.entries(section).forEach((name, entry) -> put(section, name, entry));
        }
        SiteFile applied = load().file();
        if (!file.settings().isEmpty()) {
            portsChosen.fire(SitePorts.requireDistinct(applied.site().settings()));
        }
        requireForms(applied.site());
        auditChanges(former, applied);
        String issuer = applied.site().settings().patientIdIssuer();
        if (formerIssuer.isEmpty() && !issuer.isEmpty()) {
            issuerNamed.fire(new IssuerNamed(issuer));
        }
    }

    /** Sets one entry, checked like a site file. */
    @Atomic
    public void put(Section section, Map<String, ?> entry) {
        apply(SiteFile.of(Map.of(section.key(), List.of(entry)), vocabulary()));
    }

    @Atomic
    void replaceSettings(SiteFile file) {
        String issuer = current().settings().patientIdIssuer();
        // The issuer stays for the moment, so that applying the file does not take it for the first one.
        sql.update(
                "update site set definition = ?::jsonb",
                PlainJson.write(issuer.isEmpty() ? Map.of() : Map.of("patientIdIssuer", issuer)));
        apply(file);
    }

    @Atomic
    void remove(Section section, String name) {
        raiseVersion();
        if (sql.update("delete from site_entry where section = ? and name = ?", section.key(), name) == 0) {
            throw Refusal.unknown("unknown-entry", "%s in %s", name, section.key());
        }
        requireForms(load().file().site());
        audit.record(Action.SET_UP_CHANGED, section.key() + " " + name + " removed");
    }

    /** A misspelt form would be a screening that nobody can pass. */
    private static void requireForms(Site site) {
        site.procedures()
                .forEach(procedure -> procedure.screening().stream()
                        .filter(form -> site.screeningForm(form).isEmpty())
                        .findFirst()
                        .ifPresent(form -> {
                            throw new SiteFileException(
                                    "screening",
                                    "The procedure " + procedure.code() + " needs the screening form \"" + form
                                            + "\", which would not exist.");
                        }));
    }

    private void auditChanges(SiteFile former, SiteFile applied) {
        if (!former.settings().equals(applied.settings())) {
            audit.record(
                    Action.SET_UP_CHANGED, "site " + PlainJson.write(SiteFile.withoutPasswords(applied.settings())));
        }
        for (Section section : Section.values()) {
            Map<String, Map<String, Object>> before = former.entries(section);
            applied.entries(section).forEach((name, entry) -> {
                if (!entry.equals(before.get(name))) {
                    audit.record(
                            Action.SET_UP_CHANGED,
                            section.key() + " " + PlainJson.write(SiteFile.withoutPasswords(entry)));
                }
            });
        }
    }

    /** Keeps other changes out until the transaction ends. */
    void lock() {
        sql.number("select version from site for update");
    }

    private void put(Section section, String name, Map<String, Object> entry) {
        // The worklist reads a station's modality in SQL.
        entry.computeIfPresent("modality", (key, written) -> Modalities.term(written.toString()));
        // An AE title is a station or a peer: naming it as one ends its time as the other.
        if (section == Section.STATIONS || section == Section.DICOM_PEERS) {
            Section other = section == Section.STATIONS ? Section.DICOM_PEERS : Section.STATIONS;
            sql.update("delete from site_entry where section = ? and name = ?", other.key(), name);
        }
        sql.update("""
                insert into site_entry (section, name, definition) values (?, ?, ?::jsonb)
                on conflict (section, name) do update set definition = excluded.definition""", section.key(), name, PlainJson.write(entry));
    }

    // A sequence never gives a number twice, so a copy read in a change that is rolled back cannot pass for a later
    // one.
    public void raiseVersion() {
        sql.update("update site set version = nextval('site_version')");
    }

    private Snapshot load() {
        Map<String, Object> plain = new LinkedHashMap<>();
        List<Long> stamps = sql.list(Fragment.of("""
                select 'site' as section, definition, version from site
                union all
                select section, jsonb_agg(definition order by name), 0 from site_entry group by section
                order by version desc"""), row -> {
            plain.put(row.text("section"), PlainJson.read(row.text("definition")));
            return row.number("version");
        });
        return new Snapshot(stamps.get(0), SiteFile.of(plain, Vocabulary.ANY));
    }
}
