package org.gantryris.access;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Turns the groups of a directory or an identity provider into roles. */
public record Groups(Map<String, String> environment) {
    /** The default's prefix keeps the administrators of some other system from being Gantry's. */
    public List<Role> roles(Collection<String> groups) {
        return Stream.of(Role.values())
                .filter(role ->
                        groupsOf(role).anyMatch(wanted -> groups.stream().anyMatch(wanted::equalsIgnoreCase)))
                .toList();
    }

    private Stream<String> groupsOf(Role role) {
        String named = environment.getOrDefault("GANTRY_GROUPS_" + role, "");
        return named.isBlank()
                ? Stream.of("gantry-" + role.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                : Stream.of(named.split(";", -1))
                        .map(group -> group.strip().replaceAll(", +", ","))
                        .filter(group -> !group.isEmpty());
    }
}
