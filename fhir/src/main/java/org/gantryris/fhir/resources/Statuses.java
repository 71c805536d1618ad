package org.gantryris.fhir.resources;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gantryris.order.StepState;
import org.gantryris.order.StepView;
import org.jspecify.annotations.Nullable;

/** FHIR's statuses, each for Gantry's states. Reading and searching use the same tables. */
public final class Statuses {
    public static final Map<String, String> OF_REQUEST = table(
            "active ORDERED SCHEDULED ARRIVED STARTED NO_SHOW",
            "on-hold ON_HOLD",
            "completed COMPLETED REPORTED",
            "revoked DISCONTINUED CANCELLED");
    public static final Map<String, String> OF_TASK = table(
            "accepted ORDERED",
            "on-hold ON_HOLD NO_SHOW",
            "ready SCHEDULED ARRIVED",
            "in-progress STARTED",
            "completed COMPLETED REPORTED",
            "failed DISCONTINUED",
            "cancelled CANCELLED");
    public static final Map<String, String> OF_APPOINTMENT = table(
            "booked SCHEDULED EXPIRED",
            "arrived ARRIVED STARTED",
            "fulfilled COMPLETED DISCONTINUED",
            "cancelled CANCELLED ORDERED ON_HOLD",
            "noshow NO_SHOW");
    public static final Map<String, String> OF_REPORT =
            table("preliminary PRELIMINARY", "final APPROVED", "amended AMENDED", "entered-in-error WITHDRAWN");
    public static final Map<String, String> PRIORITIES =
            table("stat STAT", "asap HIGH", "urgent MEDIUM", "routine ROUTINE LOW");
    public static final Map<String, String> GENDERS = table("male M", "female F", "other O");

    private Statuses() {}

    /** Each line has FHIR's code, then the states that it stands for. */
    private static Map<String, String> table(String... lines) {
        Map<String, String> codes = new LinkedHashMap<>();
        for (String line : lines) {
            List<String> words = List.of(line.split(" "));
            words.stream().skip(1).forEach(state -> codes.put(state, words.get(0)));
        }
        return Collections.unmodifiableMap(codes);
    }

    /** The usual one first. */
    public static List<String> states(Map<String, String> table, @Nullable String code) {
        return table.entrySet().stream()
                .filter(each -> each.getValue().equals(code))
                .map(Map.Entry::getKey)
                .toList();
    }

    public static String stateOf(List<StepView> exam) {
        String state = StepView.stateOf(exam);
        return state.equals(StepState.EXPIRED.name())
                ? exam.get(0).procedure().status().name()
                : state;
    }
}
