package org.gantryris.web.pages;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gantryris.archive.ImageViews;
import org.gantryris.dose.DoseReport;
import org.gantryris.dose.DoseViews;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.inbox.Replay;
import org.gantryris.order.StepViews;
import org.gantryris.patient.PatientView;
import org.gantryris.patient.PatientViews;
import org.gantryris.performed.Performance;
import org.gantryris.performed.PerformedSummaries;
import org.gantryris.web.faces.Comparison;

/** Puts whom a device, archive or sender named beside the patient's record. */
@ApplicationScoped
public class CaseIdentities {
    @Inject
    private PatientViews patients;

    @Inject
    private StepViews steps;

    @Inject
    private PerformedSummaries performed;

    @Inject
    private ImageViews images;

    @Inject
    private Replay replay;

    @Inject
    private DoseViews doses;

    /** Empty unless the exception is about two people who differ, or about two records. */
    Optional<Comparison> of(ExceptionCase open) {
        if (open.kind().subject() == ExceptionCase.Subject.PATIENT) {
            List<PatientView> both =
                    open.patients().stream().map(patients::get).distinct().toList();
            return both.size() < 2
                    ? Optional.empty()
                    : Optional.of(Comparison.of(
                            Comparison.Person.of("One record", both.get(0)),
                            Comparison.Person.of("The other", both.get(1))));
        }
        return named(open)
                .flatMap(named -> onRecord(open)
                        .map(patient -> Comparison.of(named, Comparison.Person.of("Gantry has", patient)))
                        .filter(Comparison::differs)
                        .findFirst());
    }

    private Stream<PatientView> onRecord(ExceptionCase open) {
        return Stream.concat(
                open.procedures().stream().map(id -> steps.procedure(id).get(0).patient()),
                open.patients().stream().map(patients::get));
    }

    private Optional<Comparison.Person> named(ExceptionCase open) {
        long id = open.subjectId();
        return switch (open.kind()) {
            case PATIENT_MISMATCH, CONFLICTING_IDENTIFIERS, UNSCHEDULED, WRONG_ENTRY, UNLINKED ->
                Optional.of(byDevice(id));
            case STUDY_OF_ANOTHER_PATIENT ->
                Optional.of(images.study(id))
                        .map(study -> new Comparison.Person(
                                "The archive has",
                                study.patientName(),
                                study.patientId(),
                                study.birthDate(),
                                study.sex()));
            case HELD_ORDER, HELD_PATIENT, UNMATCHED_REPORT ->
                replay.personIn(id)
                        .map(sent -> new Comparison.Person(
                                "The message says", sent.name(), sent.patientId(), sent.birthDate(), sent.sex()));
            case DOSE_OF_ANOTHER_PATIENT -> Optional.of(byDoseReport(doses.report(id)));
            default -> Optional.empty();
        };
    }

    public Comparison.Person byDevice(long performedId) {
        return byDevice(performed.patientNamed(performedId).value());
    }

    private static Comparison.Person byDevice(Performance.NamedPatient named) {
        return new Comparison.Person(
                "The device named", named.name(), named.id().value(), named.birthDate(), named.sex());
    }

    public Comparison.Person byDoseReport(DoseReport report) {
        return byDevice(report.reading().patient());
    }
}
