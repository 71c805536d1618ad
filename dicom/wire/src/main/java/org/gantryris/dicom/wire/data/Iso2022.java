package org.gantryris.dicom.wire.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Text in one or more graphic sets, switched by escape sequences if extensions are on (PS3.5 6.1.2.5). */
final class Iso2022 {
    static final int ESC = 0x1B;

    private final List<GraphicSet> sets;
    private final boolean extensions;
    private final GraphicSet initialG0;
    private final @Nullable GraphicSet initialG1;

    /** The first set is a single-byte one, active at the start of each value. */
    Iso2022(List<GraphicSet> sets, boolean extensions) {
        this.sets = sets;
        this.extensions = extensions;
        GraphicSet first = sets.get(0);
        this.initialG0 = first == GraphicSet.KATAKANA ? GraphicSet.ROMAJI : GraphicSet.ASCII;
        this.initialG1 = first.isG0() ? null : first;
    }

    boolean holds(int codePoint) {
        return codePoint < 128 ? !(extensions && codePoint == ESC) : setFor(codePoint) != null;
    }

    boolean holdsWithoutEscape(int codePoint) {
        return codePoint < 128 ? holds(codePoint) : initialG1 != null && initialG1.code(codePoint) != 0;
    }

    private @Nullable GraphicSet setFor(int codePoint) {
        for (GraphicSet set : sets) {
            if (set != GraphicSet.ASCII && set.code(codePoint) != 0) {
                return set;
            }
        }
        return null;
    }

    /** The sets must hold every character of the text. */
    byte[] encode(String text) {
        ByteArrayOutputStream out = new ByteArrayOutputStream(text.length() + 16);
        GraphicSet g0 = initialG0;
        GraphicSet g1 = initialG1;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < 128) {
                g0 = designate(out, g0, initialG0);
                if (c < ' ' || c == '\\' || c == '^' || c == '=') {
                    g1 = restoreG1(out, g1);
                }
                out.write(c);
                continue;
            }
            GraphicSet set = Objects.requireNonNull(setFor(c));
            if (set.isG0()) {
                g0 = designate(out, g0, set);
            } else {
                g0 = designate(out, g0, initialG0);
                g1 = designate(out, g1, set);
            }
            int code = set.code(c);
            if (set.isDoubleByte()) {
                out.write(code >> 8);
            }
            out.write(code);
        }
        designate(out, g0, initialG0);
        restoreG1(out, g1);
        return out.toByteArray();
    }

    private @Nullable GraphicSet restoreG1(ByteArrayOutputStream out, @Nullable GraphicSet active) {
        return initialG1 == null ? null : designate(out, active, initialG1);
    }

    private static GraphicSet designate(ByteArrayOutputStream out, @Nullable GraphicSet active, GraphicSet wanted) {
        if (active != wanted) {
            out.write(ESC);
            out.writeBytes(wanted.escape.getBytes(US_ASCII));
        }
        return wanted;
    }

    String decode(byte[] in, Vr vr) {
        StringBuilder text = new StringBuilder(in.length);
        GraphicSet g0 = initialG0;
        // Some senders leave out the escape for the only upper set that they declare.
        GraphicSet g1 = sets.stream().filter(set -> !set.isG0()).findFirst().orElse(GraphicSet.LATIN_1);
        int i = 0;
        while (i < in.length) {
            int b = in[i++] & 0xFF;
            if (b == ESC && extensions) {
                GraphicSet set = designatedAt(in, i);
                if (set == null) {
                    text.append(GraphicSet.UNKNOWN);
                    continue;
                }
                g0 = set.isG0() ? set : g0;
                g1 = set.isG0() ? g1 : set;
                i += set.escape.length();
            } else if (b >= 128 || (g0.isDoubleByte() && b > ' ' && b < 127)) {
                GraphicSet set = b >= 128 ? g1 : g0;
                boolean pair = set.isDoubleByte() && i < in.length && (in[i] & 0x7F) > ' ' && in[i] < 0 == b >= 128;
                text.append(set.character(pair ? (b << 8) | (in[i++] & 0xFF) : b));
            } else {
                text.append((char) b);
                if (b < ' ' || (b == '\\' && vr.isDelimited()) || (vr == Vr.PN && (b == '^' || b == '='))) {
                    g0 = initialG0;
                    g1 = initialG1 == null ? g1 : initialG1;
                }
            }
        }
        return text.toString();
    }

    private static @Nullable GraphicSet designatedAt(byte[] in, int start) {
        String next = new String(in, start, Math.min(3, in.length - start), ISO_8859_1);
        for (GraphicSet set : GraphicSet.values()) {
            if (next.startsWith(set.escape)) {
                return set;
            }
        }
        return null;
    }
}
