package org.gantryris.hl7.intake;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import org.gantryris.common.Refusal;
import org.gantryris.hl7.mapping.AppointmentMapping;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.schedule.HospitalAppointments;

/** SIU, from a hospital that schedules elsewhere. */
@ApplicationScoped
public class AppointmentMessages {
    @Inject
    private HospitalAppointments appointments;

    void apply(Delivery delivery) {
        String event = delivery.message().event();
        if (!event.matches("S1[2-7]|S26")) {
            throw delivery.unsupportedEvent();
        }
        AppointmentMapping appointment = new AppointmentMapping(delivery.message(), delivery.site());
        try {
            // Many schedulers send every change as S14, and tell by SCH-25 what it is.
            String status = appointment.status();
            if (event.equals("S26") || status.equals("NOSHOW")) {
                appointments.noShow(delivery.referringPlacer(), appointment.request());
            } else if (event.matches("S1[567]") || status.equals("CANCELLED")) {
                appointments.cancel(delivery.referringPlacer(), appointment.request(), appointment.reason());
            } else {
                appointments.book(delivery.placer(), appointment.request());
            }
        } catch (Refusal refusal) {
            throw Hl7Error.of(refusal, appointment.placeOf(refusal));
        }
    }
}
