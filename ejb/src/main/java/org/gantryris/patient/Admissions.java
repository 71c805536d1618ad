package org.gantryris.patient;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Locale;
import org.gantryris.common.Detail;
import org.gantryris.history.Event;
import org.gantryris.history.History;
import org.gantryris.store.Atomic;

/** Takes the hospital's word on patients and their stays. No event here cancels an order. */
@ApplicationScoped
@Atomic
public class Admissions {
    private final Patients patients;
    private final Visits visits;
    private final History history;

    @Inject
    public Admissions(Patients patients, Visits visits, History history) {
        this.patients = patients;
        this.visits = visits;
        this.history = history;
    }

    /** Adds or changes a person, with no visit. Returns the patient's key. */
    public long recordPerson(PatientFacts facts) {
        return patients.record(facts, Patients.Authority.REGISTRATION).id();
    }

    public void recordVisit(VisitEvent event, PatientFacts facts, VisitFacts visit) {
        Patient patient = patients.record(facts, Patients.Authority.REGISTRATION);
        visits.apply(patient, event, visit);
        if (event == VisitEvent.DISCHARGE) {
            patient.discharged();
        }
        if (event != VisitEvent.UPDATE) {
            String what = event.name().toLowerCase(Locale.ROOT).replace('_', ' ');
            history.record(
                    Event.VISIT_CHANGED,
                    patient.id(),
                    null,
                    (what + " " + visit.details().text(Detail.LOCATION)).strip(),
                    patient.takeChanges());
        }
    }
}
