package org.gantryris.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class GroupsTest {
    @Test
    void onlyPrefixedGroupsCountByDefault() {
        assertThat(new Groups(Map.of()).roles(List.of("administrator", "Gantry-Read-Only")))
                .containsExactly(Role.READ_ONLY);
    }

    @Test
    void namedGroupsReplaceTheDefault() {
        Groups groups = new Groups(Map.of("GANTRY_GROUPS_OPERATOR", "IT; cn=Ops, dc=example;"));
        assertThat(groups.roles(List.of("cn=ops,dc=example"))).containsExactly(Role.OPERATOR);
        assertThat(groups.roles(List.of("gantry-operator", ""))).isEmpty();
    }
}
