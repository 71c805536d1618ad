package org.gantryris.schedule;

import java.time.Instant;
import java.util.List;
import org.gantryris.common.AboutNobody;

/** A place for a whole procedure. Station, start and end are those of its first step. */
@AboutNobody
public record Slot(String station, Instant start, Instant end, List<Place> steps) {
    public record Place(String station, Instant start, Instant end) {}

    static Slot of(List<Place> steps) {
        return new Slot(
                steps.get(0).station(), steps.get(0).start(), steps.get(0).end(), List.copyOf(steps));
    }
}
