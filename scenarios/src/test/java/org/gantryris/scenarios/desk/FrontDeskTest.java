package org.gantryris.scenarios.desk;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Refusal;
import org.gantryris.order.Priority;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.patient.PatientView;
import org.gantryris.patient.PatientViews;
import org.gantryris.patient.Registration;
import org.junit.jupiter.api.Test;

/** Registering, finding, correcting and merging patients. */
class FrontDeskTest extends DeskScenario {
    private static final LocalDate BORN = LocalDate.of(1961, 4, 3);

    private final PatientViews patients = bean(PatientViews.class);
    private final PatientView zoe = patients.get(registration.register("", person("Zoë", Details.NONE)));

    private static Registration.Person person(String given, Details details) {
        return new Registration.Person("Müller^" + given, BORN, "F", details);
    }

    private List<Long> search(String text) {
        return patients.search(text, ALL).stream().map(PatientView::id).toList();
    }

    @Test
    void findsAPatientHoweverTyped() {
        patient();
        for (String text : List.of(
                "Müller",
                "zoe MUEller",
                "Muller, Z",
                "Müller 3.4.1961",
                "4/3/61 Müller",
                "Müller 3 April 1961",
                zoe.identifier().value().toLowerCase(Locale.ROOT),
                order(zoe.id(), SCAN, Priority.LOW).get(0).procedure().accessionNumber())) {
            assertThat(search(text)).as(text).containsExactly(zoe.id());
        }
        assertThat(search("Müller 1961-04-04")).isEmpty();
        assertThat(search("'&|!:*(\\%")).isEmpty();
    }

    @Test
    void warnsOfADuplicateAndMergesIt() {
        assertThat(patients.similar("Müller^Zoë", BORN)).containsExactly(zoe);
        assertThat(refused(
                        Refusal.Reason.DUPLICATE,
                        () -> registration.register(zoe.identifier().value(), person("Zoë", Details.NONE))))
                .contains("is taken");
        PatientView twin = patients.get(registration.register(
                "",
                person(
                        "Zoë",
                        Details.builder()
                                .list(Detail.ALLERGIES, List.of("Latex"))
                                .build())));
        book(waiting(zoe.id(), SCAN), FIRST, "08:00");
        book(waiting(twin.id(), SCAN), SECOND, "08:00");

        registration.merge(twin.id(), zoe.id());

        assertThat(patients.get(zoe.id()).details().list(Detail.ALLERGIES)).containsExactly("Latex");
        assertThat(search("Müller")).containsExactly(zoe.id());
        assertThat(search(twin.identifier().value())).containsExactly(zoe.id());
        assertThat(patients.get(twin.id()).id()).isEqualTo(zoe.id());
        assertThat(ofPatient(zoe.identifier().value()))
                .extracting(step -> step.procedure().status())
                .containsExactly(ProcedureStatus.SCHEDULED, ProcedureStatus.SCHEDULED);
    }

    @Test
    void refusesAStaleEdit() {
        registration.edit(zoe.id(), zoe.version(), person("Zora", Details.NONE));

        assertThat(refused(
                        Refusal.Reason.CONFLICT,
                        () -> registration.edit(zoe.id(), zoe.version(), person("Zita", Details.NONE))))
                .contains("Somebody else");
        assertThat(patients.get(zoe.id()).name()).isEqualTo("Müller^Zora");
    }
}
