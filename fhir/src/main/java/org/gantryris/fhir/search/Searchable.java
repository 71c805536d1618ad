package org.gantryris.fhir.search;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.fhir.resources.Service;
import org.gantryris.fhir.resources.Statuses;
import org.gantryris.fhir.rest.FhirError;
import org.gantryris.fhir.rest.Query;
import org.gantryris.fhir.rest.Systems;
import org.gantryris.order.Priority;
import org.gantryris.order.StepState;
import org.gantryris.search.Criteria;
import org.gantryris.search.Listing;
import org.gantryris.search.TimeKey;
import org.gantryris.store.Fragment;
import org.jspecify.annotations.Nullable;

/**
 * A type of resource with its search parameters. Searching, includes and the CapabilityStatement all read this table.
 *
 * @param listing null for a type that is made from the set-up
 * @param exists which of the listing's records have such a resource
 */
public record Searchable(String type, @Nullable Listing listing, Fragment exists, List<SearchParameter> parameters) {
    private static final SearchParameter PATIENT =
            SearchParameter.reference("patient", "Patient", Searchable::ofPatient);
    private static final SearchParameter SUBJECT =
            SearchParameter.reference("subject", "Patient", Searchable::ofPatient);
    private static final SearchParameter NUMBER =
            SearchParameter.token("identifier", (token, site) -> examNumber(token));
    private static final SearchParameter PRIORITY =
            SearchParameter.coded("priority", Statuses.PRIORITIES, state -> Criteria.priority(Priority.valueOf(state)));

    public static final List<Searchable> ALL = List.of(
            stored(
                    "Patient",
                    Listing.PATIENTS,
                    Fragment.TRUE,
                    SearchParameter.token(
                            "identifier",
                            (token, site) -> Criteria.patientId(
                                    token.code(),
                                    token.system() == null ? null : Systems.patientIssuer(token.system(), site))),
                    SearchParameter.name("name", Criteria.NamePart.ANY),
                    SearchParameter.name("family", Criteria.NamePart.FAMILY),
                    SearchParameter.name("given", Criteria.NamePart.GIVEN),
                    SearchParameter.date("birthdate", TimeKey.BORN),
                    SearchParameter.token("gender", (token, site) -> gender(token))),
            stored(
                    "ServiceRequest",
                    Listing.EXAMS,
                    Fragment.TRUE,
                    NUMBER,
                    PATIENT,
                    SUBJECT,
                    PRIORITY,
                    code("code"),
                    SearchParameter.coded("status", Statuses.OF_REQUEST, Criteria::examState),
                    SearchParameter.constant("category", Systems.SNOMED, Systems.IMAGING),
                    SearchParameter.constant("intent", "http://hl7.org/fhir/request-intent", "order"),
                    SearchParameter.date("authored", TimeKey.ORDERED),
                    SearchParameter.date("occurrence", TimeKey.REQUESTED)),
            stored(
                    "Task",
                    Listing.EXAMS,
                    Fragment.TRUE,
                    NUMBER,
                    PATIENT,
                    SUBJECT,
                    PRIORITY,
                    request("focus"),
                    request("based-on"),
                    SearchParameter.coded("status", Statuses.OF_TASK, Criteria::examState),
                    SearchParameter.date("modified", TimeKey.CHANGED)),
            stored(
                    "Appointment",
                    Listing.STEPS,
                    Criteria.HAS_BEEN_PLANNED,
                    NUMBER,
                    PATIENT,
                    request("based-on"),
                    code("service-type"),
                    SearchParameter.date("date", TimeKey.PLANNED),
                    SearchParameter.coded(
                            "status", Statuses.OF_APPOINTMENT, state -> Criteria.stepState(StepState.valueOf(state))),
                    SearchParameter.reference("location", "Location", Searchable::atStation),
                    SearchParameter.reference(
                            "actor",
                            "Patient Location",
                            (value, scope) ->
                                    value.contains("Location/") ? atStation(value, scope) : ofPatient(value, scope))),
            stored(
                    "ImagingStudy",
                    Listing.EXAMS,
                    Criteria.HAS_STUDY,
                    NUMBER,
                    PATIENT,
                    SUBJECT,
                    request("basedon"),
                    SearchParameter.date("started", TimeKey.STARTED),
                    SearchParameter.token(
                            "modality", (token, site) -> Criteria.modality(String.valueOf(token.code())))),
            stored(
                    "DiagnosticReport",
                    Listing.EXAMS,
                    Criteria.HAS_REPORT,
                    NUMBER,
                    PATIENT,
                    SUBJECT,
                    request("based-on"),
                    code("code"),
                    SearchParameter.coded(
                            "status",
                            Statuses.OF_REPORT,
                            state -> Criteria.reportState(Criteria.ReportState.valueOf(state))),
                    SearchParameter.constant("category", Systems.SECTIONS, "RAD"),
                    SearchParameter.date("date", TimeKey.STARTED),
                    SearchParameter.date("issued", TimeKey.ISSUED)),
            derived("Location", SearchParameter.plain("identifier", "token", "")),
            derived(
                    "Schedule",
                    SearchParameter.plain("actor", "reference", "Location"),
                    SearchParameter.plain("service-type", "token", ""),
                    SearchParameter.plain("active", "token", "")),
            derived(
                    "Slot",
                    SearchParameter.plain("schedule", "reference", "Schedule"),
                    SearchParameter.plain("service-type", "token", ""),
                    SearchParameter.plain("start", "date", ""),
                    SearchParameter.plain("status", "token", "")));

