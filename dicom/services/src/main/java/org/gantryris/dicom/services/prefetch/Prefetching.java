package org.gantryris.dicom.services.prefetch;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.gantryris.dicom.services.DicomCalls;
import org.gantryris.dicom.services.values.DicomTimes;
import org.gantryris.dicom.services.values.StoredForm;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.net.Proposal;
import org.gantryris.dossier.Dossiers;
import org.gantryris.history.Event;
import org.gantryris.history.Happened;
import org.gantryris.outbox.Courier;
import org.gantryris.outbox.Outbox;
import org.gantryris.outbox.Recipient;
import org.gantryris.patient.PatientView;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;

/** Queues a prefetch when a study is scheduled. The queue is its own, so that a slow move delays no event. */
@ApplicationScoped
public class Prefetching implements Courier {
    private static final String PROTOCOL = "Prefetch";
    /** An archive need not say anything while it moves a study. */
    private static final Duration PATIENCE = Duration.ofMinutes(30);

    private static final Set<Event> MAY_SCHEDULE = Set.of(Event.ORDERED, Event.BOOKED, Event.ORDER_CHANGED);

    @Inject
    private SiteStore sites;

    @Inject
    private Dossiers dossiers;

    @Inject
    private Outbox outbox;

    @Inject
    private DicomCalls calls;

    void happened(@Observes Happened happened) {
        Long procedureId = happened.procedureId();
        if (procedureId == null || !MAY_SCHEDULE.contains(happened.event())) {
            return;
        }
        List<String> archives = destinations(sites.lastKnown().orElseGet(sites::current));
        if (archives.isEmpty()) {
            return;
        }
        Dossiers.Study study = dossiers.study(procedureId);
        if (study.isScheduledBy(happened.event())) {
            PatientView patient = study.patient();
            byte[] content = StoredForm.write(new DataSet()
                    .setString(Tag.PATIENT_ID, patient.identifier().value())
                    .setString(Tag.ISSUER_OF_PATIENT_ID, patient.identifier().issuer())
                    .setString(Tag.PATIENT_BIRTH_DATE, DicomTimes.format(patient.birthDate()))
                    .setString(Tag.STUDY_INSTANCE_UID, study.procedure().studyUid()));
            archives.forEach(archive ->
                    outbox.add(new Recipient(PROTOCOL, archive), patient.id(), null, "Earlier studies", content));
        }
    }

    @Override
    public String protocol() {
        return PROTOCOL;
    }

    @Override
    public List<String> destinations(Site site) {
        return site.dicomPeers().called().stream()
                .filter(peer -> peer.prefetch() != null)
                .map(DicomPeer::aeTitle)
                .toList();
    }

    @Override
    public Courier.Line open(Site site, String destination) throws IOException {
        DicomPeer archive = site.knownCaller(destination).orElseThrow();
        return new PrefetchLine(
                calls.connect(
                        site,
                        archive,
                        PrefetchLine.SOP_CLASSES.stream().map(Proposal::asScu).toList(),
                        PATIENCE),
                archive,
                requireNonNull(archive.prefetch()));
    }
}
