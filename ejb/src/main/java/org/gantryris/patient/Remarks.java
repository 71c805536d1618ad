package org.gantryris.patient;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.gantryris.common.Detail;

/**
 * What a command adds about the details of a patient.
 *
 * @param allergies what more is known of those that the details list
 * @param retracted the allergens that no longer hold
 * @param wholeList whether its allergies are all that the sender knows, rather than news
 * @param times when a measure was taken, where it says so
 */
public record Remarks(List<Allergy> allergies, List<String> retracted, boolean wholeList, Map<Detail, Instant> times) {
    public static final Remarks NONE = new Remarks(List.of(), List.of(), true, Map.of());

    public static Remarks of(Allergy allergy) {
        return new Remarks(List.of(allergy), List.of(), false, Map.of());
    }
}
