package org.gantryris.dicom.services.dose;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.gantryris.access.Actor;
import org.gantryris.access.CurrentUser;
import org.gantryris.common.Page;
import org.gantryris.common.Uids;
import org.gantryris.demo.DemoFilled;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.site.Site;
import org.gantryris.site.Station;

/** Has the demo's devices report the dose of what they have done. */
@ApplicationScoped
public class DemoDoses {
    @Inject
    private StepViews steps;

    @Inject
    private DoseStorage storage;

    @Inject
    private CurrentUser user;

    void send(@Observes DemoFilled demo) {
        Random random = new Random(3);
        Instant now = Instant.now();
        List<StepView> done = steps.starting(now.minus(Duration.ofDays(366)), now, Page.first(Page.MAX_LIMIT)).stream()
                .filter(step -> step.status() == StepStatus.COMPLETED)
                .toList();
        StepView high = done.stream()
                .filter(step -> "CT".equals(step.modality()))
                .reduce((earlier, later) -> later)
                .orElse(null);
        for (StepView step : done) {
            double size = step.equals(high) ? 4 : 0.75 + random.nextDouble() / 2;
            boolean injects = "NM".equals(step.modality())
                    && steps.procedure(step.procedure().id()).get(0).id() == step.id();
            List<DataSet> content = injects
                    ? injection(size)
                    : "CT".equals(step.modality())
                            ? ct(step, size)
                            : "DX".equals(step.modality()) ? radiograph(size) : List.of();
            // A few stay without, for the list of those that have none.
            if (!content.isEmpty() && (step.id() % 11 != 0 || step.equals(high))) {
                DataSet report = DoseReportWriter.report(injects, content)
                        .setString(Tag.STUDY_INSTANCE_UID, step.procedure().studyUid())
                        .setString(Tag.ACCESSION_NUMBER, step.procedure().accessionNumber())
                        .setString(Tag.PATIENT_ID, step.patient().identifier().value())
                        .setString(Tag.PATIENT_NAME, step.patient().name())
                        .setCharacterSet(SpecificCharacterSet.UNICODE);
                send(report, String.valueOf(step.station()), demo.site());
            }
        }
        send(
                DoseReportWriter.report(false, radiograph(1))
                        .setString(Tag.STUDY_INSTANCE_UID, Uids.next())
                        .setString(Tag.PATIENT_NAME, "Phantom^Weekly")
                        .setString(Tag.PATIENT_ID, "QA"),
                demo.site().stations().stream()
                        .filter(station -> station.modality().equals("DX"))
                        .map(Station::aeTitle)
                        .findFirst()
                        .orElse(""),
                demo.site());
    }

    private void send(DataSet report, String station, Site site) {
        try (CurrentUser.Turn turn = user.begin(Actor.device(station, ""))) {
            storage.take(DoseReportWriter.file(report, TransferSyntax.EXPLICIT_VR_LITTLE_ENDIAN), site);
        }
    }

    private static List<DataSet> ct(StepView step, double size) {
        boolean head = step.procedure().code().value().contains("HEAD");
        long dlp =
                Math.round(size * (head ? 800 : step.procedure().code().value().contains("CHEST") ? 380 : 620));
        return List.of(
                DoseReportWriter.container(
                        Concepts.CT_TOTALS, List.of(DoseReportWriter.number(Concepts.DLP_TOTAL, dlp, "mGy.cm"))),
                event(
                        Concepts.CT_EVENT,
                        DoseReportWriter.coded(Concepts.CT_TYPE, "113805", "Constant Angle Acquisition")),
                event(
                        Concepts.CT_EVENT,
                        DoseReportWriter.coded(Concepts.CT_TYPE, "P5-08001", "Spiral Acquisition"),
                        DoseReportWriter.text(Concepts.PROTOCOL, step.description()),
                        DoseReportWriter.number(Concepts.DLP, dlp, "mGy.cm"),
                        DoseReportWriter.number(Concepts.CTDI_VOL, dlp / (head ? 16 : 42), "mGy")));
    }

    private static List<DataSet> radiograph(double size) {
        return List.of(event(
                Concepts.PROJECTION_EVENT,
                DoseReportWriter.coded(Concepts.EVENT_TYPE, "113611", "Stationary Acquisition"),
                DoseReportWriter.number(Concepts.DAP, Math.round(size * 120) + "e-7", "Gy.m2")));
    }

    private static List<DataSet> injection(double size) {
        return List.of(DoseReportWriter.container(
                Concepts.ADMINISTRATION,
                List.of(
                        DoseReportWriter.uid(Concepts.ADMINISTRATION_UID, Uids.next()),
                        DoseReportWriter.text(Concepts.AGENT, "Technetium-99m medronate"),
                        DoseReportWriter.number(Concepts.ACTIVITY, Math.round(size * 600), "MBq"))));
    }

    private static DataSet event(String concept, DataSet... content) {
        return DoseReportWriter.container(
                concept,
                Stream.concat(Stream.of(DoseReportWriter.uid(Concepts.EVENT_UID, Uids.next())), Stream.of(content))
                        .toList());
    }
}
