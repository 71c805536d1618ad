package org.gantryris.site;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutNobody;
import org.gantryris.common.Refusal;
import org.gantryris.site.file.CatalogueCsv;
import org.gantryris.site.file.Section;
import org.gantryris.site.file.SiteFile;
import org.gantryris.store.Atomic;

/** Changes to the set-up by a user. They hold at once, on every node. */
@ApplicationScoped
@Atomic
@Needs(Permission.OPERATE)
public class SetUp {
    private final SiteStore sites;

    @Inject
    public SetUp(SiteStore sites) {
        this.sites = sites;
    }

    /** As written, by name. */
    @AboutNobody
    public Map<String, Map<String, Object>> entries(Section section) {
        return sites.file().entries(section);
    }

    @AboutNobody
    public Map<String, Object> settings() {
        return sites.file().settings();
    }

    public void put(Section section, Map<String, ?> entry) {
        sites.lock();
        refuseRival(section, entry);
        sites.put(section, entry);
    }

    /** Refuses if the stored entry is no longer {@code seen}, which is empty for a new one. */
    public void edit(Section section, Map<String, ?> seen, Map<String, ?> entry) {
        sites.lock();
        String name = Objects.toString(entry.get(section.nameKey()), "");
        if (!seen.equals(entries(section).getOrDefault(name, Map.of()))) {
            throw seen.isEmpty()
                    ? new Refusal(
                            Refusal.Reason.DUPLICATE, section.nameKey(), "entry-exists", "%s exists already", name)
                    : Refusal.stale("entry");
        }
        put(section, entry);
    }

    /** A station replaces the peer of its AE title, but not the other way round: its hours would be lost unseen. */
    private void refuseRival(Section section, Map<String, ?> entry) {
        String title = String.valueOf(entry.get(section.nameKey()));
        if (section == Section.DICOM_PEERS && sites.current().station(title).isPresent()) {
            throw new Refusal(
                    Refusal.Reason.DUPLICATE,
                    section.nameKey(),
                    "peer-is-station",
                    "%s is a station; remove that first",
                    title);
        }
    }

    /** Replaces all keys under {@code site}, unless they are no longer as {@code seen}. */
    public void editSettings(Map<String, ?> seen, Map<String, ?> settings) {
        sites.lock();
        if (!seen.equals(settings())) {
            throw Refusal.stale("set-up");
        }
        sites.replaceSettings(SiteFile.of(Map.of("site", settings), sites.vocabulary()));
    }

    /** What was applied holds at once, but for the keys that are read at the start. A group of keys is replaced whole, which drops those that the file lacks. */
    @AboutNobody
    public record Applied(List<String> needsRestart, List<String> dropped) {}

    /** As at a start: adds and updates, never deletes. */
    public Applied apply(byte[] siteFile) {
        sites.lock();
        SiteSettings before = sites.current().settings();
        Set<String> dropped = new TreeSet<>(paths("site", settings()).toList());
        sites.apply(SiteFile.read(siteFile, sites.vocabulary()));
        paths("site", settings()).forEach(dropped::remove);
        SiteSettings after = sites.current().settings();
        Map<String, Function<SiteSettings, Object>> readAtStart = new TreeMap<>(Map.of(
                "site.dicom",
                        settings -> List.of(
                                settings.dicom().worklist(),
                                settings.dicom().mpps(),
                                settings.dicom().associationLimit(),
                                settings.dicom().idleTimeout()),
                "site.hl7.port", settings -> settings.hl7().port()));
        readAtStart.values().removeIf(value -> value.apply(before).equals(value.apply(after)));
        return new Applied(List.copyOf(readAtStart.keySet()), List.copyOf(dropped));
    }

    private static Stream<String> paths(String path, Object value) {
        return value instanceof Map<?, ?> group
                ? group.entrySet().stream().flatMap(key -> paths(path + "." + key.getKey(), key.getValue()))
                : Stream.of(path);
    }

    /** Steps keep the station or code that they have. */
    public void remove(Section section, String name) {
        sites.remove(section, name);
    }

    /** All of them or, on any error, none. */
    public void importCatalogue(CatalogueCsv catalogue) {
        if (!catalogue.errors().isEmpty()) {
            throw new Refusal(
                    Refusal.Reason.INVALID,
                    "file",
                    "catalogue-not-imported",
                    "Nothing was imported. %s",
                    String.join(" ", catalogue.errors()));
        }
        sites.lock();
        sites.apply(SiteFile.of(
                Map.of(Section.PROCEDURES.key(), catalogue.over(entries(Section.PROCEDURES))), sites.vocabulary()));
    }

    /** The site file that gives this set-up. */
    @AboutNobody
    public String export() {
        return sites.file().toYaml();
    }
}
