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
    APPROVE("approve or withdraw reports"),
    PROTOCOL("decide on protocols"),
    SCREEN("record screenings"),
    CLEAR("clear a screening that has a finding"),
    NOTIFY("record who was told of a result"),
    REVIEW_DOSE("review a dose"),
    WATCH_INTERFACES("see the interfaces"),
    RETRY("retry outgoing messages"),
    OPERATE("change the set-up or steer the queues"),
    AUDIT("read the audit"),
    ADMINISTER("administer Gantry");

    final String action;

    Permission(String action) {
        this.action = action;
    }
}
