package org.gantryris.hl7.mapping;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.gantryris.common.TextFiles;
import org.gantryris.hl7.message.CharacterSets;

/** The plain text of an RTF document. */
final class RichText {
    private static final Pattern TOKEN = Pattern.compile(
            "\\\\'(\\p{XDigit}{2})|\\\\([a-z]{1,32})(-?\\d{1,9})? ?|\\\\(.)|([{}])|[\\r\\n]+|([^\\\\{}\\r\\n]+)",
            Pattern.DOTALL);

    /** Groups that hold no part of the report.  */
    private static final Set<String> UNSEEN = Set.of(
            "fonttbl",
            "colortbl",
            "stylesheet",
            "info",
            "pict",
            "object",
            "listtable",
            "listoverridetable",
            "fldinst",
            "filetbl",
            "revtbl");

    private static final Map<String, String> SIGNS = Map.ofEntries(
            Map.entry("par", "\n"),
            Map.entry("line", "\n"),
            Map.entry("row", "\n"),
            Map.entry("sect", "\n"),
            Map.entry("page", "\n"),
            Map.entry("tab", "\t"),
            Map.entry("cell", "\t"),
            Map.entry("emdash", "—"),
            Map.entry("endash", "–"),
            Map.entry("bullet", "•"),
            Map.entry("lquote", "‘"),
            Map.entry("rquote", "’"),
            Map.entry("ldblquote", "“"),
            Map.entry("rdblquote", "”"));

    /** What a group passes on to those within it. The number is that of the characters that stand in for each Unicode one. */
    private record Group(boolean unseen, boolean hidden, int standIns) {}

    private final StringBuilder text = new StringBuilder();
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final Deque<Group> outer = new ArrayDeque<>();
    private Group group = new Group(false, false, 1);
    private Charset codePage = TextFiles.WINDOWS_1252;
    private int toSkip;

    private RichText() {}

    static boolean isRtf(String text) {
        return text.stripLeading().startsWith("{\\rtf");
    }

    static String plain(String rtf) {
        RichText reader = new RichText();
        TOKEN.matcher(rtf).results().forEach(reader::take);
        reader.flush();
        return reader.text.toString().strip();
    }

    private void take(MatchResult token) {
        if (token.group(1) != null) {
            if (toSkip > 0) {
                toSkip--;
            } else if (isShown()) {
                bytes.write(Integer.parseInt(token.group(1), 16));
            }
        } else if (token.group(2) != null) {
            control(token.group(2), token.group(3) == null ? 1 : Integer.parseInt(token.group(3)));
        } else if (token.group(4) != null) {
            symbol(token.group(4));
        } else if ("{".equals(token.group(5))) {
            outer.push(group);
        } else if ("}".equals(token.group(5))) {
            group = outer.isEmpty() ? group : outer.pop();
            toSkip = 0;
        } else if (token.group(6) != null) {
            int skipped = Math.min(toSkip, token.group(6).length());
            toSkip -= skipped;
            write(token.group(6).substring(skipped));
        }
    }

    private void control(String word, int number) {
        switch (word) {
            case "u" -> {
                write(String.valueOf((char) number));
                toSkip = group.standIns();
            }
            case "uc" -> group = new Group(group.unseen(), group.hidden(), number);
            case "v", "deleted" -> group = new Group(group.unseen(), number != 0, group.standIns());
            case "plain" -> group = new Group(group.unseen(), false, group.standIns());
            case "ansicpg" ->
                codePage = CharacterSets.named("windows-" + number).orElse(codePage);
            default -> {
                group = new Group(group.unseen() || UNSEEN.contains(word), group.hidden(), group.standIns());
                write(SIGNS.getOrDefault(word, ""));
            }
        }
    }

    private void symbol(String symbol) {
        switch (symbol) {
            case "*" -> group = new Group(true, group.hidden(), group.standIns());
            case "~" -> write(" ");
            case "_" -> write("-");
            case "-" -> write("");
            default -> write(symbol);
        }
    }

    private boolean isShown() {
        return !group.unseen() && !group.hidden();
    }

    private void write(String more) {
        flush();
        if (isShown()) {
            text.append(more);
        }
    }

    private void flush() {
        text.append(bytes.toString(codePage));
        bytes.reset();
    }
}
