package org.gantryris.worklist;

/** A criterion with the words in which a person is told that it excluded a step. */
public record Condition(String label, Criterion criterion) {}
