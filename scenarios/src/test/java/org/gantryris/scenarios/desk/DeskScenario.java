package org.gantryris.scenarios.desk;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.gantryris.common.Details;
import org.gantryris.order.OrderEntry;
import org.gantryris.order.Priority;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.Registration;
import org.gantryris.scenarios.ExamScenario;
import org.gantryris.schedule.Bookings;
import org.gantryris.site.file.Section;

/** Two stations, open 08:00-16:00 on weekdays, and two procedures that must be booked on them. */
abstract class DeskScenario extends ExamScenario {
    static final String FIRST = "NM1";
    static final String SECOND = "NM2";

    /** 30 minutes. */
    static final String SCAN = "SCAN";

    /** 15 minutes, three hours' gap, 45 minutes. */
    static final String BONE_SCAN = "BONES";

    /** A Monday. */
    static final LocalDate DAY = LocalDate.of(2042, 1, 6);

    final Registration registration = bean(Registration.class);
    final Bookings bookings = bean(Bookings.class);
    final StepViews views = bean(StepViews.class);

    DeskScenario() {
        for (String station : List.of(FIRST, SECOND)) {
            setUp(
                    Section.STATIONS,
                    "{'aeTitle':'%s','modality':'NM','hours':{'mon-fri':'08:00-16:00'}}".formatted(station));
        }
        setUp(Section.PROCEDURES, "{'code':'SCAN','booking':'required','steps':[{'modality':'NM','minutes':30}]}");
        setUp(
                Section.PROCEDURES,
                "{'code':'BONES','booking':'required','steps':[{'modality':'NM','minutes':15},"
                        + "{'modality':'NM','minutes':45,'gapMinutes':180}]}");
    }

    static Instant at(String time) {
        return local(DAY + "T" + time);
    }

    long patient() {
        return patient(Details.NONE);
    }

    long patient(Details details) {
        return registration.register("", new Registration.Person("Slot^Sam", null, null, details));
    }

    /** Returns the new order's steps. */
    List<StepView> order(long patient, String code, Priority priority) {
        return views.procedure(bean(OrderEntry.class).enter(patient, code, priority, Details.NONE));
    }

    /** The key of a new order's first step. */
    long waiting(long patient, String code) {
        return order(patient, code, Priority.ROUTINE).get(0).id();
    }

    long waiting() {
        return waiting(patient(), SCAN);
    }

    StepView book(long step, String station, String time) {
        bookings.book(step, null, station, at(time), null);
        return views.step(step);
    }
}
