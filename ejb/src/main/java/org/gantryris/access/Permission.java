package org.gantryris.access;

/** Something that not every user may do. */
public enum Permission {
    VIEW("see patients and exams"),
    REGISTER("register patients and enter orders"),
    MERGE("merge patients or move their orders"),
    BOOK("book, move or cancel exams"),
    OVERBOOK("overbook"),
    RECEIVE("record arrivals"),
    PERFORM("record what was performed"),
    RESOLVE("resolve exceptions"),
    REPORT("write reports"),
    WATCH_INTERFACES("see the interfaces"),
    ADMINISTER("administer Gantry");

    final String action;

    Permission(String action) {
        this.action = action;
    }
}
