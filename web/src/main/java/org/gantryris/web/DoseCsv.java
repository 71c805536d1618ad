package org.gantryris.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Csv;
import org.gantryris.dose.Amounts;
import org.gantryris.dose.DoseViews;
import org.gantryris.dose.StudyDose;
import org.gantryris.figures.Periods;
import org.gantryris.order.StepView;
import org.gantryris.schedule.Interval;
import org.gantryris.site.DoseQuantity;
import org.gantryris.site.Site;
import org.jspecify.annotations.Nullable;

/** The dose of a period as CSV, by study or by event, a stretch at a time. */
public final class DoseCsv {
    private static final int STRETCH = 500;
    private static final List<String> OF_STUDY = List.of(
            "Study UID", "Time", "Station", "Procedure code", "Procedure", "Accession number", "Patient ID", "Child");
    private static final List<String> OF_TOTAL = List.of("Source", "Events", "Remark", "Alert", "Review");
    private static final List<String> OF_EVENT = List.of(
            "Event UID",
            "Start",
            "Type or route",
            "Protocol or agent",
            "Region",
            "Nuclide",
            "kVp",
            "Thickness (mm)",
            "Alert");

    private final DoseViews doses;
    private final Site site;
    private final Interval period;
    private final boolean byEvent;
    private List<StudyDose> stretch;

    /** Reads the first stretch, so that a refusal comes before any byte of the answer. */
    public DoseCsv(DoseViews doses, Site site, LocalDate first, LocalDate last, boolean byEvent) {
        this.doses = doses;
        this.site = site;
        this.byEvent = byEvent;
        period = Periods.of(first, last, site);
        stretch = doses.after(null, period.start(), period.end(), STRETCH);
    }

    public void write(OutputStream out) throws IOException {
        Stream<String> headings = Stream.of(
                        OF_STUDY.stream(),
                        (byEvent ? OF_EVENT : OF_TOTAL).stream(),
                        Stream.of(DoseQuantity.values()).map(DoseQuantity::heading))
                .flatMap(part -> part);
        out.write((Csv.BYTE_ORDER_MARK + Csv.line(headings.map(Csv::text))).getBytes(UTF_8));
        while (!stretch.isEmpty()) {
            for (StudyDose study : stretch) {
                out.write((byEvent ? events(study) : total(study)).getBytes(UTF_8));
            }
            stretch = doses.after(stretch.get(stretch.size() - 1), period.start(), period.end(), STRETCH);
        }
    }

    private String total(StudyDose study) {
        return line(
                study,
                study.amounts(),
                study.source().name(),
                Objects.toString(study.events(), ""),
                study.remark(),
                study.alert(),
                study.review() == null ? "" : study.review().note());
    }

    private String events(StudyDose study) {
        return doses.events(study).value().stream()
                .map(event -> line(
                        study,
                        event.amounts(),
                        event.uid(),
                        time(event.start()),
                        event.type(),
                        event.protocol(),
                        event.region(),
                        event.nuclide(),
                        event.kvp(),
                        event.thicknessMm(),
                        event.alert()))
                .collect(Collectors.joining());
    }

    private String line(StudyDose study, Amounts amounts, String... own) {
        StepView exam = study.exam();
        Stream<String> whose = exam == null
                ? Stream.of(
                        "",
                        "",
                        requireNonNull(study.named()).reading().accessionNumber(),
                        study.named().reading().patient().id().value(),
                        "")
                : Stream.of(
                        exam.procedure().code().value(),
                        exam.procedure().title(),
                        exam.procedure().accessionNumber(),
                        exam.patient().identifier().value(),
                        study.child() ? "yes" : "no");
        Stream<String> texts = Stream.of(
                        Stream.of(study.studyUid(), time(study.performedAt()), study.station()), whose, Stream.of(own))
                .flatMap(part -> part);
        return Csv.line(Stream.concat(
                texts.map(Csv::text),
                Stream.of(DoseQuantity.values())
                        .map(quantity -> Optional.ofNullable(amounts.get(quantity))
                                .map(value -> value.stripTrailingZeros().toPlainString())
                                .orElse(""))));
    }

    private String time(@Nullable Instant at) {
        return at == null
                ? ""
                : DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
                        at.truncatedTo(ChronoUnit.SECONDS).atZone(site.zone()));
    }
}
