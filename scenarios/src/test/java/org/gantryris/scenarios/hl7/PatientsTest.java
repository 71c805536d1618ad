package org.gantryris.scenarios.hl7;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.scenarios.Messages.message;
import static org.gantryris.scenarios.Messages.pid;
import static org.gantryris.scenarios.Messages.segment;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Detail;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.inbox.MessageLog;
import org.gantryris.inbox.Outcome;
import org.gantryris.inbox.Replay;
import org.gantryris.order.StepViews;
import org.gantryris.patient.PatientView;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** ADT, and who a patient is. */
class PatientsTest extends ExamScenario {
    private final Exam exam = Exam.of("Known^Kay").placeOn(this);

    private PatientView patientOf(Exam some) {
        return step(some).patient();
    }

    private static String merge(String event, Exam survivor, String priorId) {
        return message("ADT^" + event, survivor.pid(), "MRG|" + priorId);
    }

    @Test
    void eachVisitEventShowsOnTheWorklistAtOnce() {
        Exam stay = exam.another();
        accepted(stay.order("NW").replace("\rORC", "\r" + segment("PV1", 19, "V1") + "\rORC"));
        List<String> seen = new ArrayList<>();
        for (String event : List.of(
                "A05", "A38", "A04", "A11", "A01 W1", "A02 W2", "A12", "A07", "A06", "A09 XR", "A10 W3", "A08", "A03",
                "A13")) {
            accepted(message(
                    "ADT^" + event.substring(0, 3),
                    stay.pid(),
                    segment("PV1", 3, event.substring(3).strip(), 19, "V1")));
            DataSet answer = device("CT1")
                    .worklist(
                            "AccessionNumber=" + stay.accession(),
                            "VisitStatusID",
                            "RouteOfAdmissions",
                            "CurrentPatientLocation")
                    .only();
            seen.add(Stream.of(Tag.VISIT_STATUS_ID, Tag.ROUTE_OF_ADMISSIONS, Tag.CURRENT_PATIENT_LOCATION)
                    .map(tag -> answer.getString(tag, "-"))
                    .collect(Collectors.joining(" ")));
        }
        assertThat(seen)
                .containsExactly(
                        "SCHEDULED - -",
                        "CREATED - -",
                        "ADMITTED O -",
                        "CREATED O -",
                        "ADMITTED I W1",
                        "ADMITTED I W2",
                        "ADMITTED I W1",
                        "ADMITTED O W1",
                        "ADMITTED I W1",
                        "ADMITTED I XR",
                        "ADMITTED I W3",
                        "ADMITTED I W3",
                        "DISCHARGED I W3",
                        "ADMITTED I W3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"A08", "A28", "A31"})
    void anEmptyFieldKeepsAValueAndTwoQuotesClearIt(String event) {
        accepted(message("ADT^" + event, segment("PID", 3, exam.patientId(), 5, "Renamed^Kay", 8, "\"\"")));
        assertThat(patientOf(exam))
                .extracting(PatientView::name, PatientView::birthDate, PatientView::sex)
                .containsExactly("Renamed^Kay", LocalDate.of(1970, 3, 12), null);
    }

    @Test
    void theSameIdOfAnotherIssuerIsAnotherPatient() {
        accepted(message("ADT^A08", pid(exam.patientId() + "^^^CLINIC", "Stranger^Sam", "19990101")));
        assertThat(patientOf(exam).name()).isEqualTo("Known^Kay");
        accepted(message("ADT^A08", pid("X9^^^CLINIC~" + exam.patientId() + "^^^HOSP", "Same^Kay", "")));
        assertThat(patientOf(exam).name()).isEqualTo("Same^Kay");
    }

    @Test
    void aMergeMovesEverythingAndARetiredIdLeadsToTheSurvivor() {
        Exam middle = Exam.of("Middle^Kay").placeOn(this);
        Exam last = Exam.of("Last^Kay").placeOn(this);
        accepted(message("ADT^A08", exam.pid(), "AL1|1||^Iodine"));
        accepted(merge("A40", middle, exam.patientId()));
        accepted(merge("A40", last, middle.patientId()));
        assertThat(send(merge("A40", exam, last.patientId()))).contains("MSA|AE|", "MRG-1", "cycle");
        Exam late = exam.another().placeOn(this);
        assertThat(Stream.of(exam, middle, late).map(this::patientOf)).containsOnly(patientOf(last));
        PatientView survivor = patientOf(last);
        assertThat(List.of(
                        survivor.name(),
                        survivor.identifier().value(),
                        survivor.details().list(Detail.ALLERGIES)))
                .containsExactly("Last^Kay", last.patientId(), List.of("Iodine"));
        device("CT1").create(Uids.next(), begun(exam)).succeeded();
        assertThat(status(exam)).as("a scanner that still has the retired ID").isEqualTo("STARTED");
    }

    @Test
    void anIdChangesUnlessTheNewOneIsTaken() {
        Exam other = Exam.of("Other^Otto").placeOn(this);
        assertThat(send(merge("A47", other, exam.patientId()))).contains("MSA|AE|", "is taken");
        Exam renamed = Exam.of(exam.name());
        accepted(merge("A47", renamed, exam.patientId()));
        assertThat(patientOf(exam).identifier().value()).isEqualTo(renamed.patientId());
    }

    @ParameterizedTest
    @CsvSource({"RECORD, Known^Kay", "MESSAGE, Else^Eric"})
    void anOrderForSomebodyElseIsHeldUntilAUserDecides(Replay.Trusted trusted, String name) {
        Exam doubtful = exam.another();
        String order = doubtful.order("NW").replace(doubtful.pid(), pid(exam.patientId(), "Else^Eric", "19550505"));

        assertThat(send(order)).contains("MSA|AE|", "Held as an exception");
        assertThat(patientOf(exam).name()).isEqualTo("Known^Kay");
        assertThat(bean(StepViews.class).procedures(new StepViews.Filter(doubtful.accession(), null, null, null), ALL))
                .isEmpty();
        MessageLog.Entry held = logged(order);
        assertThat(held.outcome()).isEqualTo(Outcome.Kind.HELD);
        assertThat(held.patientId()).isEqualTo(exam.patientId());
        assertThat(exceptions(ExceptionCase.Kind.HELD_ORDER, held.id())).hasSize(1);

        bean(Replay.class).applyAgain(held.id(), trusted);

        assertThat(patientOf(doubtful).name()).isEqualTo(name);
        assertThat(exceptions(ExceptionCase.Kind.HELD_ORDER, held.id())).isEmpty();
    }
}
