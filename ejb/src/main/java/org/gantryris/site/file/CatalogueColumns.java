package org.gantryris.site.file;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.gantryris.common.PersonNames;
import org.gantryris.common.Refusal;

/**
 * What each column of a catalogue's sheet holds.
 *
 * @param assigned a key by heading, as the user chose it; an empty key ignores the column
 */
public record CatalogueColumns(Map<String, String> assigned) {
    /** Each key, then the other headings that mean it, without case, accents, spaces and punctuation. */
    private static final List<String> HEADINGS = List.of(
            "code procedurecode examcode kurzel kuerzel",
            "name procedurename examname procedure exam bezeichnung untersuchung libelle",
            "modality modalitat modalitaet modalite",
            "minutes duration dauer duree min mins",
            "gapMinutes gap",
            "description step stepdescription",
            "booking",
            "preparation prep vorbereitung",
            "contrast kontrast kontrastmittel contraste",
            "protocol protocols protocolcode protocolcodes");

    public static final List<String> KEYS =
            HEADINGS.stream().map(line -> line.split(" ", 2)[0]).toList();

    public CatalogueColumns {
        assigned.values().stream()
                .filter(key -> !key.isEmpty() && !KEYS.contains(key))
                .findFirst()
                .ifPresent(key -> {
                    throw new Refusal(
                            Refusal.Reason.INVALID,
                            "column",
                            "unknown-column",
                            "A column holds one of %s, not \"%s\"",
                            String.join(", ", KEYS),
                            key);
                });
    }

    /** Empty for a column that means nothing here. */
    String keyOf(String heading) {
        String bare = PersonNames.fold(heading)
                .replaceAll("[^a-z]", "")
                .replaceFirst("^(duration|dauer|duree|gap)(in|en)?min(s|utes|uten)?$", "$1");
        return assigned.getOrDefault(
                heading,
                HEADINGS.stream()
                        .filter(line -> List.of(line.toLowerCase(Locale.ROOT).split(" "))
                                .contains(bare))
                        .map(line -> line.split(" ", 2)[0])
                        .findFirst()
                        .orElse(""));
    }
}
