package org.gantryris.report;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Identifier;
import org.gantryris.common.PersonNames;
import org.gantryris.site.PeerOptions;

/**
 * Asks for one patient's reports. An empty text leaves its key open, except for the patient's ID.
 *
 * @param statuses those that the newest version may have
 */
public record ReportQuery(
        Identifier patient,
        String name,
        PeerOptions.NameForm nameForm,
        String accessionNumber,
        String procedureId,
        Set<Findings.Status> statuses) {
    /** Whether each writing of the name asked for is some whole writing of this one. */
    boolean fitsName(String stored) {
        Set<String> known = writings(stored)
                .map(writing ->
                        comparable(nameForm == PeerOptions.NameForm.FORMATTED ? PersonNames.display(writing) : writing))
                .collect(Collectors.toSet());
        return writings(name).map(ReportQuery::comparable).allMatch(known::contains);
    }

    private static Stream<String> writings(String name) {
        return Arrays.stream(name.split("=", -1))
                .filter(writing -> !PersonNames.fold(writing).isEmpty());
    }

    private static String comparable(String writing) {
        return PersonNames.spellOut(PersonNames.fold(writing)).replaceAll("[, ]+", " ");
    }
}
