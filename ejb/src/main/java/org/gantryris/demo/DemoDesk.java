package org.gantryris.demo;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.LocalDate;
import java.util.List;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.desk.Referrers;
import org.gantryris.order.OrderEntry;
import org.gantryris.order.Priority;
import org.gantryris.order.Side;
import org.gantryris.patient.Registration;
import org.gantryris.site.Site;

/** The demo's work for the front desk: two patients of one name, one who is registered twice, and a visit to book. */
@ApplicationScoped
public class DemoDesk {
    private final Registration registration;
    private final OrderEntry entry;
    private final Referrers referrers;

    @Inject
    public DemoDesk(Registration registration, OrderEntry entry, Referrers referrers) {
        this.registration = registration;
        this.entry = entry;
        this.referrers = referrers;
    }

    void fill(Site site) {
        Details referral = new DemoPeople(site).referral(2);
        for (LocalDate born : List.of(LocalDate.of(1951, 6, 2), LocalDate.of(1987, 11, 23))) {
            entry.enter(
                    register("Hartley^Nora", born, "555-0" + born.getYear() % 100 + "7"),
                    "CTHEAD",
                    Priority.ROUTINE,
                    referral);
        }
        LocalDate born = LocalDate.of(1964, 4, 9);
        register("Lindgren^Katharina", born, "555-0142");
        entry.enterAll(
                register("Lindgren^Katarina", born, "555-0142"),
                List.of(new OrderEntry.Wanted("CTABD", null), new OrderEntry.Wanted("MRKNEE", Side.LEFT)),
                Priority.ROUTINE,
                referral);
        referrers.learnFromOrders();
    }

    private long register(String name, LocalDate born, String phone) {
        return registration.register(
                "",
                new Registration.Person(
                        name,
                        born,
                        "F",
                        Details.builder().text(Detail.PHONES, phone).build()));
    }
}
