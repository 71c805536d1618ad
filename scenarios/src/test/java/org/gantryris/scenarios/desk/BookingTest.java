package org.gantryris.scenarios.desk;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.gantryris.access.Account;
import org.gantryris.access.Actor;
import org.gantryris.access.Role;
import org.gantryris.common.Change;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Refusal;
import org.gantryris.common.Uids;
import org.gantryris.correction.Reopenings;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.figures.Figure;
import org.gantryris.figures.Figures;
import org.gantryris.history.History;
import org.gantryris.order.Priority;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.StepActions;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.scenarios.Exam;
import org.gantryris.schedule.Bookings;
import org.gantryris.schedule.Closures;
import org.gantryris.schedule.Slot;
import org.gantryris.schedule.Slots;
import org.gantryris.schedule.Warnings;
import org.gantryris.site.file.Section;
import org.junit.jupiter.api.Test;

/** The scheduling rules. */
class BookingTest extends DeskScenario {
    private final Slots slots = bean(Slots.class);
    private final StepActions actions = bean(StepActions.class);

    /** Such as "NM1 08:00"; the day must be {@link #DAY}. */
    private static String place(String station, Instant start) {
        return station + " " + LocalDateTime.ofInstant(start, ZONE).toString().replace(DAY + "T", "");
    }

    private static List<String> places(List<Slot> found) {
        return found.stream().map(slot -> place(slot.station(), slot.start())).toList();
    }

    private List<String> free(int limit) {
        return places(slots.forProcedure(SCAN, false, at("00:00"), null, limit));
    }

    private List<String> booked(long procedure) {
        return views.procedure(procedure).stream()
                .map(step -> place(step.station(), step.start()))
                .toList();
    }

    private static String conflict(ThrowingCallable command) {
        return refused(Refusal.Reason.CONFLICT, command);
    }

    private Figure figure(Figure.Kind kind) {
        return bean(Figures.class).of(kind, DAY, DAY);
    }

    /** Of the figure's first column. */
    private static int sum(Figure figure) {
        return figure.lines().stream()
                .mapToInt(line -> line.values().get(0).intValueExact())
                .sum();
    }

    @Test
    void booksMovesAndCancels() {
        long patient = patient();
        StepView step = order(patient, SCAN, Priority.HIGH).get(0);
        long procedure = step.procedure().id();
        assertThat(step.procedure().status()).isEqualTo(ProcedureStatus.ORDERED);
        assertThat(free(3)).containsExactly("NM1 08:00", "NM2 08:00", "NM1 08:30");

        StepView booked = book(step.id(), FIRST, "08:00");
        assertThat(booked.end()).isEqualTo(at("08:30"));
        assertThat(book(step.id(), FIRST, "08:00")).as("a double click").isEqualTo(booked);
        assertThat(free(1)).containsExactly("NM2 08:00");

        StepView moved = book(step.id(), FIRST, "08:15");
        assertThat(moved.procedure().status()).isEqualTo(ProcedureStatus.SCHEDULED);
        assertThat(moved.procedure().studyUid()).matches("[0-9.]+");
        assertThat(moved.patient().identifier().value()).isNotEmpty();
        assertThat(booked(procedure)).containsExactly("NM1 08:15");

        assertThat(refused(Refusal.Reason.MISSING, () -> bookings.cancel(procedure, "")))
                .contains("reason");
        bookings.cancel(procedure, "Not needed");
        assertThat(views.step(step.id()).procedure().status()).isEqualTo(ProcedureStatus.CANCELLED);
        assertThat(free(1)).containsExactly("NM1 08:00");
        assertThat(conflict(() -> book(step.id(), FIRST, "09:00"))).contains("CANCELLED");
        assertThat(bean(History.class).ofPatient(patient, null, ALL).toString())
                .contains("BOOKED", "Not needed", "administrator");
    }

    @Test
    void refusesATakenOrClosedStationAndABusyPatient() {
        long patient = patient();
        book(waiting(patient, SCAN), FIRST, "09:00");
        long other = waiting();

        assertThat(conflict(() -> book(other, FIRST, "09:29"))).contains("is taken");
        assertThat(conflict(() -> book(other, FIRST, "15:31"))).contains("is closed");
        assertThat(conflict(() -> book(other, "CT1", "10:00"))).contains("is no NM");
        assertThat(conflict(() -> book(waiting(patient, SCAN), SECOND, "09:15")))
                .contains("patient has another booking");
        book(other, FIRST, "09:30");
    }

    @Test
    void booksAllStepsAndANoShowFreesThem() {
        book(waiting(), FIRST, "11:30");
        List<StepView> steps = order(patient(), BONE_SCAN, Priority.ROUTINE);
        long procedure = steps.get(0).procedure().id();

        assertThat(conflict(() -> book(steps.get(0).id(), FIRST, "13:00"))).contains("is closed");
        book(steps.get(0).id(), FIRST, "08:00");
        assertThat(booked(procedure)).containsExactly("NM1 08:00", "NM2 11:15");
        assertThat(conflict(() -> book(steps.get(1).id(), SECOND, "10:00"))).contains("cannot start before", "11:15");

        actions.noShow(steps.get(0).id(), null);
        assertThat(views.procedure(procedure))
                .extracting(StepView::status)
                .containsExactly(StepStatus.NO_SHOW, StepStatus.NO_SHOW);
        book(waiting(), SECOND, "11:15");
    }

