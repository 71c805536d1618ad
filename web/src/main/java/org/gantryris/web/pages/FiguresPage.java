package org.gantryris.web.pages;

import static java.util.Objects.requireNonNullElse;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.gantryris.common.PlainJson;
import org.gantryris.figures.Figure;
import org.gantryris.figures.Figures;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Show;

/** Charts of a period, by default the last four weeks. */
@Named
@RequestScoped
public class FiguresPage {
    @Inject
    private Address address;

    @Inject
    private Figures source;

    private LocalDate from;
    private LocalDate to;
    private List<Figure> figures;

    @PostConstruct
    void load() {
        to = address.day("to");
        from = address.text("from").isEmpty() ? to.minusDays(27) : address.day("from");
        figures = Arrays.stream(Figure.Kind.values())
                .map(kind -> source.of(kind, from, to, address.text("modality")))
                .toList();
    }

    /** For Chart.js. */
    public String chart(Figure figure) {
        Map<String, Object> bars = Map.of(
                "label",
                figure.headings().get(1),
                "backgroundColor",
                "#3b76a6",
                "maxBarThickness",
                36,
                "data",
                figure.lines().stream()
                        .map(line -> requireNonNullElse(line.values().get(0), BigDecimal.ZERO))
                        .toList());
        Map<String, Object> options = Map.of(
                "maintainAspectRatio",
                false,
                "animation",
                false,
                "plugins",
                Map.of("legend", Map.of("display", false)),
                "scales",
                Map.of(
                        "x",
                        Map.of("grid", Map.of("display", false)),
                        "y",
                        Map.of(
                                "ticks",
                                Map.of("precision", 0),
                                "title",
                                Map.of(
                                        "display",
                                        true,
                                        "text",
                                        figure.headings().get(1)))));
        return inScript(Map.of(
                "type",
                "bar",
                "options",
                options,
                "data",
                Map.of("labels", figure.lines().stream().map(Figure.Line::label).toList(), "datasets", List.of(bars))));
    }

    /** It stands in a script, which no label may end. */
    static String inScript(Map<String, Object> chart) {
        return PlainJson.write(chart).replace("<", "\\u003c").replace(">", "\\u003e");
    }

    public LocalDate getFrom() {
        return from;
    }

    public LocalDate getTo() {
        return to;
    }

    public List<Figure> getFigures() {
        return figures;
    }

    public List<Show.Fact> getHeadlines() {
        Function<Figure.Kind, Figure> figure = kind ->
                figures.stream().filter(each -> each.kind() == kind).findFirst().orElseThrow();
        return List.of(
                new Show.Fact(
                        "Completed steps",
                        String.valueOf(figure.apply(Figure.Kind.VOLUME).total(0))),
                new Show.Fact(
                        "No-shows",
                        String.valueOf(figure.apply(Figure.Kind.NO_SHOWS).total(0))),
                new Show.Fact(
                        "Median time to report",
                        figure.apply(Figure.Kind.TURNAROUND).lines().stream()
                                .findFirst()
                                .map(all -> all.values().get(0) + " h")
                                .orElse("None")),
                new Show.Fact(
                        "Median time to acknowledge",
                        figure.apply(Figure.Kind.ACKNOWLEDGEMENT).lines().stream()
                                .findFirst()
                                .map(all -> all.values().get(0))
                                .map(minutes -> minutes + " min")
                                .orElse("None")),
                new Show.Fact(
                        "Waiting to be read",
                        String.valueOf(figure.apply(Figure.Kind.BACKLOG).total(0))));
    }
}
