package org.gantryris.history;

import org.jspecify.annotations.Nullable;

/** The announcement of a history entry. */
public record Happened(
        Event event, String actor, long patientId, @Nullable Long procedureId, String note) {}
