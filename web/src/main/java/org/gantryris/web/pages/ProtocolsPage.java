package org.gantryris.web.pages;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.clinical.Priors;
import org.gantryris.clinical.Protocolling;
import org.gantryris.common.Detail;
import org.gantryris.order.StepView;
import org.gantryris.schedule.Warnings;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Show;

/** The orders that wait for a radiologist's protocol, with what is needed to decide. */
@Named
@RequestScoped
public class ProtocolsPage {
    @Inject
    private Address address;

    @Inject
    private Show show;

    @Inject
    private Protocolling protocolling;

    @Inject
    private Priors priors;

    @Inject
    private Warnings warnings;

    private static final int PRIORS_SHOWN = 4;

    private List<Line> lines;

    /** The question is the one asked back, or empty. */
    public record Line(
            StepView step, List<String> choices, List<String> warnings, List<StepView> priors, String question) {
        public List<String> answers() {
            return Stream.of(Detail.ANSWERS, Detail.ORDER_REASON, Detail.ORDER_COMMENTS, Detail.PROCEDURE_COMMENTS)
                    .flatMap(detail -> step.procedure().details().list(detail).stream())
                    .toList();
        }
    }

    @PostConstruct
    void load() {
        List<StepView> open = protocolling.open(address.page());
        Map<Long, String> questions = protocolling.questions(open);
        Map<Long, List<StepView>> earlier =
                priors
                        .of(
                                open.stream()
                                        .map(step -> step.patient().id())
                                        .distinct()
                                        .toList(),
                                PRIORS_SHOWN)
                        .stream()
                        .collect(Collectors.groupingBy(step -> step.patient().id()));
        lines = open.stream()
                .map(step -> new Line(
                        step,
                        show.getSite()
                                .procedure(step.procedure().code().value())
                                .map(CatalogueProcedure::protocolChoices)
                                .orElse(List.of()),
                        warnings.ofHarmIn(step).value(),
                        earlier.getOrDefault(step.patient().id(), List.of()),
                        questions.getOrDefault(step.procedure().id(), "")))
                .toList();
    }

    public List<Line> getLines() {
        return lines;
    }
}
