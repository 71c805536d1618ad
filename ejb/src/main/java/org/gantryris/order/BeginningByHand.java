package org.gantryris.order;

/** Fired before a user starts or completes a step. An observer may refuse. */
public record BeginningByHand(ScheduledStep step, String overrideReason) {}
