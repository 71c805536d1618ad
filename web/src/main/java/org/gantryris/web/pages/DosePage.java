package org.gantryris.web.pages;

import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import org.gantryris.dose.DoseReport;
import org.gantryris.dose.DoseViews;
import org.gantryris.dose.StudyDose;
import org.gantryris.figures.DoseFigures;
import org.gantryris.order.StepView;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.DoseQuantity;
import org.gantryris.site.Modalities;
import org.gantryris.site.Station;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Show;

/** The dose of a period, by default the last year, or one of the lists of what needs a person. */
@Named
@RequestScoped
public class DosePage {
    @Inject
    private Address address;

    @Inject
    private Show show;

    @Inject
    private DoseFigures figures;

    @Inject
    private DoseViews doses;

    private final Once once = new Once();

    public enum View {
        LEVELS,
        REVIEW,
        MISSING,
        UNLINKED,
        UNREAD
    }

    public View getView() {
        return address.choice("view", View.class).orElse(View.LEVELS);
    }

    public DoseFigures.Query getQuery() {
        LocalDate last = address.day("to");
        return new DoseFigures.Query(
                address.choice("quantity", DoseQuantity.class).orElse(DoseQuantity.DLP),
                address.text("from").isEmpty() ? last.minusDays(364) : address.day("from"),
                last,
                address.text("code"),
                address.text("station"));
    }

    public List<DoseQuantity> getQuantities() {
        return DoseQuantity.compared();
    }

    public List<Station> getStations() {
        return show.getSite().stations().stream()
                .filter(station -> Modalities.isIonising(station.modality()))
                .toList();
    }

    public List<DoseFigures.Distribution> getDistributions() {
        return once.read("distributions", () -> figures.distributions(getQuery()));
    }

    public List<StudyDose> getOutliers() {
        return once.read("outliers", () -> figures.outliers(getQuery(), getDistributions()));
    }

    public List<StepView> getMissing() {
        return once.read("missing", () -> figures.withoutDose(getQuery(), address.page()));
    }

    public List<StudyDose> getListed() {
        return once.read(
                "listed",
                () -> doses.list(
                        new DoseViews.Filter(null, null, null, getView() == View.UNLINKED, getView() == View.REVIEW),
                        address.page()));
    }

    public List<DoseReport> getUnread() {
        return once.read("unread", () -> doses.unread(address.page()));
    }

    public long getUnreadCount() {
        return once.read("unread count", doses::countUnread);
    }

    public String name(String code) {
        return show.getSite().procedure(code).map(CatalogueProcedure::name).orElse(code);
    }

    /** The one that was chosen, else the most frequent. */
    public String getTrendCode() {
        return getDistributions().stream()
                .max(Comparator.comparingLong(each -> each.quartiles().exams()))
                .map(DoseFigures.Distribution::code)
                .orElse("");
    }

    public String getDistributionChart() {
        return DoseCharts.distributions(
                getDistributions(),
                getQuery().quantity(),
                each -> name(each.code()) + " · " + show.getSite().stationName(each.station())
                        + (each.child() ? " · children" : ""));
    }

    public String getTrendChart() {
        DoseFigures.Query query = getQuery();
        return DoseCharts.trend(
                once.read(
                        "trend",
                        () -> figures.trend(new DoseFigures.Query(
                                query.quantity(), query.first(), query.last(), getTrendCode(), query.station()))),
                query.quantity(),
                show.getSite()
                        .procedure(getTrendCode())
                        .map(entry -> entry.dose().adult().get(query.quantity()))
                        .orElse(null));
    }
}
