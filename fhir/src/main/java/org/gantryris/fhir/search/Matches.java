package org.gantryris.fhir.search;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gantryris.fhir.rest.Caller;
import org.gantryris.fhir.rest.FhirError;
import org.gantryris.fhir.rest.Names;
import org.gantryris.fhir.rest.Query;
import org.gantryris.search.Criteria;
import org.gantryris.search.Finder;
import org.gantryris.search.Listing;
import org.gantryris.store.Fragment;

/** Finds the stored records that fit search parameters. */
@ApplicationScoped
public class Matches {
    @Inject
    private Finder finder;

    @Inject
    private Names names;

    /** A name, perhaps a type or "identifier" after a colon, and perhaps a parameter of the target after a dot. */
    private static final Pattern CHAIN =
            Pattern.compile("([\\w-]+)(?::(Patient|ServiceRequest|Location))?(?:\\.([\\w-]+)|:(identifier))?");

    /** A merged patient is found only by its own ID, since its identifier leads to the survivor. */
    public Fragment criteria(Searchable type, Query query, Caller caller) {
        List<Fragment> all = new ArrayList<>(List.of(type.exists()));
        if (type.listing() == Listing.PATIENTS && query.values("_id").isEmpty()) {
            all.add(Criteria.NOT_MERGED);
        }
        query.parameters().forEach(parameter -> all.add(condition(type, parameter, caller)));
        return Fragment.allOf(all);
    }

    private Fragment condition(Searchable type, Query.Parameter given, Caller caller) {
        Matcher name = CHAIN.matcher(given.name());
        SearchParameter parameter = type.parameter(name.matches() ? name.group(1) : given.name());
        String target = requireNonNullElse(name.group(2), parameter.target());
        String chained = name.group(3) == null ? name.group(4) : name.group(3);
        if (!parameter.target().contains(target) || (chained != null && !target.matches("Patient|ServiceRequest"))) {
            throw new FhirError(400, "The search parameter " + given.name() + " is not supported");
        }
        if (chained != null) {
            return condition(Searchable.of(target), new Query.Parameter(chained, given.value()), caller);
        }
        SearchParameter.Scope scope = new SearchParameter.Scope(
                requireNonNull(type.listing()), caller, (kind, reference) -> names.key(caller, kind, reference));
        String prefix = name.group(2) == null ? "" : target + "/";
        return Fragment.anyOf(given.alternatives().stream()
                .map(value ->
                        requireNonNull(parameter.condition()).of(value.contains("/") ? value : prefix + value, scope))
                .toList());
    }

    /** For a conditional write or reference, which must not fit several. */
    public Optional<Long> only(String type, Query query, Caller caller) {
        if (query.parameters().isEmpty()) {
            throw new FhirError(400, "A condition needs a search parameter");
        }
        Searchable searchable = Searchable.of(type);
        List<Long> keys = keys(searchable, criteria(searchable, query, caller), 2);
        if (keys.size() > 1) {
            throw new FhirError(412, "Several of " + type + " fit the condition");
        }
        return keys.stream().findFirst();
    }

    public Optional<Long> withId(String type, String reference, Caller caller) {
        Searchable searchable = Searchable.of(type);
        return names.key(caller, type, reference)
                .flatMap(key -> keys(
                                searchable,
                                Fragment.allOf(List.of(
                                        searchable.exists(),
                                        Criteria.keyIn(requireNonNull(searchable.listing()), List.of(key)))),
                                1)
                        .stream()
                        .findFirst());
    }

    public List<Long> keys(Searchable type, Fragment criteria, int limit) {
        return finder.keys(requireNonNull(type.listing()), criteria, Finder.Order.NEWEST_FIRST, null, 0, limit);
    }
}
