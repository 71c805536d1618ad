package org.gantryris.web.api;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import org.gantryris.common.Page;
import org.gantryris.patient.Visit;
import org.gantryris.schedule.Slot;
import org.gantryris.schedule.Slots;
import org.jspecify.annotations.Nullable;

/** Free slots, and the orders that wait for one. */
@Path("/")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class SlotRoutes {
    @Inject
    private Slots slots;

    @GET
    @Path("slots")
    public List<Slot> listSlots(
            @QueryParam("procedure") @Nullable String code,
            @QueryParam("step") @Nullable Long stepId,
            @QueryParam("from") @Nullable Instant from,
            @QueryParam("station") @Nullable String station,
            @QueryParam("patientClass") @Nullable String patientClass,
            @QueryParam("limit") @DefaultValue("20") int limit,
            @BeanParam TimesParameters week) {
        Instant start = requireNonNullElse(from, Instant.now());
        int most = Page.first(limit).limit();
        return stepId != null
                ? slots.forStep(stepId, start, week.times(), station, most)
                : slots.forProcedure(
                        Parameters.required("procedure", code),
                        Visit.INPATIENT.equals(patientClass),
                        start,
                        week.times(),
                        station,
                        most);
    }

    /** With a station and a start, only those that fit there. */
    @GET
    @Path("waiting-steps")
    public List<StepJson> listWaitingSteps(
            @QueryParam("modality") @Nullable String modality,
            @QueryParam("station") @Nullable String station,
            @QueryParam("start") @Nullable Instant start,
            @BeanParam Paging paging) {
        Page page = paging.page();
        if (station == null && start == null) {
            return slots.waiting(modality, page).stream().map(StepJson::of).toList();
        }
        int upTo = Math.min(page.offset(), Page.MAX_LIMIT) + page.limit();
        return slots
                .fitting(Parameters.required("station", station), Parameters.required("start", start), upTo)
                .stream()
                .skip(page.offset())
                .map(StepJson::of)
                .toList();
    }

    @GET
    @Path("missed-steps")
    public List<StepJson> listMissedSteps(@QueryParam("modality") @Nullable String modality, @BeanParam Paging paging) {
        return slots.missed(modality, paging.page()).stream().map(StepJson::of).toList();
    }
}
