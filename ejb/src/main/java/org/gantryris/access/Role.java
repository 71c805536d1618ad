package org.gantryris.access;

/** A job in the department. The names are stored: add, never rename. */
public enum Role {
    SCHEDULER,
    TECHNOLOGIST,
    RADIOLOGIST,
    ADMINISTRATOR,
    READ_ONLY;

    boolean grants(Permission permission) {
        return this == ADMINISTRATOR
                || switch (permission) {
                    case VIEW -> true;
                    case REGISTER, BOOK, RECEIVE, RESOLVE, WATCH_INTERFACES ->
                        this == SCHEDULER || this == TECHNOLOGIST;
                    case MERGE -> this == SCHEDULER;
                    case PERFORM -> this == TECHNOLOGIST;
                    case REPORT -> this == RADIOLOGIST;
                    case OVERBOOK, ADMINISTER -> false;
                };
    }
}
