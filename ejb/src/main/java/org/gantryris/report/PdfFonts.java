package org.gantryris.report;

import static java.util.Objects.requireNonNull;

import com.ibm.icu.text.Transliterator;
import com.openhtmltopdf.outputdevice.helper.BaseRendererBuilder;
import com.openhtmltopdf.pdfboxout.PdfRendererBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.fontbox.ttf.CmapLookup;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;

/** The fonts that one text needs: Gantry's own, and then the machine's for the characters that those lack. */
final class PdfFonts {
    private static final String REGULAR = "/fonts/ttf/Kurinto/KurintoSans-Rg.ttf";
    private static final String BOLD = "/fonts/ttf/Kurinto/KurintoSans-Bd.ttf";
    private static final String CHINESE_AND_JAPANESE = "/fonts/ttf/NotoSansSC/NotoSansSC-Regular.ttf";
    private static final List<Path> OF_MACHINE =
            List.of(Path.of("/usr/share/fonts"), Path.of("/usr/local/share/fonts"), Path.of("/System/Library/Fonts"));
    private static final long LARGEST_BYTES = 25 << 20;
    private static final Map<String, BitSet> CHARACTERS = new ConcurrentHashMap<>();

    private final List<String> chosen = new ArrayList<>(List.of(REGULAR));
    private final BitSet lacking = new BitSet();

    PdfFonts(String text) {
        text.codePoints()
                .filter(point -> !Character.isWhitespace(point) && Character.getType(point) != Character.FORMAT)
                .forEach(lacking::set);
        lacking.andNot(characters(REGULAR));
        takeIfUseful(CHINESE_AND_JAPANESE);
        if (!lacking.isEmpty()) {
            OF_MACHINE.stream()
                    .flatMap(folder -> trueTypeFiles(folder).stream())
                    .forEach(this::takeIfUseful);
        }
    }

    private void takeIfUseful(String font) {
        if (!lacking.isEmpty() && lacking.intersects(characters(font))) {
            lacking.andNot(characters(font));
            chosen.add(font);
        }
    }

    /** For CSS. */
    String families() {
        return IntStream.range(0, chosen.size())
                .mapToObj(index -> "font" + index)
                .collect(Collectors.joining(", "));
    }

    void offerTo(PdfRendererBuilder builder) {
        builder.useFont(() -> open(BOLD), "font0", 700, BaseRendererBuilder.FontStyle.NORMAL, true);
        for (String font : chosen) {
            builder.useFont(
                    () -> open(font), "font" + chosen.indexOf(font), 400, BaseRendererBuilder.FontStyle.NORMAL, true);
        }
    }

    /** What no font has is written in Latin letters, or as its number, and never left out. */
    String writable(String text) {
        return text.codePoints()
                .mapToObj(point -> lacking.get(point) ? substitute(point) : Character.toString(point))
                .collect(Collectors.joining());
    }

    private static String substitute(int point) {
        String latin = Transliterator.getInstance("Any-Latin; Latin-ASCII").transliterate(Character.toString(point));
        return latin.matches("[a-zA-Z]+") ? latin : "[U+%04X]".formatted(point);
    }

    private static List<String> trueTypeFiles(Path folder) {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file ->
                            file.toString().endsWith(".ttf") && file.toFile().length() < LARGEST_BYTES)
                    .map(Path::toString)
                    .sorted(Comparator.comparing(String::length).thenComparing(Comparator.naturalOrder()))
                    .toList();
        } catch (IOException | UncheckedIOException absent) {
            return List.of();
        }
    }

    private static InputStream open(String font) {
        try {
            return font.startsWith("/fonts/")
                    ? requireNonNull(PdfFonts.class.getResourceAsStream(font))
                    : Files.newInputStream(Path.of(font));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** None for a font that cannot be read, or whose makers forbid embedding it. */
    private static BitSet characters(String font) {
        return CHARACTERS.computeIfAbsent(font, name -> {
            BitSet points = new BitSet();
            try (InputStream file = open(name);
                    TrueTypeFont parsed = new TTFParser().parse(new RandomAccessReadBuffer(file))) {
                CmapLookup glyphs = parsed.getUnicodeCmapLookup();
                boolean embeddable = parsed.getOS2Windows() != null
                        && (parsed.getOS2Windows().getFsType() & 0x0302) == 0;
                IntStream.range(0, embeddable ? 0x30000 : 0)
                        .filter(point -> glyphs.getGlyphId(point) > 0)
                        .forEach(points::set);
            } catch (IOException | RuntimeException unusable) {
                points.clear();
            }
            return points;
        });
    }
}
