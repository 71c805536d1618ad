package org.gantryris.inbox;

/** Fired inside the transaction that holds or turns down a message, or applies one that had had no effect. */
public record Settled(long messageId, Outcome outcome) {}
