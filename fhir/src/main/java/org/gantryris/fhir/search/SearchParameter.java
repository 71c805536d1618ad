package org.gantryris.fhir.search;

import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.gantryris.fhir.resources.Statuses;
import org.gantryris.fhir.rest.Caller;
import org.gantryris.fhir.rest.Query;
import org.gantryris.fhir.rest.Span;
import org.gantryris.search.Criteria;
import org.gantryris.search.Listing;
import org.gantryris.search.TimeKey;
import org.gantryris.site.Site;
import org.gantryris.store.Fragment;
import org.jspecify.annotations.Nullable;

/**
 * One way to search a type.
 *
 * @param type as the CapabilityStatement names it
 * @param target the type that a reference leads to, or empty
 * @param time what a date is about, by which results can be sorted too
 * @param condition for one value; null where the type is searched without the database
 */
public record SearchParameter(
        String name,
        String type,
        String target,
        @Nullable TimeKey time,
        @Nullable Condition condition) {
    interface Condition {
        Fragment of(String value, Scope scope);
    }

    /** The keys are those that a reference names, by type and reference. */
    record Scope(Listing listing, Caller caller, BiFunction<String, String, Optional<Long>> keys) {}

    static SearchParameter token(String name, BiFunction<Query.Token, Site, Fragment> condition) {
        return new SearchParameter(
                name,
                "token",
                "",
                null,
                (value, scope) ->
                        condition.apply(Query.Token.of(value), scope.caller().site()));
    }

    /** A code that the table does not have finds nothing. */
    static SearchParameter coded(String name, Map<String, String> table, Function<String, Fragment> inState) {
        return token(
                name,
                (token, site) -> Fragment.anyOf(Statuses.states(table, token.code()).stream()
                        .map(inState)
                        .toList()));
    }

    /** For an element that is the same in all. */
    static SearchParameter constant(String name, String system, String code) {
        return token(name, (token, site) -> token.fits(system, code) ? Fragment.TRUE : Criteria.NOTHING);
    }

    static SearchParameter name(String name, Criteria.NamePart part) {
        return new SearchParameter(
                name, "string", "", null, (value, scope) -> Criteria.name(part, Query.unescaped(value)));
    }

    static SearchParameter date(String name, TimeKey time) {
        return new SearchParameter(name, "date", "", time, (value, scope) -> {
            Span span = Span.searched(value, scope.caller().site().zone());
            return time.within(scope.listing(), span.from(), span.until());
        });
    }

    static SearchParameter reference(String name, String target, Condition condition) {
        return new SearchParameter(name, "reference", target, null, condition);
    }

    static SearchParameter plain(String name, String type, String target) {
        return new SearchParameter(name, type, target, null, null);
    }
}
