package org.gantryris.site;

import java.time.Duration;
import java.util.List;
import org.gantryris.common.Code;

/** A procedure that the department offers. */
public record CatalogueProcedure(
        String code,
        String name,
        Booking booking,
        String preparation,
        String contrast,
        List<Step> steps,
        List<String> screening,
        boolean protocolling,
        List<String> protocolChoices,
        DoseLevels dose) {

    public Code asCode() {
        return new Code(code, Code.LOCAL_SCHEME, name);
    }

    public enum Booking {
        WALK_IN,
        REQUIRED
    }

    /** One visit to a device; {@code gap} lies between the end of the step before and its start. */
    public record Step(String modality, Duration duration, Duration gap, String description, List<Code> protocols) {}
}