    @Test
    void followsAVisitAndCountsIt() {
        long step = waiting();
        conflict(() -> actions.arrive(step, null));
        book(step, FIRST, "08:00");

        actions.arrive(step, null);
        assertThat(views.step(step).status()).isEqualTo(StepStatus.ARRIVED);
        for (StepStatus status : List.of(StepStatus.STARTED, StepStatus.COMPLETED)) {
            actions.perform(step, null, status, "");
            assertThat(views.step(step).status()).isEqualTo(status);
        }
        conflict(() -> actions.noShow(step, null));

        assertThat(figure(Figure.Kind.STATION_USE).csv()).contains("\"NM1\",6.3,0.5,8.0\r\n");
        assertThat(figure(Figure.Kind.WAITING_TIME).csv()).contains("\"NM1\",0,0,1\r\n");
        assertThat(sum(figure(Figure.Kind.VOLUME))).isOne();
    }

    @Test
    void countsANoShowOnTheDayItIsRecorded() {
        long step = book(waiting(), FIRST, "08:00").id();

        actions.noShow(step, null);

        LocalDate today = site().day(clock.instant());
        assertThat(sum(bean(Figures.class).of(Figure.Kind.NO_SHOWS, today, today)))
                .isOne();

        bean(Reopenings.class).reopen(step, null, "Wrong row");
        assertThat(bean(Figures.class).of(Figure.Kind.NO_SHOWS, today, today).lines())
                .isEmpty();

        actions.noShow(step, null);
        book(step, FIRST, "10:00");
        assertThat(sum(bean(Figures.class).of(Figure.Kind.NO_SHOWS, today, today, "nm")))
                .isOne();
    }

    @Test
    void oneOfManySchedulersGetsTheSlot() throws Exception {
        List<Long> steps = Stream.generate(this::waiting).limit(12).toList();
        for (String time : List.of("08:00", "10:00", "12:00")) {
            assertOneWins(steps.stream()
                    .map(step -> attempt(step, FIRST, time, "NM1 " + time))
                    .toList());
        }
    }

    @Test
    void oneOfTwoStationsGetsThePatient() throws Exception {
        long patient = patient();
        assertOneWins(Stream.of(FIRST, SECOND, FIRST, SECOND)
                .map(station -> attempt(waiting(patient, SCAN), station, "08:00", "NM2 08:00"))
                .toList());
    }

    /** Tells whether it got the slot. A loser must be offered others than the one that is gone. */
    private Callable<Boolean> attempt(long step, String station, String time, String gone) {
        return () -> as(user(Role.SCHEDULER), () -> {
            try {
                book(step, station, time);
                return true;
            } catch (Refusal refusal) {
                assertThat(refusal.subject()).as(refusal.getMessage()).isEqualTo(Bookings.SLOT);
                assertThat(places(slots.forStep(step, at(time), null, 5)))
                        .hasSize(5)
                        .doesNotContain(gone);
                return false;
            }
        });
    }

