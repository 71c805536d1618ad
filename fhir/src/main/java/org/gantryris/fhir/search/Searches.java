package org.gantryris.fhir.search;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.audit.Attention;
import org.gantryris.fhir.resources.Resources;
import org.gantryris.fhir.rest.Caller;
import org.gantryris.fhir.rest.FhirError;
import org.gantryris.fhir.rest.Format;
import org.gantryris.fhir.rest.Names;
import org.gantryris.fhir.rest.Query;
import org.gantryris.search.Finder;
import org.gantryris.search.Listing;
import org.gantryris.store.Fragment;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Answers a search with a page of results and what they include. */
@ApplicationScoped
public class Searches {
    @Inject
    private Matches matches;

    @Inject
    private Finder finder;

    @Inject
    private Resources resources;

    @Inject
    private Availability availability;

    @Inject
    private Names names;

    @Inject
    private Attention attention;

    public static final int USUAL_COUNT = 20;
    public static final int MAX_COUNT = 200;

    private static final int MOST_INCLUDED = 1000;
    private static final int MOST_DERIVED = 10_000;
    private static final String AFTER = "_after";
    private static final String OFFSET = "_offset";
    private static final Set<String> OF_RESULTS =
            Set.of("_count", "_sort", "_include", "_revinclude", "_total", "_summary", AFTER, OFFSET);

    /** The next query is null on the last page. */
    private record Found(
            List<? extends Resource> resources,
            @Nullable Query next,
            @Nullable Long total) {}

    public Optional<Resource> read(String type, String id, Caller caller) {
        Searchable searchable = Searchable.of(type);
        return id.contains(",")
                ? Optional.empty()
                : find(searchable, Query.of("_id", id), 1, caller).resources().stream()
                        .<Resource>map(found -> found)
                        .findFirst();
    }

    /** The format is kept in the links, since a client may have no way to send Accept. */
    public Bundle search(String type, Query query, String format, Caller caller) {
        attention.asked("");
        Searchable searchable = Searchable.of(type);
        boolean onlyCount = choice(query, "_summary", "false", "count").equals("count");
        Found found = find(
                searchable,
                onlyCount ? query.with("_total", "accurate") : query,
                onlyCount ? 0 : (int) Math.min(number(query, "_count", USUAL_COUNT), MAX_COUNT),
                caller);
        List<Resource> all = new ArrayList<>(found.resources());
        Set<String> listed = all.stream().map(Names::path).collect(Collectors.toCollection(HashSet::new));
        Stream.concat(
                        query.values("_include").stream()
                                .flatMap(value -> included(searchable, value, found.resources(), caller)),
                        query.values("_revinclude").stream()
                                .flatMap(value -> referring(searchable, value, found.resources(), caller)))
                .filter(resource -> listed.add(Names.path(resource)))
                .forEach(all::add);
        names.asKnownTo(caller, all);
        Bundle bundle = new Bundle().setType(Bundle.BundleType.SEARCHSET);
        Optional.ofNullable(found.total()).ifPresent(total -> bundle.setTotal(total.intValue()));
        bundle.addLink().setRelation("self").setUrl(link(caller, type, query, format));
        Optional.ofNullable(found.next())
                .ifPresent(next -> bundle.addLink().setRelation("next").setUrl(link(caller, type, next, format)));
        for (int i = 0; i < all.size(); i++) {
            bundle.addEntry()
                    .setFullUrl(caller.base() + "/" + Names.path(all.get(i)))
                    .setResource(all.get(i))
                    .getSearch()
                    .setMode(
                            i < found.resources().size()
                                    ? Bundle.SearchEntryMode.MATCH
                                    : Bundle.SearchEntryMode.INCLUDE);
        }
        return bundle;
    }

    private static String link(Caller caller, String type, Query query, String format) {
        String encoded = (format.isEmpty() ? query : query.with("_format", format)).encoded();
        return caller.base() + "/" + type + (encoded.isEmpty() ? "" : "?" + encoded);
    }

    private Found find(Searchable type, Query query, int count, Caller caller) {
        Query filters = query.without(OF_RESULTS);
        int offset = (int) Math.min(number(query, OFFSET, 0), Integer.MAX_VALUE - MAX_COUNT - 1);
        Listing listing = type.listing();
        if (listing == null) {
            return derived(type, query, count, offset, caller);
        }
        Fragment criteria = matches.criteria(type, filters, caller);
        Finder.Order order = order(type, query);
        Long after = query.value(AFTER).isEmpty() ? null : number(query, AFTER, 0);
        List<Long> keys = count == 0 ? List.of() : finder.keys(listing, criteria, order, after, offset, count + 1);
        boolean more = keys.size() > count;
        List<Long> page = more ? keys.subList(0, count) : keys;
        Query next = !more
                ? null
                : order.time() == null
                        ? query.without(Set.of(OFFSET)).with(AFTER, page.get(count - 1))
                        : query.with(OFFSET, offset + count);
        boolean isWhole = count > 0 && !more && after == null && offset == 0;
        boolean counts = count == 0
                || !choice(query, "_total", "none", "accurate", "estimate").equals("none");
        return new Found(
                resources.of(type.type(), page, caller),
                next,
                isWhole ? Long.valueOf(page.size()) : counts ? Long.valueOf(finder.count(listing, criteria)) : null);
    }

