package org.gantryris.correction;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import org.gantryris.access.Actor;
import org.gantryris.access.CurrentUser;
import org.gantryris.archive.Notices;
import org.gantryris.dose.DoseLinks;
import org.gantryris.order.AwaitingOrders;
import org.gantryris.performed.PerformedSteps;
import org.gantryris.site.Site;
import org.jspecify.annotations.Nullable;

/** Gives an order that came late the exam that was done without it. Each is a transaction of its own, so that the order's sender hears of it. */
@ApplicationScoped
public class EarlyExams {
    private final AwaitingOrders awaiting;
    private final PerformedSteps performed;
    private final Notices notices;
    private final CurrentUser user;
    private final DoseLinks doses;

    @Inject
    public EarlyExams(
            AwaitingOrders awaiting, PerformedSteps performed, Notices notices, CurrentUser user, DoseLinks doses) {
        this.awaiting = awaiting;
        this.performed = performed;
        this.notices = notices;
        this.user = user;
        this.doses = doses;
    }

    /** The keys are the numbers and patient IDs of orders that have just come; null stands for all. */
    public void findOrders(@Nullable List<String> keys, Site site) {
        try (CurrentUser.Turn turn = user.begin(Actor.SYSTEM)) {
            for (AwaitingOrders.Early early : awaiting.ready(keys)) {
                Optional.ofNullable(early.performedId()).ifPresent(id -> performed.findOrder(id, site));
                Optional.ofNullable(early.noticeId()).ifPresent(id -> notices.findOrder(id, site));
                Optional.ofNullable(early.doseId()).ifPresent(doses::findOrder);
            }
        }
    }
}