    private static void assertOneWins(List<Callable<Boolean>> attempts) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(attempts.size());
        try {
            List<Boolean> won = new ArrayList<>();
            for (Future<Boolean> attempt : threads.invokeAll(attempts)) {
                won.add(attempt.get());
            }
            assertThat(won).containsOnlyOnce(true);
        } finally {
            threads.shutdown();
        }
    }

    @Test
    void overbookingNeedsPermissionAndAReason() {
        long patient = patient();
        book(waiting(patient, SCAN), FIRST, "08:00");
        long step = waiting();
        long samePatient = waiting(patient, SCAN);
        Actor senior = Actor.user(new Account("senior", "", List.of(Role.SCHEDULER), true, true), "127.0.0.1");

        refused(Refusal.Reason.FORBIDDEN, () -> as(user(Role.READ_ONLY), () -> book(step, SECOND, "08:00")));
        assertThat(refused(Refusal.Reason.FORBIDDEN, () -> overbook(user(Role.SCHEDULER), step, "Emergency")))
                .contains("overbook");
        assertThat(refused(Refusal.Reason.MISSING, () -> overbook(senior, step, " ")))
                .contains("reason");
        assertThat(overbook(senior, step, "Emergency").overbooked()).isTrue();
        assertThat(conflict(() -> overbook(senior, samePatient, "Emergency"))).contains("patient");
    }

    private StepView overbook(Actor actor, long step, String reason) {
        return as(actor, () -> {
            bookings.book(step, null, FIRST, at("08:00"), reason);
            return views.step(step);
        });
    }

    @Test
    void aClosureListsItsBookingsWithAlternatives() {
        Closures closures = bean(Closures.class);
        StepView inside = book(waiting(), FIRST, "08:45");
        book(waiting(), FIRST, "12:00");
        book(waiting(), SECOND, "09:00");

        long closure = closures.close(FIRST, at("09:00"), at("12:00"), "Service");

        assertThat(closures.affected(closure)).extracting(StepView::id).containsExactly(inside.id());
        assertThat(places(slots.forStep(inside.id(), inside.start(), null, 3))).startsWith("NM2 09:30");
        long step = waiting();
        assertThat(conflict(() -> book(step, FIRST, "10:00"))).contains("Service");
        closures.reopen(closure);
        book(step, FIRST, "10:00");
    }

    @Test
    void aFreedSlotShowsTheOrdersThatFitMostUrgentFirst() {
        long leaving = book(waiting(), FIRST, "14:00").id();
        long busy = patient();
        book(waiting(busy, SCAN), SECOND, "14:00");
        long routine = waiting();
        long urgent = order(patient(), SCAN, Priority.STAT).get(0).id();
        waiting(busy, SCAN);
        waiting(patient(), BONE_SCAN);
        assertThat(slots.fitting(FIRST, at("14:00"), 50)).isEmpty();

        bookings.unbook(leaving, null, "Ill");

        assertThat(slots.fitting(FIRST, at("14:00"), 50))
                .extracting(StepView::id)
                .containsExactly(urgent, leaving, routine);
        assertThat(slots.waiting("NM", ALL)).hasSize(5);
    }

    @Test
    void findsAFittingOrderBehindManyThatDoNotFit() {
        long patient = patient();
        for (int i = 0; i < 51; i++) {
            order(patient, BONE_SCAN, Priority.HIGH);
        }
        long fits = waiting();

        assertThat(slots.fitting(FIRST, at("14:00"), 50))
                .extracting(StepView::id)
                .containsExactly(fits);
    }

    @Test
    void warnsOfPregnancyAllergyAndRepetition() {
        Warnings warnings = bean(Warnings.class);
        setUp(
                Section.PROCEDURES,
                "{'code':'CTC','booking':'required','contrast':'Iohexol','steps':[{'modality':'CT'}]}");
        long patient = patient(Details.builder()
                .text(Detail.PREGNANCY, "3")
                .list(Detail.ALLERGIES, List.of("Latex", "Iodine"))
                .build());
        // The stations here scan with isotopes, so an exam without radiation needs another modality.
        assertThat(warnings.of(waiting(patient, "MRKNEE")).value()).isEmpty();

        String earlier =
                order(patient, "CTC", Priority.ROUTINE).get(0).procedure().accessionNumber();

        assertThat(warnings.of(waiting(patient, "CTC")).value())
                .hasSize(4)
                .anyMatch(warning -> warning.contains("another allergy (Latex)"))
                .asString()
                .contains("is pregnant", "allergic to Iodine", earlier);
    }

    @Test
    void refusesAStaleEdit() {
        long step = waiting();
        long seen = views.step(step).version();
        bookings.book(step, seen, FIRST, at("08:00"), null);

        assertThat(conflict(() -> bookings.book(step, seen, FIRST, at("09:00"), null)))
                .contains("Somebody else");
        conflict(() -> actions.arrive(step, seen));
        assertThat(views.step(step).start()).isEqualTo(at("08:00"));

        long later = views.step(step).version();
        // The priority is the procedure's, so only its time of change gives the step a new version.
        clock.advance(Duration.ofMinutes(1));
        actions.describe(step, later, Change.to(Priority.STAT), Details.NONE);
        conflict(() -> actions.describe(step, later, Change.to(Priority.LOW), Details.NONE));
    }

    @Test
    void changedHoursHoldAtOnce() {
        setUp(
                Section.STATIONS,
                "{'aeTitle':'NM2','modality':'NM','hours':{'mon':'06:00-16:00'},"
                        + "'blocks':[{'hours':{'mon':'06:00-07:00'},'inpatients':true}]}");

        assertThat(free(1)).containsExactly("NM2 07:00");
        assertThat(places(slots.forProcedure(SCAN, true, at("00:00"), null, 1))).containsExactly("NM2 06:00");
        assertThat(conflict(() -> book(waiting(), SECOND, "06:00"))).contains("reserved for inpatients");
    }

    @Test
    void averagesTheDoseOfAProcedure() {
        StepView step = book(waiting(), FIRST, "08:00");
        Exam exam = new Exam(
                step.patient().identifier().value(),
                step.patient().name(),
                "",
                step.procedure().accessionNumber(),
                step.procedure().studyUid());
        for (String dose : List.of("10", "15")) {
            String uid = Uids.next();
            begin(uid, exam.begun(at("08:00")));
            amend(
                    uid,
                    Exam.ended(at("08:20"), "COMPLETED", 1)
                            .setString(Tag.IMAGE_AND_FLUOROSCOPY_AREA_DOSE_PRODUCT, dose));
        }

        assertThat(figure(Figure.Kind.DOSE).csv()).contains("\"SCAN\",12.5,,,2\r\n");
    }
}
