package org.gantryris.scenarios.desk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.DayOfWeek;
import java.time.LocalTime;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.gantryris.common.Refusal;
import org.gantryris.desk.AppointmentMails;
import org.gantryris.dicom.services.worklist.WorklistQueries;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.gantryris.scenarios.Messages;
import org.gantryris.schedule.Bookings;
import org.gantryris.schedule.Closures;
import org.gantryris.schedule.Displacements;
import org.gantryris.schedule.PatientCalls;
import org.gantryris.schedule.Slot;
import org.gantryris.schedule.Slots;
import org.gantryris.schedule.Times;
import org.gantryris.schedule.VisitSlots;
import org.gantryris.site.Checklist;
import org.gantryris.site.SetUp;
import org.gantryris.site.file.Section;
import org.gantryris.store.Fragment;
import org.junit.jupiter.api.Test;

class VisitsTest extends ExamScenario {
    private final Bookings bookings = bean(Bookings.class);
    private final Displacements displacements = bean(Displacements.class);

    VisitsTest() {
        setUp(
                Section.PROCEDURES,
                "{'code': 'DYED', 'booking': 'required', 'contrast': 'Iohexol', 'steps': [{'modality': 'CT', 'minutes': 20}]}");
        setUp(
                Section.PROCEDURES,
                "{'code': 'KNEE', 'booking': 'required', 'steps': [{'modality': 'MRI', 'minutes': 30}]}");
    }

    private Exam booked(String name, String priority, String time) {
        Exam exam = Exam.of(name).placeOn(this, 4, "KNEE", 5, priority);
        bookings.book(step(exam).id(), null, "MR1", local(time), null);
        return exam;
    }

    @Test
    void slotsStartInTheAskedPartOfTheWeek() {
        Times afternoons =
                new Times(Set.of(DayOfWeek.TUESDAY, DayOfWeek.THURSDAY), LocalTime.of(13, 0), LocalTime.of(14, 0));
        assertThat(bean(Slots.class).forProcedure("KNEE", false, NOW, afternoons, null, 5))
                .extracting(Slot::start)
                .containsExactlyElementsOf(Stream.of("04T13:00", "04T13:30", "06T13:00", "06T13:30", "11T13:00")
                        .map(time -> local("2031-03-" + time))
                        .toList());
    }

    @Test
    void aVisitHasContrastLastAndTimeBetweenRoomsAndIsBookedWholeOrNotAtAll() {
        Exam dyed = Exam.of("Visit^Vera").placeOn(this, 4, "DYED");
        Exam knee = dyed.another().placeOn(this, 4, "KNEE");
        VisitSlots.VisitSlot visit = bean(VisitSlots.class)
                .earliest(List.of(step(dyed).id(), step(knee).id()), local("2031-03-04T10:00"), Times.ANY, 1)
                .get(0);
        assertThat(visit.exams())
                .extracting(VisitSlots.Stop::stepId, stop -> stop.slot().start())
                .containsExactly(
                        tuple(step(knee).id(), local("2031-03-04T10:00")),
                        tuple(step(dyed).id(), local("2031-03-04T10:40")));
        bean(Closures.class).close("CT1", local("2031-03-04T10:30"), local("2031-03-04T11:00"), "Service");
        refused(
                Refusal.Reason.CONFLICT,
                () -> bookings.bookVisit(visit.exams().stream()
                        .map(stop -> new Bookings.Wish(
                                stop.stepId(),
                                null,
                                stop.slot().station(),
                                stop.slot().start()))
                        .toList()));
        assertThat(status(knee)).isEqualTo("ORDERED");
    }

    @Test
    void aStationGetsOnlyWhatItCanDo() {
        setUp(Section.STATIONS, "{'aeTitle': 'CT1', 'modality': 'CAT', 'procedures': ['dyed']}");
        Exam head = Exam.of("Head^Hanna").placeOn(this);
        assertThat(bean(Slots.class).forStep(step(head).id(), NOW, null, 10))
                .extracting(Slot::station)
                .containsOnly("CT2");
        assertThat(refused(
                        Refusal.Reason.CONFLICT, () -> bookings.book(step(head).id(), null, "CT1", NOW, null)))
                .contains("cannot do");
        assertThat(bean(WorklistQueries.class).tryFor(site().station("CT1").orElseThrow()))
                .isEmpty();
        setUp(Section.STATIONS, "{'aeTitle': 'CT2', 'modality': 'CT', 'procedures': 'DYED'}");
        assertThat(bean(WorklistQueries.class).tryFor(site().station("CT1").orElseThrow()))
                .as("rather on every list than on none")
                .hasSize(1);
        assertThat(Checklist.aboutProcedures(site())).anyMatch(warning -> warning.contains("CTHEAD"));
    }

