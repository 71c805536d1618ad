package org.gantryris.fhir.search;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Code;
import org.gantryris.fhir.resources.Service;
import org.gantryris.fhir.rest.Caller;
import org.gantryris.fhir.rest.FhirError;
import org.gantryris.fhir.rest.Ids;
import org.gantryris.fhir.rest.Query;
import org.gantryris.fhir.rest.Span;
import org.gantryris.fhir.rest.Systems;
import org.gantryris.schedule.Slots;
import org.gantryris.site.Site;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Slot;

/** Searches Location, Schedule and Slot, which are made from the set-up and the diary. */
@ApplicationScoped
public class Availability {
    @Inject
    private Slots slots;

    @Inject
    private Clock clock;

    /** Each is a search of its own through the diary. */
    private static final int MOST_PROCEDURES = 50;

    /** The first so many. Slots are by start. */
    List<? extends Resource> search(Searchable type, Query query, Caller caller, int limit) {
        query.parameters().forEach(parameter -> type.parameter(parameter.name()));
        Site site = caller.site();
        return switch (type.type()) {
            case "Location" ->
                site.stations().stream()
                        .filter(station -> fits(query, "_id", Ids.ofName(station.aeTitle())::equals)
                                && fits(
                                        query,
                                        "identifier",
                                        value -> Query.Token.of(value).fits(Systems.STATION, station.aeTitle())))
                        .limit(limit)
                        .map(Service::location)
                        .toList();
            case "Schedule" ->
                Service.all(site).stream()
                        .filter(service -> offers(query, service)
                                && fits(query, "active", "true"::equals)
                                && fits(query, "_id", id -> id.equals(service.id()))
                                && fits(
                                        query,
                                        "actor",
                                        value -> caller.idIn(value, "Location")
                                                .filter(Ids.ofName(
                                                        service.station().aeTitle())::equals)
                                                .isPresent()))
                        .limit(limit)
                        .map(service -> service.schedule(site))
                        .toList();
            default -> slots(query, caller, limit);
        };
    }

    private static boolean fits(Query query, String name, Predicate<String> value) {
        return query.parameters().stream()
                .filter(each -> each.name().equals(name))
                .allMatch(each -> each.alternatives().stream().anyMatch(value));
    }

    private static boolean offers(Query query, Service service) {
        return fits(
                query,
                "service-type",
                value -> Query.Token.of(value)
                        .fits(
                                Systems.ofScheme(Code.LOCAL_SCHEME),
                                service.procedure().code()));
    }

    private List<Slot> slots(Query query, Caller caller, int limit) {
        Site site = caller.site();
        Predicate<Service> wanted = service -> offers(query, service)
                && fits(
                        query,
                        "schedule",
                        value -> caller.idIn(value, "Schedule")
                                .filter(service.id()::equals)
                                .isPresent());
        Stream<Slot> candidates = query.values("_id").isEmpty()
                ? free(query, Service.all(site).stream().filter(wanted).toList(), site, limit)
                : Stream.of(query.values("_id").get(0).split(","))
                        .flatMap(id -> Service.slot(site, id).stream())
                        .filter(time -> wanted.test(time.service()))
                        .map(time -> time.service().slot(time.start(), isFree(time), site));
        return candidates
                .filter(slot -> fits(query, "_id", slot.getIdPart()::equals)
                        && fits(
                                query,
                                "status",
                                value -> slot.getStatus()
                                        .toCode()
                                        .equals(Query.Token.of(value).code()))
                        && fits(
                                query,
                                "start",
                                value -> Span.searched(value, site.zone())
                                        .holds(slot.getStart().toInstant())))
                .sorted(Comparator.comparing(Slot::getStart).thenComparing(Slot::getIdPart))
                .limit(limit)
                .toList();
    }

    private Stream<Slot> free(Query query, List<Service> services, Site site, int limit) {
        Map<String, List<Service>> byCode = services.stream()
                .collect(Collectors.groupingBy(service -> service.procedure().code()));
        if (byCode.size() > MOST_PROCEDURES) {
            throw new FhirError(400, "A slot is for one procedure, so give service-type or schedule");
        }
        if (query.values("start").stream().anyMatch(value -> value.contains(","))) {
            throw new FhirError(400, "The start of a slot is searched in one period at a time");
        }
        Instant from = Stream.concat(
                        Stream.of(clock.instant()),
                        query.values("start").stream()
                                .flatMap(value -> Stream.ofNullable(
                                        Span.searched(value, site.zone()).from()))
                                .map(ZonedDateTime::toInstant))
                .max(Comparator.naturalOrder())
                .orElseThrow();
        return services.stream()
                .flatMap(
                        service -> slots
                                .forProcedure(
                                        service.procedure().code(),
                                        false,
                                        from,
                                        service.station().aeTitle(),
                                        limit)
                                .stream()
                                .map(slot -> service.slot(slot.start(), true, site)));
    }

    private boolean isFree(Service.Time time) {
        return time.start().isAfter(clock.instant())
                && slots
                        .forProcedure(
                                time.service().procedure().code(),
                                false,
                                time.start(),
                                time.service().station().aeTitle(),
                                1)
                        .stream()
                        .anyMatch(slot -> slot.start().equals(time.start()));
    }
}
