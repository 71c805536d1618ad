package org.gantryris.history;

/** The announcement of a history entry that is the department's own business, and no news for other systems. */
public record Noted(Happened entry) {}
