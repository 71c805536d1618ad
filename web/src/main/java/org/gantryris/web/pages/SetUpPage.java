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
            case STATIONS -> List.of("AE title", "Name", "Modality", "Location", "Hours", "Blocks");
            case PROCEDURES -> List.of("Code", "Name", "Steps", "Booking", "Contrast", "Preparation");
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
                                station.blocks().stream()
                                        .map(block -> block.hours() + " for " + block.purpose())
                                        .collect(Collectors.joining("; "))))
                        .toList();
            case PROCEDURES -> site.procedures().stream().map(SetUpPage::row).toList();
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
}
