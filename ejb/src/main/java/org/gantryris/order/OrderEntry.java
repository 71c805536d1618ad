package org.gantryris.order;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Change;
import org.gantryris.common.Details;
import org.gantryris.common.Refusal;
import org.gantryris.patient.PatientFacts;
import org.gantryris.patient.Patients;
import org.gantryris.patient.VisitFacts;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Atomic;
import org.jspecify.annotations.Nullable;

/** Orders that are entered here, without a HIS. */
@ApplicationScoped
@Atomic
@Needs(Permission.REGISTER)
public class OrderEntry {
    private final SiteStore sites;
    private final Patients patients;
    private final OrderIntake intake;

    @Inject
    public OrderEntry(SiteStore sites, Patients patients, OrderIntake intake) {
        this.sites = sites;
        this.patients = patients;
        this.intake = intake;
    }

    /** Returns the procedure's key. The details may be about its visit, order, procedure or steps. */
    public long enter(long patientId, String code, Priority priority, Details details) {
        return enter(patientId, code, null, priority, details);
    }

    public long enter(long patientId, String code, @Nullable Side side, Priority priority, Details details) {
        Site site = sites.current();
        Placer placer = new Placer(
                site,
                PatientFacts.onlyId(patients.lock(patientId).identifier()),
                new VisitFacts(null, Change.keep(), null, details));
        ProcedureRequest request = ProcedureRequest.of(
                catalogued(site, code).asCode(),
                Change.to(side),
                Change.to(priority),
                details,
                new StepRequest("", "", List.of(), null, null, details));
        return intake.place(placer, new OrderRequest(OrderNumbers.NONE, null, details, List.of(request)))
                .procedures()
                .get(0)
                .id();
    }

    public static CatalogueProcedure catalogued(Site site, String code) {
        return site.procedure(code)
                .orElseThrow(() -> new Refusal(
                        Refusal.Reason.INVALID,
                        "code",
                        "not-in-catalogue",
                        code.isEmpty() ? "Choose a procedure" : "The catalogue has no procedure %s",
                        code));
    }
}
