package org.gantryris.web.api;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.gantryris.common.Detail;
import org.gantryris.common.PersonNames;
import org.gantryris.common.Refusal;
import org.gantryris.correction.OrderMoves;
import org.gantryris.history.History;
import org.gantryris.inbox.Replay;
import org.gantryris.order.StepViews;
import org.gantryris.patient.Allergy;
import org.gantryris.patient.Duplicates;
import org.gantryris.patient.PatientView;
import org.gantryris.patient.PatientViews;
import org.gantryris.patient.Registration;
import org.jspecify.annotations.Nullable;

/** Finding, registering, correcting and merging patients. */
@Path("patients")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class PatientRoutes {
    @Inject
    private PatientViews patients;

    @Inject
    private Registration registration;

    @Inject
    private History history;

    @Inject
    private OrderMoves moves;

    @Inject
    private StepViews steps;

    @Inject
    private Replay replay;

    @Inject
    private Duplicates duplicates;

    public record PersonJson(
            @Nullable String patientId,
            @Nullable Long version,
            @Nullable String name,
            @Nullable LocalDate birthDate,
            @Nullable String sex,
            @Nullable Map<String, Object> details,
            @Nullable Boolean notDuplicate,
            @Nullable String reason) {
        Registration.Person person() {
            String[] writings = Parameters.required("name", name).split("=", 3);
            return new Registration.Person(
                    Arrays.stream(writings)
                            .map(writing -> PersonNames.of(writing.split("\\^", 5)))
                            .collect(Collectors.joining("=")),
                    birthDate,
                    sex,
                    DetailMembers.read(details, Detail.Owner.PATIENT));
        }
    }

    public record Merge(@Nullable Long retiredId) {}

    /** The retired patient's ID as the hospital writes it, or Gantry's own key. */
    public record Unmerge(
            @Nullable Object patientId, @Nullable String reason) {}

    /** What was ordered since the merge stays with the survivor, each with an exception. */
    public record Unmerged(PatientJson restored, PatientJson survivor, List<ProcedureJson> addedSince) {}

    public record NewAllergy(
            @Nullable String allergen,
            @Nullable String severity,
            @Nullable String reaction) {}

    @GET
    public List<PatientJson> searchPatients(@QueryParam("q") @Nullable String text, @BeanParam Paging paging) {
        return patients.search(Parameters.required("q", text), paging.page()).stream()
                .map(PatientJson::of)
                .toList();
    }

    @GET
    @Path("{id}")
    public PatientJson getPatient(@PathParam("id") long id) {
        return PatientJson.of(patients.get(id));
    }

    @GET
    @Path("{id}/history")
    public List<History.Entry> listHistory(
            @PathParam("id") long id, @QueryParam("procedure") @Nullable Long procedureId, @BeanParam Paging paging) {
        return history.ofPatient(patients.get(id).id(), procedureId, paging.page());
    }

    @POST
    public Response registerPatient(@Nullable PersonJson body) {
        PersonJson given = Parameters.body(body);
        Registration.Person person = given.person();
        List<PatientView> similar = Objects.equals(given.notDuplicate(), true)
                ? List.of()
                : patients.similar(person.name(), person.birthDate());
        if (!similar.isEmpty()) {
            throw new Refusal(
                    Refusal.Reason.DUPLICATE,
                    "notDuplicate",
                    "likely-duplicate",
                    "This may be the patient with the ID %s; if not, send notDuplicate: true",
                    similar.stream().map(other -> other.identifier().value()).collect(Collectors.joining(" or ")));
        }
        long id = registration.register(requireNonNullElse(given.patientId(), ""), person);
        return Response.created(URI.create("patients/" + id))
                .entity(getPatient(id))
                .build();
    }

    @PUT
    @Path("{id}")
    public PatientJson editPatient(@PathParam("id") long id, @Nullable PersonJson body) {
        PersonJson given = Parameters.body(body);
        registration.edit(
                id,
                Parameters.required("version", given.version()),
                given.person(),
                requireNonNullElse(given.reason(), ""));
        return getPatient(id);
    }

    @POST
    @Path("{id}/merges")
    public PatientJson mergePatient(@PathParam("id") long id, @Nullable Merge merge) {
        registration.merge(
                Parameters.required("retiredId", Parameters.body(merge).retiredId()), id);
        return getPatient(id);
    }

    @GET
    @Path("{id}/merges")
    public List<PatientJson> listRetiredPatients(@PathParam("id") long id) {
        return patients.retiredInto(patients.get(id).id()).stream()
                .map(PatientJson::of)
                .toList();
    }

    @POST
    @Path("{id}/unmerges")
    public Unmerged unmergePatient(@PathParam("id") long id, @Nullable Unmerge body) {
        Unmerge unmerge = Parameters.body(body);
        OrderMoves.Unmerged done = moves.unmerge(
                id,
                Parameters.required("patientId", unmerge.patientId()).toString(),
                requireNonNullElse(unmerge.reason(), ""));
        replay.resume();
        return new Unmerged(
                getPatient(done.patientId()),
                getPatient(id),
                done.addedSince().stream()
                        .map(steps::procedure)
                        .map(ProcedureJson::of)
                        .toList());
    }

    @POST
    @Path("{id}/allergies")
    public PatientJson recordAllergy(@PathParam("id") long id, @Nullable NewAllergy body) {
        NewAllergy allergy = Parameters.body(body);
        registration.recordAllergy(
                id,
                new Allergy(
                        Parameters.required("allergen", allergy.allergen()),
                        allergy.severity() == null
                                ? null
                                : Parameters.choice("severity", Allergy.Severity.class, allergy.severity()),
                        requireNonNullElse(allergy.reaction(), "")));
        return getPatient(id);
    }

    public record LikelyDuplicate(PatientJson newer, PatientJson older) {}

    @GET
    @Path("likely-duplicates")
    public List<LikelyDuplicate> listLikelyDuplicates(@BeanParam Paging paging) {
        return duplicates.likely(paging.page()).stream()
                .map(pair -> new LikelyDuplicate(PatientJson.of(pair.newer()), PatientJson.of(pair.older())))
                .toList();
    }

    @PUT
    @Path("{id}/distinct-from/{other}")
    @Consumes(MediaType.WILDCARD)
    public void markDistinct(@PathParam("id") long id, @PathParam("other") long other) {
        duplicates.markDistinct(id, other);
    }
}
