package org.gantryris.access;

/** A job in the department. The names are stored: add, never rename. */
public enum Role {
    SCHEDULER,
    TECHNOLOGIST,
    RADIOLOGIST,
    ADMINISTRATOR,
    READ_ONLY,
    RECEPTIONIST,
    /** IT, with no clinical acts. Nor may it manage users, which would give it all the rest. */
    OPERATOR,
    AUDITOR,
    /** A radiologist whose reports need a co-signature. */
    TRAINEE;

    boolean grants(Permission permission) {
        return this == ADMINISTRATOR
                || switch (permission) {
                    case VIEW -> true;
                    case REGISTER, RECEIVE -> this == SCHEDULER || this == TECHNOLOGIST || this == RECEPTIONIST;
                    case BOOK, RESOLVE -> this == SCHEDULER || this == TECHNOLOGIST;
                    case WATCH_INTERFACES, RETRY -> this == SCHEDULER || this == TECHNOLOGIST || this == OPERATOR;
                    case MERGE -> this == SCHEDULER;
                    case PERFORM -> this == TECHNOLOGIST;
                    case REPORT, PROTOCOL -> this == RADIOLOGIST || this == TRAINEE;
                    case APPROVE -> this == RADIOLOGIST;
                    case SCREEN -> grants(Permission.RECEIVE) || grants(Permission.REPORT);
                    case CLEAR, REVIEW_DOSE -> grants(Permission.PERFORM) || grants(Permission.REPORT);
                    case NOTIFY -> grants(Permission.BOOK) || grants(Permission.REPORT);
                    case OPERATE -> this == OPERATOR;
                    case AUDIT -> this == AUDITOR;
                    case OVERBOOK, ADMINISTER -> false;
                };
    }
}