    public static Searchable of(String type) {
        return ALL.stream()
                .filter(each -> each.type().equals(type))
                .findFirst()
                .orElseThrow(() -> FhirError.notFound("resource type " + type + " here"));
    }

    /** An unknown one is refused, since a filter that is ignored gives other patients. */
    public SearchParameter parameter(String name) {
        return parameters.stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new FhirError(
                        400,
                        "%s has no search parameter \"%s\" here; it has %s"
                                .formatted(
                                        type,
                                        name,
                                        parameters.stream()
                                                .map(SearchParameter::name)
                                                .collect(Collectors.joining(", ")))));
    }

    private static Searchable stored(String type, Listing listing, Fragment exists, SearchParameter... own) {
        SearchParameter id = new SearchParameter(
                "_id",
                "token",
                "",
                null,
                (value, scope) -> Criteria.keyIn(
                        listing, scope.keys().apply(type, value).stream().toList()));
        return new Searchable(
                type,
                listing,
                exists,
                Stream.concat(Stream.of(id, SearchParameter.date("_lastUpdated", TimeKey.CHANGED)), Stream.of(own))
                        .toList());
    }

    private static Searchable derived(String type, SearchParameter... own) {
        return new Searchable(
                type,
                null,
                Fragment.TRUE,
                Stream.concat(Stream.of(SearchParameter.plain("_id", "token", "")), Stream.of(own))
                        .toList());
    }

    private static Fragment ofPatient(String value, SearchParameter.Scope scope) {
        return scope.keys().apply("Patient", value).map(Criteria::ofPatient).orElse(Criteria.NOTHING);
    }

    private static Fragment atStation(String value, SearchParameter.Scope scope) {
        return scope.caller()
                .idIn(value, "Location")
                .flatMap(id -> Service.station(scope.caller().site(), id))
                .map(station -> Criteria.station(station.aeTitle()))
                .orElse(Criteria.NOTHING);
    }

    private static SearchParameter request(String name) {
        return SearchParameter.reference(
                name,
                "ServiceRequest",
                (value, scope) -> Criteria.keyIn(
                        Listing.EXAMS,
                        scope.keys().apply("ServiceRequest", value).stream().toList()));
    }

    private static SearchParameter code(String name) {
        return SearchParameter.token(
                name,
                (token, site) ->
                        Criteria.code(token.code(), token.system() == null ? null : Systems.schemes(token.system())));
    }

    private static Fragment gender(Query.Token token) {
        return "unknown".equals(token.code())
                ? Criteria.sex(null)
                : Fragment.anyOf(Statuses.states(Statuses.GENDERS, token.code()).stream()
                        .map(Criteria::sex)
                        .toList());
    }

    private static Fragment examNumber(Query.Token token) {
        String value = token.code();
        if (value == null) {
            throw new FhirError(400, "An exam's identifier is searched with its value, not by its system alone");
        }
        String issuer = token.system() == null ? null : Systems.issuer(token.system());
        return Criteria.examNamed(
                value.startsWith(Systems.OID) && token.fits(Systems.DICOM_UID, value)
                        ? List.of(Criteria.studyUid(value.substring(Systems.OID.length())))
                        : List.of(
                                Criteria.accessionNumber(value, issuer),
                                Criteria.placerNumber(value, issuer),
                                Criteria.fillerNumber(value, issuer)));
    }
}
