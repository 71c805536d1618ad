package org.gantryris.access;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Who does something.
 *
 * @param name as the history and the audit write it
 * @param address where they are on the network, or empty
 * @param account only a user has one
 */
public record Actor(
        Kind kind, String name, String address, @Nullable Account account) {
    /** Gantry's own start, stop and chores. */
    public static final Actor SYSTEM = system("Gantry");

    public enum Kind {
        USER,
        DEVICE,
        SENDER,
        SYSTEM
    }

    public static Actor user(Account account, String address) {
        return new Actor(Kind.USER, account.name(), address, account);
    }

    /** A DICOM caller whom the set-up admits. */
    public static Actor device(String aeTitle, String address) {
        return new Actor(Kind.DEVICE, aeTitle, address, null);
    }

    /** An HL7 system, named by its application and facility. */
    public static Actor sender(String name, String address) {
        return new Actor(Kind.SENDER, ("HL7 " + name).strip(), address, null);
    }

    public static Actor system(String name) {
        return new Actor(Kind.SYSTEM, name, "", null);
    }

    public boolean may(Permission permission) {
        return switch (kind) {
            case USER -> requireNonNull(account).may(permission);
            case DEVICE -> permission == Permission.VIEW || permission == Permission.PERFORM;
            case SENDER -> permission == Permission.VIEW || permission == Permission.MERGE;
            case SYSTEM -> true;
        };
    }
}
