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
    private final Visits visits;
    private final History history;
    private final PatientIntake patients;

    @Inject
    public Admissions(Visits visits, History history, PatientIntake patients) {
        this.visits = visits;
        this.history = history;
        this.patients = patients;
    }

    /** Adds or changes a person, with no visit. Returns the patient's key. */
    public long recordPerson(PatientFacts facts) {
        return patients.record(facts, PatientIntake.Authority.REGISTRATION).id();
    }

    public void recordVisit(VisitEvent reported, PatientFacts facts, VisitFacts visit) {
        Patient patient = patients.record(facts, PatientIntake.Authority.REGISTRATION);
        VisitEvent event = visits.apply(patient, reported, visit);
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
