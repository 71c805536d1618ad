package org.gantryris.web.pages;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.List;
import org.gantryris.history.History;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.PatientView;
import org.gantryris.patient.PatientViews;
import org.gantryris.web.faces.Address;

/** One patient, with their exams and history. */
@Named
@RequestScoped
public class PatientPage {
    @Inject
    private Address address;

    @Inject
    private PatientViews patients;

    @Inject
    private StepViews steps;

    @Inject
    private History history;

    private PatientView patient;
    private List<List<StepView>> exams;
    private List<History.Entry> events;
    private List<PatientView> retired;

    @PostConstruct
    void load() {
        patient = patients.get(address.number("id"));
        retired = patients.retiredInto(patient.id());
        exams = steps.ofPatient(patient.id(), address.page());
        events = history.ofPatient(patient.id(), null, address.page());
    }

    public PatientView getPatient() {
        return patient;
    }

    public List<List<StepView>> getExams() {
        return exams;
    }

    public List<History.Entry> getEvents() {
        return events;
    }

    public List<PatientView> getRetired() {
        return retired;
    }
}
