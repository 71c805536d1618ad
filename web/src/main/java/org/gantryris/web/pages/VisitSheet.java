package org.gantryris.web.pages;

import com.google.zxing.oned.Code128Writer;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.schedule.Interval;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Station;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Show;

/** An exam with the patient's others of that day, for the appointment sheet and the labels. */
@Named
@RequestScoped
public class VisitSheet {
    @Inject
    private Address address;

    @Inject
    private Show show;

    @Inject
    private StepViews views;

    private StepView step;
    private List<List<StepView>> exams;

    /** An SVG path, in modules, and its width. */
    public record Barcode(String path, int width) {}

    @PostConstruct
    void load() {
        List<StepView> own = views.procedure(address.number("id"));
        step = own.get(0);
        if (step.start() == null || isCancelled()) {
            exams = List.of(own);
            return;
        }
        Interval day = Interval.ofDays(
                show.getSite().day(step.start()), 1, show.getSite().zone());
        exams = Stream.concat(views.ofPatient(step.patient().id(), day.start(), day.end()).stream(), Stream.of(step))
                .map(each -> each.procedure().id())
                .distinct()
                .map(views::procedure)
                .toList();
    }

    public boolean isCancelled() {
        return step.procedure().status() == ProcedureStatus.CANCELLED;
    }

    /** Why the patient is not to come for it; empty if they are. */
    public String objection(StepView each) {
        return switch (each.state()) {
            case SCHEDULED, ARRIVED, STARTED -> "";
            case ORDERED, ON_HOLD -> "Not booked yet";
            case COMPLETED -> "Done";
            case CANCELLED -> "Cancelled";
            case EXPIRED, NO_SHOW, DISCONTINUED -> "To be booked again";
        };
    }

    public boolean isInvited() {
        return show.death(step.patient()) == null
                && exams.stream()
                        .flatMap(List::stream)
                        .anyMatch(each -> objection(each).isEmpty());
    }

    public String preparation(StepView each) {
        return show.getSite()
                .procedure(each.procedure().code().value())
                .map(CatalogueProcedure::preparation)
                .orElse("");
    }

    /** Code 128, which holds only ASCII; another accession number gets no bars. */
    public Barcode barcode(String accession) {

        boolean[] modules = accession.matches("[ -~]+") ? new Code128Writer().encode(accession) : new boolean[0];
        return new Barcode(
                IntStream.range(0, modules.length)
                        .filter(i -> modules[i])
                        .mapToObj(i -> "M" + i + " 0h1v40h-1z")
                        .collect(Collectors.joining()),
                modules.length);
    }

    public String location(StepView each) {
        return show.getSite()
                .station(String.valueOf(each.station()))
                .map(Station::location)
                .orElse("");
    }

    public StepView getStep() {
        return step;
    }

    public List<List<StepView>> getExams() {
        return exams;
    }
}
