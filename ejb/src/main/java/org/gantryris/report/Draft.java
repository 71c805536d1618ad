package org.gantryris.report;

import java.time.Instant;

/** A report in the making, which no other system sees. */
public record Draft(long revision, String text, String author, Instant savedAt) {}
