package org.gantryris.site.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.gantryris.common.TextFiles;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Modalities;
import org.jspecify.annotations.Nullable;

/** A catalogue as spreadsheets save it: one row for each step, where a repeated code adds a step to its procedure. */
public final class CatalogueCsv {
    public static final int MAX_BYTES = 4 << 20;

    private static final int MAX_ERRORS = 50;
    private static final List<String> OF_PROCEDURE = List.of("name", "booking", "preparation", "contrast");
    private static final List<String> OF_STEP = List.of("modality", "minutes", "gapMinutes", "description");

    private final Map<String, Map<String, Object>> entries = new LinkedHashMap<>();
    private final Map<String, List<Object>> steps = new HashMap<>();
    private final Set<String> upperCaseCodes = new HashSet<>();
    private final List<String> errors = new ArrayList<>();
    private final List<String> ignored = new ArrayList<>();

    private final CatalogueColumns meanings;
    private final boolean guessed;
    private List<Column> columns = List.of();

    /** The key is empty while the column is ignored. */
    public record Column(String heading, String key) {}

    public CatalogueCsv(byte[] file) {
        this(file, null, new CatalogueColumns(Map.of()));
    }

    /** Without an encoding, the bytes tell it, or else it is taken to be Windows-1252. */
    public CatalogueCsv(byte[] file, @Nullable Charset encoding, CatalogueColumns meanings) {
        this.meanings = meanings;
        Optional<String> evident = encoding == null
                ? TextFiles.decodeIfEvident(file)
                : Optional.of(new String(file, encoding).replace("\uFEFF", ""));
        guessed = evident.isEmpty();
        String text = evident.orElseGet(() -> new String(file, TextFiles.WINDOWS_1252));
        long damagedLine = evident.isPresent() ? 0 : damagedLine(new String(file, UTF_8));
        if (file.length > MAX_BYTES || text.startsWith("PK\u0003") || text.indexOf(0) >= 0) {
            errors.add(
                    file.length > MAX_BYTES
                            ? "The file is larger than 4 MB."
                            : "This is not a text file; save the sheet as CSV.");
        } else if (damagedLine > 0) {
            errors.add("Line " + damagedLine
                    + ": a character is not UTF-8, although others are; type it again and save the file as UTF-8.");
        } else if (",;\t|".chars().noneMatch(separator -> read(text, (char) separator))) {
            errors.add("No row has the headings code and modality; say which columns hold them.");
        } else if (entries.isEmpty() && errors.isEmpty()) {
            errors.add("There is no row below the headings.");
        }
    }

    /** Where mostly good UTF-8 first goes wrong, since Windows-1252 would garble all the rest; else 0. */
    private static long damagedLine(String asUtf8) {
        long bad = asUtf8.chars().filter(c -> c == '\uFFFD').count();
        long good = asUtf8.chars().filter(c -> c > 127).count() - bad;
        return good < bad
                ? 0
                : asUtf8.substring(0, asUtf8.indexOf('\uFFFD') + 1).lines().count();
    }

    /** Returns whether the headings were found with this separator. */
    private boolean read(String text, char separator) {
        List<String> keys = List.of();
        long row = 0;
        CSVFormat format = CSVFormat.EXCEL
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .setLenientEof(false)
                .get();
        try (CSVParser parser = CSVParser.parse(text, format)) {
            for (CSVRecord record : parser) {
                row = record.getRecordNumber();
                List<String> cells = record.stream()
                        .map(cell -> cell.replace('\u00A0', ' ')
                                .replace("\u001A", "")
                                .replaceAll("\r\n?", "\n")
                                .strip())
                        .toList();
                List<String> headings = cells.stream().map(meanings::keyOf).toList();
                boolean areHeadings =
                        headings.contains("modality") && (headings.contains("code") || headings.contains("name"));
                if (keys.isEmpty()) {
                    offerAsHeadings(cells, areHeadings);
                }
                if (areHeadings) {
                    keys = headings;
                    takeHeadings(row, cells, headings);
                } else if (!keys.isEmpty() && !String.join("", cells).isEmpty() && errors.size() < MAX_ERRORS) {
                    take(row, keys, cells);
                }
            }
        } catch (IOException | UncheckedIOException e) {
            if (!keys.isEmpty()) {
                errors.add("Row " + (row + 1) + ": a quotation mark is not closed.");
            }
        }
        return !keys.isEmpty();
    }

    private void takeHeadings(long row, List<String> cells, List<String> keys) {
        for (int i = 0; i < cells.size(); i++) {
            if (keys.get(i).isEmpty() && !cells.get(i).isEmpty()) {
                ignored.add(cells.get(i));
            } else if (!keys.get(i).isEmpty() && keys.indexOf(keys.get(i)) < i) {
                errors.add("Row " + row + ": two columns give the " + keys.get(i) + ".");
            }
        }
    }

