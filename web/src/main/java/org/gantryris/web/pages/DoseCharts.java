package org.gantryris.web.pages;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.gantryris.figures.DoseFigures;
import org.gantryris.site.DoseQuantity;
import org.jspecify.annotations.Nullable;

/** The Dose page's charts, for Chart.js. */
final class DoseCharts {
    private static final int MOST_BARS = 15;
    private static final String DARK = "#1c3144";
    private static final String LIGHT = "#9cc3e4";
    private static final String LEVEL = "#b3261e";
    private static final String GAP = "NaN";

    private DoseCharts() {}

    /** The most frequent; the table has all. */
    static String distributions(
            List<DoseFigures.Distribution> all,
            DoseQuantity quantity,
            Function<DoseFigures.Distribution, String> label) {
        Set<DoseFigures.Distribution> frequent = all.stream()
                .sorted(Comparator.comparingLong(each -> -each.quartiles().exams()))
                .limit(MOST_BARS)
                .collect(Collectors.toSet());
        List<DoseFigures.Distribution> shown =
                all.stream().filter(frequent::contains).toList();
        return chart(
                "bar",
                "y",
                quantity,
                shown.stream().map(label).toList(),
                List.of(
                        marks(
                                "Median",
                                DARK,
                                "circle",
                                shown.stream()
                                        .<Object>map(each -> each.quartiles().median())
                                        .toList()),
                        marks(
                                "Reference level",
                                LEVEL,
                                "triangle",
                                shown.stream()
                                        .map(each -> Objects.<Object>requireNonNullElse(each.referenceLevel(), GAP))
                                        .toList()),
                        Map.of(
                                "label",
                                "Middle half",
                                "backgroundColor",
                                LIGHT,
                                "maxBarThickness",
                                16,
                                "data",
                                shown.stream()
                                        .map(each -> List.of(
                                                each.quartiles().lowerQuartile(),
                                                each.quartiles().upperQuartile()))
                                        .toList())));
    }

    private static Map<String, Object> marks(String label, String colour, String shape, List<Object> values) {
        return Map.of(
                "type",
                "line",
                "label",
                label,
                "showLine",
                false,
                "backgroundColor",
                colour,
                "pointStyle",
                shape,
                "pointRadius",
                6,
                "data",
                values);
    }

    static String trend(List<DoseFigures.TrendPoint> points, DoseQuantity quantity, @Nullable BigDecimal level) {
        List<LocalDate> days =
                points.stream().map(DoseFigures.TrendPoint::from).distinct().toList();
        List<Map<String, Object>> lines = new ArrayList<>();
        for (boolean child : points.stream()
                .map(DoseFigures.TrendPoint::child)
                .distinct()
                .sorted()
                .toList()) {
            Map<LocalDate, Object> medians = points.stream()
                    .filter(point -> point.child() == child)
                    .collect(Collectors.toMap(
                            DoseFigures.TrendPoint::from,
                            point -> point.quartiles().median()));
            lines.add(Map.of(
                    "label",
                    child ? "Median of children" : "Median of adults",
                    "borderColor",
                    child ? LIGHT : DARK,
                    "backgroundColor",
                    child ? LIGHT : DARK,
                    "pointStyle",
                    child ? "rect" : "circle",
                    "pointRadius",
                    4,
                    "spanGaps",
                    true,
                    "data",
                    days.stream().map(day -> medians.getOrDefault(day, GAP)).toList()));
        }
        if (level != null) {
            lines.add(Map.of(
                    "label",
                    "Reference level of adults",
                    "borderColor",
                    LEVEL,
                    "backgroundColor",
                    LEVEL,
                    "borderDash",
                    List.of(6, 4),
                    "pointStyle",
                    "triangle",
                    "data",
                    Collections.nCopies(days.size(), level)));
        }
        return chart(
                "line", "x", quantity, days.stream().map(LocalDate::toString).toList(), lines);
    }

    private static String chart(
            String type, String labelAxis, DoseQuantity quantity, List<String> labels, List<Map<String, Object>> sets) {
        Map<String, Object> values =
                Map.of("beginAtZero", true, "title", Map.of("display", true, "text", quantity.heading()));
        return FiguresPage.inScript(Map.of(
                "type",
                type,
                "data",
                Map.of("labels", labels, "datasets", sets),
                "options",
                Map.of(
                        "indexAxis",
                        labelAxis,
                        "maintainAspectRatio",
                        false,
                        "animation",
                        false,
                        "plugins",
                        Map.of("legend", Map.of("labels", Map.of("usePointStyle", true))),
                        "scales",
                        Map.of(labelAxis.equals("x") ? "y" : "x", values))));
    }
}
