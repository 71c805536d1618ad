package org.gantryris.dicom.services.events;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.util.List;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dossier.Dossiers;
import org.gantryris.history.Event;
import org.gantryris.history.Happened;
import org.gantryris.outbox.Outbox;
import org.gantryris.patient.IdentityChanged;
import org.gantryris.patient.Patient;
import org.gantryris.patient.PatientRestored;
import org.gantryris.patient.VisitChanged;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;

/** Queues the events of patients and visits, in the transaction of the change. */
@ApplicationScoped
public class PatientEvents {
    @Inject
    private SiteStore sites;

    @Inject
    private Dossiers dossiers;

    @Inject
    private Outbox outbox;

    void happened(@Observes Happened happened) {
        if (happened.event() != Event.PATIENT_REGISTERED && happened.event() != Event.PATIENT_UPDATED) {
            return;
        }
        Site site = sites.lastKnown().orElseGet(sites::current);
        Audience audience = Audience.of(site, DicomPeer.Feed.PATIENT_EVENTS);
        if (audience.isEmpty()) {
            return;
        }
        Dossiers.Person person = dossiers.person(happened.patientId()).orElseThrow();
        audience.tell(
                outbox,
                happened.patientId(),
                happened.event() == Event.PATIENT_REGISTERED ? Notice.PATIENT_CREATED : Notice.PATIENT_UPDATED,
                person.uid(),
                attributes(site, person, List.of()));
    }
    /** DICOM has no merge: the archive is told to give the studies of both records the survivor's identity. */
    void identityChanged(@Observes IdentityChanged change) {
        Site site = sites.lastKnown().orElseGet(sites::current);
        Audience audience = Audience.of(site, DicomPeer.Feed.PATIENT_EVENTS);
        if (audience.isEmpty()) {
            return;
        }
        long key = change.patient().id();
        Dossiers.Person person = dossiers.person(key).orElseThrow();
        DataSet data = attributes(site, person, List.of(change.priorId().value()));
        audience.tell(outbox, key, Notice.PATIENT_UPDATED, person.uid(), data);
        Patient retired = change.retired();
        if (retired != null) {
            // Without the sequence, it reaches every study filed under the retired UID, also those that Gantry never
            // had.
            audience.tell(
                    outbox, key, Notice.PATIENT_UPDATED, retired.uid(), data.remove(Tag.REFERENCED_STUDY_SEQUENCE));
            audience.tell(outbox, key, Notice.PATIENT_DELETED, retired.uid(), new DataSet());
        }
    }

    /** The archive deleted the retired patient, so it gets them anew; the update, with the studies, gives those their patient back. */
    void restored(@Observes PatientRestored restored) {
        Site site = sites.lastKnown().orElseGet(sites::current);
        Audience audience = Audience.of(site, DicomPeer.Feed.PATIENT_EVENTS);
        if (audience.isEmpty()) {
            return;
        }
        Dossiers.Person person = dossiers.person(restored.patient().id()).orElseThrow();
        Dossiers.Person survivor =
                dossiers.person(restored.formerSurvivor().id()).orElseThrow();
        // All under the survivor's key, behind any message of the merge that still waits.
        long key = survivor.patient().id();
        audience.tell(outbox, key, Notice.PATIENT_CREATED, person.uid(), attributes(site, person, List.of()));
        audience.tell(outbox, key, Notice.PATIENT_UPDATED, person.uid(), attributes(site, person, List.of()));
        audience.tell(outbox, key, Notice.PATIENT_UPDATED, survivor.uid(), attributes(site, survivor, List.of()));
    }

    void visitChanged(@Observes VisitChanged change) {
        Site site = sites.lastKnown().orElseGet(sites::current);
        Audience audience = Audience.of(site, DicomPeer.Feed.VISIT_EVENTS);
        if (audience.isEmpty()) {
            return;
        }
        dossiers.stay(change.visit().uid()).ifPresent(stay -> {
            for (Notice notice : notices(change)) {
                audience.tell(
                        outbox,
                        stay.patient().id(),
                        notice,
                        stay.uid(),
                        new DetachedAttributes(site.zone())
                                .visit(
                                        stay,
                                        notice == Notice.PATIENT_TRANSFERRED
                                                ? stay.followingStudyUids()
                                                : stay.studyUids()));
            }
        });
    }

    private static List<Notice> notices(VisitChanged change) {
        Notice notice = switch (change.event()) {
            case PLAN -> Notice.VISIT_SCHEDULED;
            case ADMIT, REGISTER -> Notice.PATIENT_ADMITTED;
            case TRANSFER, UNDO_TRANSFER -> Notice.PATIENT_TRANSFERRED;
            case DISCHARGE -> Notice.PATIENT_DISCHARGED;
            case UNDO_ADMIT, UNDO_PLAN -> Notice.VISIT_DELETED;
            case UPDATE, UNDO_DISCHARGE, TO_INPATIENT, TO_OUTPATIENT, DEPART, ARRIVE -> Notice.VISIT_UPDATED;
        };
        if (!change.opened()) {
            return List.of(notice);
        }
        return notice == Notice.VISIT_UPDATED ? List.of(Notice.VISIT_CREATED) : List.of(Notice.VISIT_CREATED, notice);
    }
    /** A receiver goes by the patient's UID only if the sequence of studies is absent, so an empty one is left out. */
    private static DataSet attributes(Site site, Dossiers.Person person, List<String> priorIds) {
        DataSet data = new DetachedAttributes(site.zone()).patient(person, priorIds);
        return person.studyUids().isEmpty() ? data.remove(Tag.REFERENCED_STUDY_SEQUENCE) : data;
    }
}
