package org.gantryris.access;

import java.sql.SQLException;
import java.util.List;
import org.gantryris.common.AboutNobody;
import org.gantryris.store.Row;

/** A user, and what they may do. */
@AboutNobody
public record Account(String name, String fullName, List<Role> roles, boolean mayOverbook, boolean enabled) {
    /** Whoever has not logged in. */
    public static final Account NOBODY = new Account("", "", List.of(), false, false);

    public boolean may(Permission permission) {
        return enabled
                && ((permission == Permission.OVERBOOK && mayOverbook)
                        ? may(Permission.BOOK)
                        : roles.stream().anyMatch(role -> role.grants(permission)));
    }

    public String displayName() {
        return fullName.isEmpty() ? name : fullName;
    }

    static Account read(Row row) throws SQLException {
        return new Account(
                row.text("name"),
                row.text("full_name"),
                row.texts("roles").stream().map(Role::valueOf).toList(),
                row.flag("may_overbook"),
                row.flag("enabled"));
    }
}
