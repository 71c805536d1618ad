package org.gantryris.ear;

import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Set;
import org.gantryris.access.Account;
import org.gantryris.access.Actor;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Role;
import org.gantryris.common.Details;
import org.gantryris.common.Page;
import org.gantryris.order.OrderEntry;
import org.gantryris.order.Priority;
import org.gantryris.patient.PatientViews;
import org.gantryris.patient.Registration;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.worklist.Field;
import org.gantryris.worklist.Worklist;

/** A scheduler's work, through the application's own beans. */
@Dependent
public class FrontDesk {
    @Inject
    CurrentUser user;

    @Inject
    Registration registration;

    @Inject
    OrderEntry orders;

    @Inject
    PatientViews patients;

    @Inject
    Worklist worklist;

    @Inject
    SiteStore sites;

    /** Makes the scheduler this thread's actor. */
    CurrentUser.Turn open() {
        return user.begin(Actor.user(new Account("desk", "", List.of(Role.SCHEDULER), false, true), "127.0.0.1"));
    }

    long register(String patientId) {
        return registration.register(patientId, new Registration.Person("Abel^Ann", null, "F", Details.NONE));
    }

    long order(long patient, String code) {
        return orders.enter(patient, code, Priority.ROUTINE, Details.NONE);
    }

    boolean knows(String patientId) {
        return !patients.search(patientId, Page.first(1)).isEmpty();
    }

    /** The descriptions of the patient's procedures, as CT1 gets them. */
    List<String> onWorklist(String patientId) {
        Site site = sites.current();
        return worklist
                .find(
                        site,
                        site.knownCaller("CT1").orElseThrow(),
                        List.of(),
                        Set.of(Field.PATIENT_ID, Field.PROCEDURE_DESCRIPTION),
                        0,
                        100)
                .stream()
                .filter(entry -> entry.text(Field.PATIENT_ID).equals(patientId))
                .map(entry -> entry.text(Field.PROCEDURE_DESCRIPTION))
                .toList();
    }
}