    private void take(long row, List<String> keys, List<String> cells) {
        if (cells.stream().skip(keys.size()).anyMatch(cell -> !cell.isEmpty())) {
            errors.add("Row " + row
                    + ": it has more cells than there are headings; put text with a separator in quotation marks.");
            return;
        }
        Function<String, String> cell =
                key -> keys.contains(key) && keys.indexOf(key) < cells.size() ? cells.get(keys.indexOf(key)) : "";
        String code = cell.apply(keys.contains("code") ? "code" : "name");
        Map<String, Object> step = given(
                OF_STEP,
                key -> key.endsWith("inutes")
                        ? cell.apply(key).replaceFirst("(?i)([.,]00?)? *(min\\w*)?$", "")
                        : cell.apply(key));
        step.computeIfPresent("modality", (key, typed) -> Modalities.term(typed.toString()));
        if (!cell.apply("protocol").isEmpty()) {
            step.put(
                    "protocols",
                    Arrays.stream(cell.apply("protocol").split("[,;\n]"))
                            .map(protocol -> Map.of("code", protocol.strip()))
                            .toList());
        }
        Map<String, Object> entry = given(
                OF_PROCEDURE, key -> key.equals("booking") ? cell.apply(key).replace(' ', '-') : cell.apply(key));
        if (cell.apply("contrast").matches("(?i)no?|none|without|false|0|-|n/?a")) {
            entry.remove("contrast");
        }
        entry.put("code", code);
        Map<String, Object> known = entries.getOrDefault(code, entry);
        try {
            Map<String, Object> alone = new HashMap<>(entry);
            alone.put("steps", List.of(step));
            SiteFile.of(Map.of(Section.PROCEDURES.key(), List.of(alone)), Vocabulary.ANY);
        } catch (SiteFileException e) {
            errors.add("Row " + row + ": "
                    + String.valueOf(e.getMessage())
                            .replaceFirst("this entry of \\w+ needs (\\w+)", "the $1 is missing"));
            return;
        }
        if (!entries.containsKey(code) && !upperCaseCodes.add(code.toUpperCase(Locale.ROOT))) {
            errors.add("Row " + row + ": the code " + code + " differs from an earlier one only in case.");
            return;
        }
        if (!known.entrySet().containsAll(entry.entrySet())
                || steps.getOrDefault(code, List.of()).stream().anyMatch(earlier -> isSameStep(earlier, step))) {
            errors.add(
                    "Row " + row + ": the code " + code
                            + " is in an earlier row too; a further step must differ in more than its minutes, and leave the name empty or the same.");
            return;
        }
        steps.computeIfAbsent(code, key -> new ArrayList<>()).add(step);
        known.put("steps", requireNonNull(steps.get(code)));
        entries.put(code, known);
    }

    private static Map<String, Object> given(List<String> keys, UnaryOperator<String> cell) {
        Map<String, Object> values = new LinkedHashMap<>();
        keys.stream().filter(key -> !cell.apply(key).isEmpty()).forEach(key -> values.put(key, cell.apply(key)));
        return values;
    }

    /** In the site file's grammar. */
    public List<Map<String, Object>> entries() {
        return List.copyOf(entries.values());
    }

    /** As {@link #entries}, each with what its stored namesake has and the sheet has no column for. */
    public List<Map<String, Object>> over(Map<String, Map<String, Object>> stored) {
        return entries.entrySet().stream()
                .map(entry -> {
                    Map<String, Object> before = stored.getOrDefault(entry.getKey(), Map.of());
                    Map<String, Object> merged = over(before, entry.getValue());
                    List<?> earlier = before.get("steps") instanceof List<?> list ? list : List.of();
                    List<Object> own = requireNonNull(steps.get(entry.getKey()));
                    merged.put(
                            "steps",
                            IntStream.range(0, own.size())
                                    .mapToObj(i -> i < earlier.size()
                                                    && modality(earlier.get(i)).equals(modality(own.get(i)))
                                            ? over((Map<?, ?>) earlier.get(i), (Map<?, ?>) own.get(i))
                                            : own.get(i))
                                    .toList());
                    return merged;
                })
                .toList();
    }

    private Map<String, Object> over(Map<?, ?> stored, Map<?, ?> imported) {
        Map<String, Object> merged = new LinkedHashMap<>();
        stored.forEach((key, value) -> merged.put(key.toString(), value));
        columns.forEach(column -> merged.remove(column.key().equals("protocol") ? "protocols" : column.key()));
        imported.forEach((key, value) -> merged.put(key.toString(), value));
        return merged;
    }

    private static String modality(Object step) {
        return Modalities.term(String.valueOf(((Map<?, ?>) step).get("modality")));
    }

    public List<CatalogueProcedure> procedures() {
        return procedures(Map.of());
    }

    /** As they would be after the import. */
    public List<CatalogueProcedure> procedures(Map<String, Map<String, Object>> stored) {
        return SiteFile.of(Map.of(Section.PROCEDURES.key(), over(stored)), Vocabulary.ANY)
                .site()
                .procedures();
    }

    /** Each names its row, as the spreadsheet numbers it. */
    public List<String> errors() {
        return errors;
    }

    /** The headings of the columns that mean nothing here. */
    public List<String> ignoredColumns() {
        return ignored.stream().distinct().toList();
    }

    /** Until the headings are known, the first of the widest rows is taken for them, so that a user can assign it. */
    private void offerAsHeadings(List<String> cells, boolean certain) {
        List<Column> row = cells.stream()
                .filter(cell -> !cell.isEmpty())
                .map(cell -> new Column(cell, meanings.keyOf(cell)))
                .toList();
        if (certain || row.size() > columns.size()) {
            columns = row;
        }
    }

    public List<Column> columns() {
        return columns;
    }

    /** Whether letters with accents may have been misread. */
    public boolean isEncodingGuessed() {
        return guessed;
    }

    /** Only other minutes are a row that was typed twice, and no further step. */
    private static boolean isSameStep(Object one, Map<String, Object> other) {
        return Stream.of("modality", "gapMinutes", "description", "protocols")
                .allMatch(key -> Objects.equals(((Map<?, ?>) one).get(key), other.get(key)));
    }
}
