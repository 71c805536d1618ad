package org.gantryris.site;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.AboutNobody;
import org.gantryris.site.file.SiteFile;
import org.gantryris.store.Sql;

/** What a department must set up before its first worklist, and what is amiss in its set-up. */
@ApplicationScoped
@Needs(Permission.OPERATE)
public class Checklist {
    private final SiteStore sites;
    private final Sql sql;

    @Inject
    public Checklist(SiteStore sites, Sql sql) {
        this.sites = sites;
        this.sql = sql;
    }

    public enum Topic {
        ZONE,
        ISSUER,
        STATIONS,
        CATALOGUE,
        WORKLIST
    }

    @AboutNobody
    public record Item(Topic topic, boolean done, String text, List<String> warnings) {}

    public List<Item> items() {
        SiteFile file = sites.file();
        Site site = file.site();
        boolean hasZone = !Objects.toString(file.settings().get("timeZone"), "").isEmpty();
        String issuer = site.settings().patientIdIssuer();
        boolean asked = !sql.numbers("select 1 from worklist_query where matches > 0 limit 1")
                .isEmpty();
        return List.of(
                new Item(
                        Topic.ZONE,
                        hasZone,
                        "Times are in " + site.zone()
                                + (hasZone ? "" : ", which is only the machine's zone; choose the department's"),
                        List.of()),
                new Item(
                        Topic.ISSUER,
                        !issuer.isEmpty(),
                        issuer.isEmpty()
                                ? "Name the issuer that the hospital sends with its patient IDs, or patients registered here will be there twice"
                                : "Patient IDs are issued by " + issuer,
                        List.of()),
                new Item(
                        Topic.STATIONS,
                        !site.stations().isEmpty(),
                        site.stations().isEmpty()
                                ? "Add each scanner with its AE title"
                                : "Stations: " + site.stations().size(),
                        aboutStations(site)),
                new Item(
                        Topic.CATALOGUE,
                        !site.procedures().isEmpty(),
                        site.procedures().isEmpty()
                                ? "Add the procedures that can be ordered, or import them from a spreadsheet"
                                : "Procedures: " + site.procedures().size(),
                        aboutProcedures(site)),
                new Item(
                        Topic.WORKLIST,
                        asked,
                        asked
                                ? "A worklist query has found an exam"
                                : "Order an exam for a test patient, and see it on a station's worklist",
                        List.of()));
    }

    public static List<String> aboutStations(Site site) {
        return site.stations().stream()
                .flatMap(station -> Stream.concat(
                        Stream.of(station.modality())
                                .filter(modality -> !Modalities.ofDicom().contains(modality))
                                .map(modality ->
                                        "%s has the modality %s, which is none of DICOM's, so a scanner will not ask for it"
                                                .formatted(station.name(), modality)),
                        station.procedures().stream()
                                .filter(code -> site.procedure(code).isEmpty())
                                .map(code ->
                                        "%s lists %s, which is not in the catalogue".formatted(station.name(), code))))
                .toList();
    }

    public static List<String> aboutProcedures(Site site) {
        return site.procedures().stream()
                .flatMap(procedure -> withoutStation(procedure, site).stream())
                .toList();
    }

    /** The warning, if a step of it has no station. */
    public static Optional<String> withoutStation(CatalogueProcedure procedure, Site site) {
        if (procedure.steps().isEmpty()) {
            return Optional.of(
                    "No station can do %s (%s), since it has no step".formatted(procedure.name(), procedure.code()));
        }
        return procedure.steps().stream()
                .map(CatalogueProcedure.Step::modality)
                .filter(modality -> site.stations().stream()
                        .noneMatch(station -> station.modality().equals(modality) && station.canDo(procedure.code())))
                .findFirst()
                .map(modality ->
                        "No %s station can do %s (%s)".formatted(modality, procedure.name(), procedure.code()));
    }
}
