package org.gantryris.site.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.gantryris.common.TextFiles;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** Turns a YAML file into settings that know their lines. */
final class YamlSettings {
    /** What stands for no value, unless it is quoted. */
    static final String NOTHING = "~|null";

    private static final String ROOT = "the site file";
    private static final int MAX_DEPTH = 10;

    private final String place;
    private final byte[] bytes;

    private YamlSettings(String place, byte[] bytes) {
        this.place = place;
        this.bytes = bytes;
    }

    static Setting read(Path file) {
        try {
            return new YamlSettings("Site file " + file, Files.readAllBytes(file)).root();
        } catch (NoSuchFileException e) {
            throw new SiteFileException("", "The site file " + file + " does not exist.");
        } catch (IOException e) {
            String cause = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
            throw new SiteFileException("", "The site file " + file + " cannot be read (" + cause + ").");
        }
    }

    static Setting read(byte[] content) {
        return new YamlSettings("Site file", content).root();
    }

    private Setting root() {
        // Pasted text brings no-break spaces, which YAML does not take for spaces, and accents apart from their
        // letters.
        String text = Normalizer.normalize(text().replace('\u00A0', ' '), Normalizer.Form.NFC);
        try {
            return new Compose(LoadSettings.builder().build())
                    .composeString(text)
                    .map(node -> setting(ROOT, node, node, 0))
                    .orElseGet(() -> at(1, ROOT, Map.of()));
        } catch (MarkedYamlEngineException e) {
            String context = e.getContextMark()
                    .map(mark -> " " + e.getContext() + " from line " + (mark.getLine() + 1))
                    .orElse("");
            throw mistake(line(e.getProblemMark()), "this is not valid YAML (" + e.getProblem() + context + ")");
        } catch (ReaderException e) {
            int end = Math.max(0, text.indexOf(e.getCodePoint()));
            throw mistake(lineAt(text, end), "the character U+%04X is not allowed".formatted(e.getCodePoint()));
        } catch (YamlEngineException e) {
            throw mistake(1, "this is not valid YAML (" + e.getMessage() + ")");
        }
    }

    private String text() {
        return TextFiles.decodeIfEvident(bytes).orElseThrow(() -> {
            String damaged = new String(bytes, UTF_8);
            return mistake(lineAt(damaged, damaged.indexOf('\uFFFD')), "this is not UTF-8; save the file as UTF-8");
        });
    }

    private Setting setting(String key, Node keyNode, Node node, int depth) {
        int line = line(keyNode.getStartMark());
        if (depth > MAX_DEPTH) {
            throw mistake(line, key + " is nested too deeply or contains itself");
        }
        if (node instanceof MappingNode mapping) {
            Map<String, Setting> children = new LinkedHashMap<>();
            for (NodeTuple pair : mapping.getValue()) {
                Node childKey = pair.getKeyNode();
                if (!(childKey instanceof ScalarNode word)) {
                    throw mistake(line(childKey.getStartMark()), "a key must be a single word");
                }
                String name = word.getValue();
                Setting child = setting(name, childKey, pair.getValueNode(), depth + 1);
                if (children.put(name, child) != null) {
                    throw child.mistake(name + " is given twice");
                }
            }
            return at(line, key, children);
        }
        if (node instanceof SequenceNode sequence) {
            return at(
                    line,
                    key,
                    sequence.getValue().stream()
                            .map(item -> setting(key, item, item, depth + 1))
                            .toList());
        }
        ScalarNode scalar = (ScalarNode) node;
        return at(line, key, scalar.isPlain() && scalar.getValue().matches(NOTHING) ? "" : scalar.getValue());
    }

    private Setting at(int line, String key, Object value) {
        return new Setting(place + ", line " + line, key, value);
    }

    private SiteFileException mistake(int line, String what) {
        return at(line, "", "").mistake(what);
    }

    private static int line(Optional<Mark> mark) {
        return mark.map(Mark::getLine).orElse(0) + 1;
    }

    private static int lineAt(String text, int index) {
        return (int) text.substring(0, index).chars().filter(c -> c == '\n').count() + 1;
    }
}
