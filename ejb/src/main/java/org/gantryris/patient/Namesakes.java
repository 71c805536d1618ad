package org.gantryris.patient;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gantryris.common.PersonNames;

/** Names that a hurried person would take for one another. */
public final class Namesakes {
    private static final int SHORTEST_TO_VARY = 5;

    private Namesakes() {}

    /** The keys of those who have one: the given names begin alike, and the family names differ by a letter at most. */
    public static Set<Long> among(Map<Long, String> names) {
        Map<String, Set<Long>> bearers = new HashMap<>();
        names.forEach((id, name) -> likenesses(name)
                .forEach(likeness -> bearers.computeIfAbsent(likeness, key -> new HashSet<>())
                        .add(id)));
        return bearers.values().stream()
                .filter(ids -> ids.size() > 1)
                .flatMap(Set::stream)
                .collect(Collectors.toSet());
    }

    /** Two names that differ by one letter are the same once a letter is left out. */
    private static Stream<String> likenesses(String name) {
        String family = PersonNames.fold(PersonNames.part(name, 0));
        String given = PersonNames.fold(PersonNames.part(name, 1));
        Stream<String> shortened = IntStream.range(0, family.length() < SHORTEST_TO_VARY ? 0 : family.length())
                .mapToObj(at -> family.substring(0, at) + family.substring(at + 1));
        return Stream.concat(Stream.of(family), shortened)
                .map(form -> form + "^" + given.substring(0, Math.min(1, given.length())));
    }
}
