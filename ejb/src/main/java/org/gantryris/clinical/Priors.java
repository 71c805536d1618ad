package org.gantryris.clinical;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.store.Fragment;

/** The exams that patients have had. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class Priors {
    private final StepViews views;

    @Inject
    public Priors(StepViews views) {
        this.views = views;
    }

    /** The first steps of the latest few of each patient, the newest first. */
    public List<StepView> of(List<Long> patientIds, int each) {
        return views.where(Fragment.of("""
        s.id = any(array(select latest.id from unnest(?::bigint[]) patient(id), lateral (
            select own.id from scheduled_step own join requested_procedure exam on exam.id = own.procedure_id
            where own.patient_id = patient.id and own.position = 0
                and (own.status in ('STARTED', 'COMPLETED') or exam.status in ('COMPLETED', 'REPORTED'))
            order by own.started_at desc nulls last, own.id desc limit ?) latest))
        order by s.started_at desc nulls last, s.id desc""", patientIds.toArray(Long[]::new), each));
    }
}
