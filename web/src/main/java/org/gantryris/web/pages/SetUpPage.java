package org.gantryris.web.pages;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Checklist;
import org.gantryris.site.SetUp;
import org.gantryris.site.Site;
import org.gantryris.site.file.Section;
import org.gantryris.site.file.SiteFile;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Show;

/** One section of the set-up, as a table. */
@Named
@RequestScoped
public class SetUpPage {
    @Inject
    private Address address;

    @Inject
    private SetUp setUp;

    @Inject
    private Show show;

    private Section section;
    private List<String> headings;
    private List<List<String>> rows;

    @PostConstruct
    void load() {
        section = Arrays.stream(Section.values())
                .filter(each -> each.key().equals(address.text("section")))
                .findFirst()
                .orElse(Section.STATIONS);
        Map<String, Map<String, Object>> entries = setUp.entries(section);
        Site site = show.getSite();
        headings = switch (section) {
            case STATIONS -> List.of("AE title", "Name", "Modality", "Location", "Hours", "Procedures", "Blocks");
            case PROCEDURES -> List.of("Code", "Name", "Steps", "Booking", "Contrast", "Preparation");
            case SCREENING_FORMS -> List.of("Name", "Title", "Questions", "Holds for");
            default -> List.of("Name", "Settings");
        };
        rows = switch (section) {
            case STATIONS ->
                site.stations().stream()
                        .map(station -> List.of(
                                station.aeTitle(),
                                station.name(),
                                station.modality(),
                                station.location(),
                                station.hours().toString(),
                                station.procedures().isEmpty() ? "All" : String.join(", ", station.procedures()),
                                station.blocks().stream()
                                        .map(block -> block.hours() + " for " + block.purpose())
                                        .collect(Collectors.joining("; "))))
                        .toList();
            case PROCEDURES -> site.procedures().stream().map(SetUpPage::row).toList();
            case SCREENING_FORMS ->
                site.screeningForms().stream()
                        .map(form -> List.of(
                                form.name(), form.title(), String.join(" ", form.questions()), form.validDays() + " d"))
                        .toList();
            default ->
                entries.entrySet().stream()
                        .map(entry -> List.of(
                                entry.getKey(),
                                SiteFile.withoutPasswords(entry.getValue()).entrySet().stream()
                                        .filter(key -> !key.getKey().equals(section.nameKey()))
                                        .map(key -> key.getKey() + ": " + key.getValue())
                                        .collect(Collectors.joining(" · "))))
                        .toList();
        };
    }

    static List<String> row(CatalogueProcedure procedure) {
        String steps = procedure.steps().stream()
                .map(step -> (step.gap().isZero() ? "" : step.gap().toMinutes() + " min later ") + step.modality() + " "
                        + step.duration().toMinutes() + " min")
                .collect(Collectors.joining(", "));
        return List.of(
                procedure.code(),
                procedure.name(),
                steps,
                procedure.booking() == CatalogueProcedure.Booking.REQUIRED ? "Required" : "Walk-in",
                procedure.contrast(),
                procedure.preparation());
    }

    public Section getSection() {
        return section;
    }

    public List<String> getHeadings() {
        return headings;
    }

    public List<List<String>> getRows() {
        return rows;
    }

    public List<String> getWarnings() {
        return switch (section) {
            case STATIONS -> Checklist.aboutStations(show.getSite());
            case PROCEDURES -> Checklist.aboutProcedures(show.getSite());
            case SCREENING_FORMS ->
                show.getSite().screeningForms().stream()
                        .filter(form -> !setUp.entries(section).containsKey(form.name()))
                        .map(
                                form -> form.title()
                                        + " is as Gantry ships it, and no clinician has reviewed it. Your site must review it before use, and then save it here.")
                        .toList();
            default -> List.of();
        };
    }
}
