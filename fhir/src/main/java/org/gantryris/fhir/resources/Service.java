package org.gantryris.fhir.resources;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gantryris.fhir.rest.Ids;
import org.gantryris.fhir.rest.Systems;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Site;
import org.gantryris.site.Station;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Schedule;
import org.hl7.fhir.r4.model.Slot;

/** A procedure on a station that can do it: one Schedule, whose Slots have that procedure's length. */
public record Service(Station station, CatalogueProcedure procedure) {
    /** A Slot, free or not. */
    public record Time(Service service, Instant start) {}

    public static List<Service> all(Site site) {
        return site.procedures().stream()
                .flatMap(procedure -> site.stations().stream().map(station -> new Service(station, procedure)))
                .filter(Service::isOffered)
                .toList();
    }

    public static Optional<Service> of(Site site, String aeTitle, String code) {
        return site.station(aeTitle)
                .flatMap(station -> site.procedure(code).map(procedure -> new Service(station, procedure)))
                .filter(Service::isOffered);
    }

    public static Optional<Station> station(Site site, String id) {
        return site.stations().stream()
                .filter(station -> Ids.ofName(station.aeTitle()).equals(id))
                .findFirst();
    }

    public static Optional<Service> withId(Site site, String id) {
        String[] parts = id.split("-", -1);
        return parts.length != 2
                ? Optional.empty()
                : station(site, parts[0])
                        .flatMap(station -> site.procedures().stream()
                                .filter(procedure ->
                                        Ids.ofName(procedure.code()).equals(parts[1]))
                                .findFirst()
                                .flatMap(procedure -> of(site, station.aeTitle(), procedure.code())));
    }

    public static Optional<Time> slot(Site site, String id) {
        Matcher parts = Pattern.compile("(.+)-(\\d{1,10})").matcher(id);
        return parts.matches()
                ? withId(site, parts.group(1))
                        .map(service -> new Time(service, Instant.ofEpochSecond(Long.parseLong(parts.group(2)))))
                : Optional.empty();
    }

    private boolean isOffered() {
        return !procedure.steps().isEmpty()
                && procedure.steps().get(0).modality().equals(station.modality())
                && station.canDo(procedure.code());
    }

    public String id() {
        return Ids.ofName(station.aeTitle()) + "-" + Ids.ofName(procedure.code());
    }

    String slotId(Instant start) {
        return id() + "-" + start.getEpochSecond();
    }

    public Schedule schedule(Site site) {
        Schedule schedule = new Schedule()
                .setActive(true)
                .addServiceType(Elements.concept(procedure.asCode()))
                .addActor(Elements.location(station.aeTitle(), site));
        schedule.setId(id());
        return schedule;
    }

    public Slot slot(Instant start, boolean free, Site site) {
        Slot slot = new Slot()
                .setSchedule(new Reference("Schedule/" + id()).setDisplay(station.name()))
                .addServiceType(Elements.concept(procedure.asCode()))
                .setStatus(free ? Slot.SlotStatus.FREE : Slot.SlotStatus.BUSY)
                .setStartElement(Elements.instant(start, site))
                .setEndElement(
                        Elements.instant(start.plus(procedure.steps().get(0).duration()), site));
        slot.setId(slotId(start));
        return slot;
    }

    public static Location location(Station station) {
        Location location = new Location()
                .setStatus(Location.LocationStatus.ACTIVE)
                .setName(station.name())
                .setDescription(station.location())
                .addIdentifier(Systems.identifier("", Systems.STATION, station.aeTitle()));
        location.setId(Ids.ofName(station.aeTitle()));
        return location;
    }
}
