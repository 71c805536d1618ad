package org.gantryris.hl7.outbound;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.time.ZoneId;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gantryris.history.Event;
import org.gantryris.history.Happened;
import org.gantryris.patient.IdentityChanged;
import org.gantryris.patient.PatientRestored;
import org.gantryris.patient.Patients;
import org.gantryris.patient.VisitChanged;
import org.gantryris.patient.VisitEvent;
import org.gantryris.site.Hl7Destination;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Announcements;

/** Tells the archives of changes to patients and their stays. */
@ApplicationScoped
public class PatientFeed {
    private static final Map<VisitEvent, String> EVENTS = Map.of(
            VisitEvent.TRANSFER,
            "A02",
            VisitEvent.DISCHARGE,
            "A03",
            VisitEvent.TO_INPATIENT,
            "A06",
            VisitEvent.TO_OUTPATIENT,
            "A07",
            VisitEvent.UPDATE,
            "A08",
            VisitEvent.UNDO_TRANSFER,
            "A12",
            VisitEvent.UNDO_DISCHARGE,
            "A13");

    @Inject
    private SiteStore sites;

    @Inject
    private Patients patients;

    @Inject
    private Announcements announcements;

    @Inject
    private Dispatch dispatch;

    void updated(@Observes Happened happened) {
        if (happened.event() == Event.PATIENT_UPDATED) {
            tell(
                    happened.patientId(),
                    zone -> PatientSegments.update(
                            "A08",
                            patients.lock(happened.patientId()),
                            announced(VisitChanged.class)
                                    .filter(change -> change.patient().id() == happened.patientId())
                                    .map(VisitChanged::visit)
                                    .findFirst()
                                    .orElse(null),
                            happened.note(),
                            zone));
        }
    }

    void visitChanged(@Observes VisitChanged change) {
        String event = EVENTS.get(change.event());
        long patientId = change.patient().id();
        // A visit that has only just been opened is news to no archive, and the patient's own update carries the visit.
        boolean needless = change.event() == VisitEvent.UPDATE
                && (change.opened()
                        || announced(Happened.class)
                                .anyMatch(other ->
                                        other.event() == Event.PATIENT_UPDATED && other.patientId() == patientId));
        if (event != null && !needless) {
            tell(patientId, zone -> PatientSegments.update(event, change.patient(), change.visit(), "", zone));
        }
    }

    void identityChanged(@Observes IdentityChanged change) {
        tell(
                requireNonNullElse(
                        change.patient().mergedInto(), change.patient().id()),
                zone -> PatientSegments.identity(change, zone));
    }

    /** HL7 has no message that undoes a merge: the person is added anew, and the orders follow one by one. */
    void restored(@Observes PatientRestored restored) {
        // Under the survivor's key, behind any message of the merge that still waits.
        tell(restored.formerSurvivor().id(), zone -> PatientSegments.update("A28", restored.patient(), null, "", zone));
    }

    private <T> Stream<T> announced(Class<T> kind) {
        return announcements.all().stream().filter(kind::isInstance).map(kind::cast);
    }

    private void tell(long patientId, Function<ZoneId, Outgoing> message) {
        sites.lastKnown()
                .ifPresent(site -> site.hl7Destinations().stream()
                        .filter(to -> to.role() == Hl7Destination.Role.ARCHIVE)
                        .forEach(to -> dispatch.send(to, site, patientId, null, "", () -> message.apply(site.zone()))));
    }
}