    /** Free slots have no end, so they are not counted. */
    private Found derived(Searchable type, Query query, int count, int offset, Caller caller) {
        boolean isSlot = type.type().equals("Slot");
        if (offset > MOST_DERIVED
                || query.value("_sort")
                        .filter(sort -> !(isSlot && sort.equals("start")))
                        .isPresent()) {
            throw new FhirError(400, type.type() + " has one order, and is paged up to " + MOST_DERIVED);
        }
        List<? extends Resource> all = availability.search(
                type, query.without(OF_RESULTS), caller, isSlot ? offset + count + 1 : Integer.MAX_VALUE);
        boolean more = all.size() > offset + count;
        return new Found(
                all.stream().skip(offset).limit(count).toList(),
                more && count > 0 ? query.with(OFFSET, offset + count) : null,
                isSlot && more ? null : Long.valueOf(all.size()));
    }

    private static Finder.Order order(Searchable type, Query query) {
        String sort = query.value("_sort").orElse("-_id");
        SearchParameter by = type.parameter(sort.replaceFirst("^-", ""));
        if (by.time() == null && !by.name().equals("_id")) {
            throw new FhirError(400, "_sort takes _id or one date parameter");
        }
        return new Finder.Order(by.time(), sort.startsWith("-"));
    }

    private static long number(Query query, String name, long usual) {
        String value = query.value(name).orElse(String.valueOf(usual));
        if (!value.matches("\\d{1,18}")) {
            throw new FhirError(400, name + " must be a whole number, not \"" + value + "\"");
        }
        return Long.parseLong(value);
    }

    /** The first is the default. */
    private static String choice(Query query, String name, String... allowed) {
        String value = query.value(name).orElse(allowed[0]);
        if (!List.of(allowed).contains(value)) {
            throw new FhirError(400, name + " must be one of " + String.join(", ", allowed));
        }
        return value;
    }

    /** From "Type:parameter", with perhaps a third part for the target. */
    private record Include(Searchable source, SearchParameter parameter, List<String> targets) {
        static Include of(String value) {
            String[] parts = value.split(":", 3);
            Searchable source = Searchable.ALL.stream()
                    .filter(type -> parts.length > 1 && type.type().equals(parts[0]))
                    .findFirst()
                    .orElseThrow(() ->
                            new FhirError(400, "An include is written as ServiceRequest:patient, not as " + value));
            SearchParameter parameter = source.parameter(parts[1]);
            List<String> targets = Stream.of(parameter.target().split(" "))
                    .filter(target -> !target.isEmpty() && (parts.length < 3 || target.equals(parts[2])))
                    .toList();
            if (targets.isEmpty()) {
                throw new FhirError(400, value + " leads to nothing that can be included");
            }
            return new Include(source, parameter, targets);
        }
    }

    /** No resource here refers to one type in two roles, so the type tells the reference. */
    private Stream<? extends Resource> included(
            Searchable type, String value, List<? extends Resource> found, Caller caller) {
        Include include = Include.of(value);
        if (!include.source().type().equals(type.type())) {
            throw new FhirError(400, "An _include must begin with " + type.type());
        }
        List<String> references = found.stream()
                .flatMap(resource -> Format.within(resource, Reference.class).stream())
                .filter(Reference::hasReference)
                .map(Reference::getReference)
                .distinct()
                .toList();
        return include.targets().stream()
                .flatMap(target -> all(
                        Searchable.of(target),
                        "_id",
                        references.stream()
                                .filter(reference -> reference.startsWith(target + "/"))
                                .map(reference -> reference.substring(target.length() + 1))
                                .toList(),
                        caller));
    }

    private Stream<? extends Resource> referring(
            Searchable type, String value, List<? extends Resource> found, Caller caller) {
        Include include = Include.of(value);
        if (!include.targets().contains(type.type()) || include.source().listing() == null) {
            throw new FhirError(400, value + " cannot be a _revinclude of " + type.type());
        }
        return all(
                include.source(),
                include.parameter().name(),
                found.stream().map(Names::path).toList(),
                caller);
    }

    private Stream<? extends Resource> all(Searchable type, String parameter, List<String> values, Caller caller) {
        if (values.isEmpty()) {
            return Stream.empty();
        }
        Found found = find(type, Query.of(parameter, String.join(",", values)), MOST_INCLUDED, caller);
        if (found.next() != null) {
            throw new FhirError(400, "It would include more than " + MOST_INCLUDED + " resources; lower _count");
        }
        return found.resources().stream();
    }
}
