package org.gantryris.site.file;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.gantryris.site.Site;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.Tag;
import org.snakeyaml.engine.v2.representer.StandardRepresenter;
import org.snakeyaml.engine.v2.schema.FailsafeSchema;

/** A checked set-up, both as typed values and as the keys that were written. */
public final class SiteFile {
    private final Setting root;
    private final Site site;

    private SiteFile(Setting root, Vocabulary vocabulary) {
        this.root = root;
        this.site = new SiteGrammar(vocabulary).site(root);
    }

    /** Checks all but the words of the protocol adapters. */
    public static SiteFile read(Path file) {
        return read(file, Vocabulary.ANY);
    }

    public static SiteFile read(Path file, Vocabulary vocabulary) {
        return new SiteFile(YamlSettings.read(file).withinLimits(), vocabulary);
    }

    public static SiteFile read(byte[] content, Vocabulary vocabulary) {
        return new SiteFile(YamlSettings.read(content).withinLimits(), vocabulary);
    }

    /** From maps, lists and scalars laid out like the file. */
    public static SiteFile of(Map<String, ?> plain, Vocabulary vocabulary) {
        return new SiteFile(Setting.of("the set-up", plain), vocabulary);
    }

    public String toYaml() {
        DumpSettings style = DumpSettings.builder()
                .setDefaultFlowStyle(FlowStyle.BLOCK)
                .setSchema(new FailsafeSchema())
                .setIndicatorIndent(2)
                .setIndentWithIndicator(true)
                .build();
        var representer = new StandardRepresenter(style) {
            @Override
            protected Node representScalar(Tag tag, String value, ScalarStyle usual) {
                return super.representScalar(
                        tag, value, value.matches(YamlSettings.NOTHING) ? ScalarStyle.SINGLE_QUOTED : usual);
            }
        };
        return new Dump(style, representer).dumpToString(root.plainMap());
    }

    public Site site() {
        return site;
    }

    /** The keys written under {@code site}. */
    public Map<String, Object> settings() {
        return root.group("site").plainMap();
    }

    /** The keys written for each entry of a section, by the entry's name. */
    public Map<String, Map<String, Object>> entries(Section section) {
        Map<String, Map<String, Object>> entries = new LinkedHashMap<>();
        root.list(section.key())
                .forEach(entry -> entries.put(entry.get(section.nameKey()).text(), entry.plainMap()));
        return entries;
    }

    /** An entry as the audit and the lists may show it. */
    public static Map<String, Object> withoutPasswords(Map<?, ?> entry) {
        Map<String, Object> shown = new LinkedHashMap<>();
        entry.forEach((key, value) -> shown.put(
                key.toString(),
                key.equals("password")
                        ? "(hidden)"
                        : value instanceof Map<?, ?> group ? withoutPasswords(group) : value));
        return shown;
    }
}
