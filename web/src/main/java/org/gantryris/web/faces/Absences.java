package org.gantryris.web.faces;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gantryris.dicom.services.worklist.WorklistQueries;
import org.gantryris.order.StepState;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.worklist.QueryLog;

/** Why a step is not on a device's worklist, in the department's words. */
@ApplicationScoped
public class Absences {
    private static final Pattern KEY = Pattern.compile("The step does not match (\\w+)=(.*)", Pattern.DOTALL);

    @Inject
    private Show show;

    @Inject
    private QueryLog log;

    @Inject
    private WorklistQueries worklist;

    /** Empty if the query finds the step. */
    public List<String> fromLastQuery(String aeTitle, StepView step) {
        return fromQuery(
                log.recent(aeTitle).stream()
                        .mapToLong(QueryLog.Query::id)
                        .findFirst()
                        .orElse(0),
                aeTitle,
                step);
    }

    /** The key 0 stands for no query at all. */
    public List<String> fromQuery(long queryId, String aeTitle, StepView step) {
        if (queryId == 0) {
            return List.of(aeTitle
                    + (show.getSite().admittedCaller(aeTitle).isEmpty()
                            ? " is not admitted, so it may not query"
                            : " has not asked for its worklist"));
        }
        return step.status() == StepStatus.ORDERED
                ? List.of(
                        step.state() == StepState.ON_HOLD
                                ? "The hospital has put the order on hold"
                                : "The exam is not booked yet")
                : worklist.exclusions(queryId, step.id()).stream()
                        .map(exclusion -> inWords(exclusion, step))
                        .toList();
    }

    private String inWords(String exclusion, StepView step) {
        Matcher key = KEY.matcher(exclusion);
        if (!key.matches()) {
            return exclusion;
        }
        String asked = key.group(2);
        return switch (key.group(1)) {
            case "ScheduledStationAETitle", "ScheduledStationName" ->
                "The device asks for the exams of %s, and this one is %s"
                        .formatted(
                                show.getSite().stationName(asked),
                                step.station() == null ? "for another station" : "booked on " + show.station(step));
            case "Modality" -> "The device asks for %s exams, and this one is %s".formatted(asked, step.modality());
            case "ScheduledProcedureStepStartDate", "ScheduledProcedureStepStartTime" ->
                "The device asks for %s, and this exam is planned for %s"
                        .formatted(
                                asked.replaceAll("\\b(\\d{4})(\\d\\d)(\\d\\d)\\b", "$3.$2.$1"),
                                show.when(step.start()));
            default ->
                "The device asks only for the %s \"%s\""
                        .formatted(
                                key.group(1)
                                        .replaceAll("(?<=[a-z])(?=[A-Z])", " ")
                                        .toLowerCase(Locale.ROOT),
                                asked);
        };
    }
}