    @Test
    void theMostUrgentGetsTheNearestSlotAndEachIsToBeRungOnce() {
        Exam routine = booked("Routine^Rolf", "R", "2031-03-04T13:30");
        Exam urgent = booked("Urgent^Ulla", "S", "2031-03-04T13:00");
        bean(Closures.class).close("MR1", local("2031-03-04T07:00"), local("2031-03-04T14:00"), "Quench");
        List<Displacements.Move> proposed = displacements.propose(displacements.steps());
        assertThat(displacements.move(proposed)).allMatch(move -> move.failure().isEmpty());
        displacements.move(proposed);
        assertThat(List.of(step(urgent).start(), step(routine).start()))
                .containsExactly(local("2031-03-04T14:00"), local("2031-03-04T14:30"));
        PatientCalls calls = bean(PatientCalls.class);
        assertThat(calls.list(ALL))
                .extracting(PatientCalls.Call::formerStart)
                .containsExactly(local("2031-03-04T13:00"), local("2031-03-04T13:30"));
        calls.record(calls.list(ALL).get(0).id(), true, "");
        bookings.cancel(key(routine), "Not needed");
        assertThat(calls.countOpen()).isZero();
    }

    @Test
    void shorterHoursDisplaceABookingAndAProposalThatIsOutdatedMovesNothing() {
        Exam late = booked("Late^Lena", "R", "2031-03-04T17:00");
        setUp(Section.STATIONS, "{'aeTitle': 'MR1', 'modality': 'MR', 'hours': {'mon-fri': '08:00-16:00'}}");
        assertThat(displacements.reasons()).containsOnlyKeys(step(late).id());
        List<Displacements.Move> proposed = displacements.propose(displacements.steps());
        assertThat(proposed.get(0).to().start()).isEqualTo(local("2031-03-04T15:30"));
        bookings.book(step(late).id(), null, "MR1", local("2031-03-06T09:00"), null);
        assertThat(displacements.move(proposed).get(0).failure()).contains("Somebody else");
    }

    @Test
    void aMailGoesOnceForAVisitAndNeverForACancelledExamOrADeadPatient() {
        bean(SetUp.class)
                .apply(
                        "site: {mail: {host: localhost, from: ris@hospital.example}, appointments: {confirmation: true, reminderHours: 24}}"
                                .getBytes(UTF_8));
        Exam kept = booked("Kept^Kim", "R", "2031-03-06T09:00");
        Exam second = kept.another().placeOn(this, 4, "DYED");
        bookings.book(step(second).id(), null, "CT1", local("2031-03-06T10:00"), null);
        bookings.cancel(key(booked("Off^Olga", "R", "2031-03-06T10:00")), "Not needed");
        Exam dead = booked("Gone^Gus", "R", "2031-03-06T11:00");
        sql.update("update patient set details = details || '{\"EMAIL\": \"a@patients.example\"}'");
        accepted(Messages.message("ADT^A08", Messages.segment("PID", 3, dead.patientId(), 5, dead.name(), 30, "Y")));
        assertThat(mailsAt("03T09:01")).isEmpty();
        assertThat(mailsAt("03T09:05")).containsExactly("confirmation");
        assertThat(mailsAt("04T12:00")).containsExactly("confirmation");
        assertThat(mailsAt("05T09:01")).containsExactly("confirmation", "reminder");
        assertThat(mailsAt("05T12:00")).containsExactly("confirmation", "reminder");
    }

    private List<String> mailsAt(String time) {
        clock.set(local("2031-03-" + time));
        bean(AppointmentMails.class).queueDue();
        return sql.list(
                Fragment.of("select label from outbox where protocol = 'Mail' order by id"), row -> row.text("label"));
    }
}
