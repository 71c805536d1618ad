package org.gantryris.server;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gantryris.access.Role;
import org.gantryris.server.platform.LaunchException;

/** Finds at the start the mistakes that would otherwise show only when somebody cannot log in. */
final class LoginSettings {
    private static final String GROUPS = "GANTRY_GROUPS_";

    private LoginSettings() {}

    static void check(Map<String, String> environment) {
        String urls = environment.getOrDefault("GANTRY_LDAP_URL", "").strip();
        if (!urls.matches("(ldaps?://[^ ]+ *)*")) {
            throw new LaunchException(
                    "GANTRY_LDAP_URL takes addresses such as ldaps://dc1.example.org, but not \"" + urls + "\".");
        }
        if (!urls.isEmpty() && environment.getOrDefault("GANTRY_LDAP_BASE", "").isBlank()) {
            throw new LaunchException("GANTRY_LDAP_URL needs GANTRY_LDAP_BASE, such as dc=example,dc=org.");
        }
        List<String> roles = Stream.of(Role.values()).map(Role::name).toList();
        for (String variable : environment.keySet()) {
            if (variable.startsWith(GROUPS) && !roles.contains(variable.substring(GROUPS.length()))) {
                throw new LaunchException(variable + " names no role; the roles are " + String.join(", ", roles) + ".");
            }
        }
    }
}
