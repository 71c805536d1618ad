package org.gantryris.performed;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.gantryris.common.Code;
import org.gantryris.common.DetailsJson;
import org.gantryris.common.PlainJson;

/** What else a modality says about a performed step. A text that it left out is empty, and lengths are in millimetres, as it wrote them. */
public record PerformedDetails(
        String comments,
        List<Code> procedureCodes,
        List<Code> protocolCodes,
        String procedureType,
        String performedStepId,
        String stationName,
        String location,
        String sourceToDetectorMm,
        String sourceToEntranceMm,
        String exposedAreaMm)
        implements Serializable {
    public static final PerformedDetails NONE =
            new PerformedDetails("", List.of(), List.of(), "", "", "", "", "", "", "");

    String toJson() {
        return PlainJson.write(Map.of(
                "comments",
                comments,
                "procedureCodes",
                DetailsJson.plain(procedureCodes),
                "protocolCodes",
                DetailsJson.plain(protocolCodes),
                "procedureType",
                procedureType,
                "performedStepId",
                performedStepId,
                "stationName",
                stationName,
                "location",
                location,
                "sourceToDetectorMm",
                sourceToDetectorMm,
                "sourceToEntranceMm",
                sourceToEntranceMm,
                "exposedAreaMm",
                exposedAreaMm));
    }

    static PerformedDetails fromJson(String json) {
        Map<String, Object> members = PlainJson.readObject(json);
        Function<String, String> text = key -> String.valueOf(members.get(key));
        Function<String, List<Code>> codes = key -> DetailsJson.codes(members.getOrDefault(key, List.of()));
        return new PerformedDetails(
                text.apply("comments"),
                codes.apply("procedureCodes"),
                codes.apply("protocolCodes"),
                text.apply("procedureType"),
                text.apply("performedStepId"),
                text.apply("stationName"),
                text.apply("location"),
                text.apply("sourceToDetectorMm"),
                text.apply("sourceToEntranceMm"),
                text.apply("exposedAreaMm"));
    }
}
