package org.gantryris.schedule;

import java.time.Duration;
import java.util.List;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Station;
import org.jspecify.annotations.Nullable;

/**
 * What slots are wanted for: the steps of a procedure that are still to be placed.
 *
 * @param patientId whose other bookings are in the way, if the patient is known
 */
public record Demand(
        String procedureCode, boolean inpatient, @Nullable Long patientId, List<Part> parts) {
    /**
     * One step. The gap lies between the end of the one before and its start.
     *
     * @param stepId its key, since its own booking is not in its way; 0 for a step that is not ordered yet
     * @param modality null if any station will do
     */
    public record Part(long stepId, @Nullable String modality, Duration duration, Duration gap) {
        boolean suits(Station station) {
            return modality == null || modality.equals(station.modality());
        }
    }

    public static Demand of(CatalogueProcedure procedure, boolean inpatient) {
        return new Demand(
                procedure.code(),
                inpatient,
                null,
                procedure.steps().stream()
                        .map(step -> new Part(0, step.modality(), step.duration(), step.gap()))
                        .toList());
    }

    boolean fits(Part part, Station station) {
        return part.suits(station) && station.canDo(procedureCode);
    }

    Duration length() {
        return parts.stream().map(part -> part.duration().plus(part.gap())).reduce(Duration.ZERO, Duration::plus);
    }
}
