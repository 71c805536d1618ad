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
        if (!event.matches("S1[2345]|S26")) {
            throw delivery.unsupportedEvent();
        }
        AppointmentMapping appointment = new AppointmentMapping(delivery.message(), delivery.site());
        try {
            switch (event) {
                case "S15" ->
                    appointments.cancel(delivery.referringPlacer(), appointment.request(), appointment.reason());
                case "S26" -> appointments.noShow(delivery.referringPlacer(), appointment.request());
                default -> delivery.warnings().addAll(appointments.book(delivery.placer(), appointment.request()));
            }
        } catch (Refusal refusal) {
            throw Hl7Error.of(refusal, appointment.placeOf(refusal));
        }
    }
}
