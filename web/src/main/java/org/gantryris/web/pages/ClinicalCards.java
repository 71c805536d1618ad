package org.gantryris.web.pages;

import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.clinical.ExamRecord;
import org.gantryris.clinical.ExamRecords;
import org.gantryris.clinical.Protocolling;
import org.gantryris.clinical.ScreeningState;
import org.gantryris.clinical.Screenings;
import org.gantryris.order.StepView;
import org.gantryris.report.CriticalResults;
import org.gantryris.report.Deliveries;
import org.gantryris.report.FollowUps;
import org.gantryris.report.ReportVersion;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.web.faces.Show;

/** The cards on what happens around an exam. Each is read once a request. */
@Named
@RequestScoped
public class ClinicalCards {
    @Inject
    private Show show;

    @Inject
    private Screenings screenings;

    @Inject
    private ExamRecords records;

    @Inject
    private CriticalResults critical;

    @Inject
    private FollowUps followUps;

    @Inject
    private Deliveries deliveries;

    private final Once once = new Once();

    public List<ScreeningState> screenings(StepView exam) {
        return once.read("screenings " + exam.id(), () -> screenings.of(exam).value());
    }

    public boolean awaitsProtocol(StepView exam) {
        return Protocolling.isAwaited(exam, show.getSite());
    }

    public ExamRecords.Stored record(long procedureId) {
        return once.read("record " + procedureId, () -> records.of(procedureId));
    }

    public List<Show.Fact> recorded(long procedureId) {
        ExamRecord record = record(procedureId).content();
        return Stream.of(
                        new Show.Fact("Identity", record.identityChecked() ? "Checked" : ""),
                        new Show.Fact("Contrast given", record.contrast()),
                        new Show.Fact("Lot", record.lot()),
                        new Show.Fact("Reaction", record.effect()),
                        new Show.Fact("Note", record.note()))
                .filter(fact -> !fact.value().isEmpty())
                .toList();
    }

    public List<CriticalResults.CriticalResult> criticalResults(long procedureId) {
        return once.read("critical " + procedureId, () -> critical.of(procedureId));
    }

    public List<FollowUps.FollowUp> followUps(long procedureId) {
        return once.read("follow-ups " + procedureId, () -> followUps.of(procedureId));
    }

    public String advised(FollowUps.FollowUp followUp) {
        String code = followUp.advice().code();
        return show.getSite().procedure(code).map(CatalogueProcedure::name).orElse(code);
    }

    public List<Deliveries.Delivery> deliveries(ReportVersion version) {
        return once.read("deliveries " + version.procedureId(), () -> deliveries.of(version.procedureId())).stream()
                .filter(delivery -> delivery.version() == version.number())
                .toList();
    }

    public long getOpenCriticalResults() {
        return once.read("open", critical::countOpen);
    }
}
