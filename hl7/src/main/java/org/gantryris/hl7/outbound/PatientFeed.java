package org.gantryris.hl7.outbound;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.gantryris.history.Event;
import org.gantryris.history.Happened;
import org.gantryris.history.History;
import org.gantryris.hl7.message.Origin;
import org.gantryris.outbox.LastTold;
import org.gantryris.patient.IdentityChanged;
import org.gantryris.patient.Patient;
import org.gantryris.patient.PatientRestored;
import org.gantryris.patient.Patients;
import org.gantryris.patient.VisitChanged;
import org.gantryris.patient.VisitEvent;
import org.gantryris.site.Hl7Destination;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Announcements;

/** Tells the archives of changes to patients and their stays, and a HIS of the merges that are made here. */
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

    @Inject
    private LastTold told;

    @Inject
    private History history;

    void updated(@Observes Happened happened) {
        if (happened.event() == Event.PATIENT_UPDATED) {
            tell(
                    happened.patientId(),
                    (site, to) -> PatientSegments.update(
                            "A08",
                            patients.lock(happened.patientId()),
                            announced(VisitChanged.class)
                                    .filter(change -> change.patient().id() == happened.patientId())
                                    .map(VisitChanged::visit)
                                    .findFirst()
                                    .orElse(null),
                            happened.note(),
                            site,
                            to));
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
            tell(
                    patientId,
                    (site, to) -> PatientSegments.update(event, change.patient(), change.visit(), "", site, to));
        }
    }

    void identityChanged(@Observes IdentityChanged change) {
        Patient retired = change.retired();
        boolean mergedHere = announcements.origin().isEmpty() && retired != null;
        tell(
                requireNonNullElse(
                        change.patient().mergedInto(), change.patient().id()),
                to -> isArchive(to) || (mergedHere && knows(to, requireNonNull(retired))),
                (site, to) -> PatientSegments.identity(change, site.zone()));
    }

    /** HL7 has no message that undoes a merge: the person is added anew, and the orders follow one by one. */
    void restored(@Observes PatientRestored restored) {
        // Under the survivor's key, behind any message of the merge that still waits.
        tell(
                restored.formerSurvivor().id(),
                to -> isArchive(to) || (restored.mergedHere() && knows(to, restored.patient())),
                (site, to) -> PatientSegments.update("A28", restored.patient(), null, "", site, to));
    }

    private <T> Stream<T> announced(Class<T> kind) {
        return announcements.all().stream().filter(kind::isInstance).map(kind::cast);
    }

    private static boolean isArchive(Hl7Destination to) {
        return to.role() == Hl7Destination.Role.ARCHIVE;
    }

    /** It has heard of an exam of the record, or has itself sent something about it. */
    private boolean knows(Hl7Destination to, Patient patient) {
        return told.knowsExamOf(Dispatch.recipient(to), patient.id())
                || history.actors(patient.id()).stream()
                        .anyMatch(actor -> actor.startsWith("HL7 ")
                                && Origin.of(to).is(actor.substring(4) + (actor.contains("^") ? "" : "^")));
    }

    private void tell(long patientId, BiFunction<Site, Hl7Destination, Outgoing> message) {
        tell(patientId, PatientFeed::isArchive, message);
    }

    private void tell(
            long patientId, Predicate<Hl7Destination> concerned, BiFunction<Site, Hl7Destination, Outgoing> message) {
        sites.lastKnown()
                .ifPresent(site -> site.hl7Destinations().stream()
                        .filter(concerned)
                        .forEach(to -> dispatch.send(to, site, patientId, null, "", () -> message.apply(site, to))));
    }
}
