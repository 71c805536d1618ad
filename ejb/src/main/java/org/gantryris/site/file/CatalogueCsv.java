package org.gantryris.site.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.gantryris.common.TextFiles;
import org.gantryris.site.CatalogueProcedure;

/** A catalogue as spreadsheets save it: one row for each step, where a repeated code adds a step to its procedure. */
public final class CatalogueCsv {
    public static final int MAX_BYTES = 4 << 20;

    private static final int MAX_ERRORS = 50;
    private static final List<String> OF_PROCEDURE = List.of("name", "booking", "preparation", "contrast");
    private static final List<String> OF_STEP = List.of("modality", "minutes", "gapMinutes", "description");

    /** By heading, without case, spaces and punctuation. */
    private static final Map<String, String> KEYS = Stream.of(
                    "code procedurecode examcode",
                    "name procedurename examname procedure exam",
                    "modality",
                    "minutes duration durationmin durationminutes",
                    "gapMinutes gap gapmin",
                    "description step stepdescription",
                    "booking",
                    "preparation prep",
                    "contrast",
                    "protocol protocols protocolcode protocolcodes")
            .flatMap(line -> Arrays.stream(line.split(" "))
                    .map(heading -> Map.entry(heading.toLowerCase(Locale.ROOT), line.split(" ", 2)[0])))
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));

    private final Map<String, Map<String, Object>> entries = new LinkedHashMap<>();
    private final Map<String, List<Object>> steps = new HashMap<>();
    private final Set<String> upperCaseCodes = new HashSet<>();
    private final List<String> errors = new ArrayList<>();
    private final List<String> ignored = new ArrayList<>();

    public CatalogueCsv(byte[] file) {
        Optional<String> evident = TextFiles.decodeIfEvident(file);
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
            errors.add("No row has the headings code and modality.");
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
                List<String> headings = cells.stream()
                        .map(cell ->
                                KEYS.getOrDefault(cell.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", ""), ""))
                        .toList();
                if (headings.contains("code") && headings.contains("modality")) {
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
        String code = cell.apply("code");
        Map<String, Object> step = given(
                OF_STEP,
                key -> key.endsWith("inutes")
                        ? cell.apply(key).replaceFirst("(?i)([.,]00?)? *(min\\w*)?$", "")
                        : cell.apply(key));
        if (!cell.apply("protocol").isEmpty()) {
            step.put(
                    "protocols",
                    Arrays.stream(cell.apply("protocol").split("[,;\n]"))
                            .map(protocol -> Map.of("code", protocol.strip()))
                            .toList());
        }
        Map<String, Object> entry = given(
                OF_PROCEDURE, key -> key.equals("booking") ? cell.apply(key).replace(' ', '-') : cell.apply(key));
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
                || steps.getOrDefault(code, List.of()).contains(step)) {
            errors.add(
                    "Row " + row + ": the code " + code
                            + " is in an earlier row too; a further step must differ from the others and leave the name empty or the same.");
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

    public List<CatalogueProcedure> procedures() {
        return SiteFile.of(Map.of(Section.PROCEDURES.key(), entries()), Vocabulary.ANY)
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
}
