package org.gantryris.access;

/** Fired for the audit, at once, when somebody logs in or fails to, or an account, password or token changes. */
public record AccountEvent(Kind kind, String actor, String address, String detail) {
    public enum Kind {
        LOGGED_IN,
        LOGIN_FAILED,
        CHANGED
    }

    static AccountEvent change(Actor by, String detail) {
        return new AccountEvent(Kind.CHANGED, by.name(), by.address(), detail);
    }
}
