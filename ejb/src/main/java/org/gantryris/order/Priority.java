package org.gantryris.order;

/** How urgent a procedure is, most urgent first. */
public enum Priority {
    STAT,
    HIGH,
    MEDIUM,
    ROUTINE,
    LOW
}
