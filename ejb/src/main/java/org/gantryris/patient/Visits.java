package org.gantryris.patient;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gantryris.common.Change;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Identifier;
import org.gantryris.store.Announcements;
import org.jspecify.annotations.Nullable;

/** Decides which of a locked patient's visits a command means. Many feeds send no visit number. */
@ApplicationScoped
@Transactional(Transactional.TxType.MANDATORY)
public class Visits {
    private final EntityManager entities;
    private final Announcements announcements;
    private final Clock clock;

    @Inject
    public Visits(EntityManager entities, Announcements announcements, Clock clock) {
        this.entities = entities;
        this.announcements = announcements;
        this.clock = clock;
    }

    /** The visit of an order; {@code current} is the one that the order has so far. */
    public Visit forOrder(Patient patient, VisitFacts facts, @Nullable Visit current) {
        Identifier number = facts.number();
        Optional<Visit> visit = number != null
                ? numbered(of(patient), number)
                : Optional.ofNullable(current)
                        .or(() -> of(patient).stream()
                                // Outpatient visits are seldom closed, so an open one need not be today's.
                                .filter(v -> v.isOpen() && v.agreesWith(facts))
                                .filter(v -> v.number() == null
                                        || v.details()
                                                .text(Detail.PATIENT_CLASS)
                                                .equals(Visit.INPATIENT))
                                .findFirst());
        visit.ifPresent(found -> found.apply(VisitEvent.UPDATE, facts, clock.instant()));
        return visit.orElseGet(() -> {
            Visit opened = open(patient, VisitEvent.UPDATE, facts);
            announcements.announce(new VisitChanged(VisitEvent.UPDATE, patient, opened, true));
            return opened;
        });
    }

    /** For an order that comes from another patient's visit: the patient's own of that number, if there is one, or else any that fits. */
    public Visit insteadOf(Visit foreign, Patient patient) {
        Details referrer = foreign.details().only(detail -> detail == Detail.REFERRING_PHYSICIAN);
        return Optional.ofNullable(foreign.number())
                .flatMap(number -> numbered(of(patient), number))
                .orElseGet(() -> forOrder(patient, new VisitFacts(null, Change.keep(), null, referrer), null));
    }

    void apply(Patient patient, VisitEvent event, VisitFacts facts) {
        List<Visit> all = of(patient);
        List<Visit> meant = meant(all, event, facts.number());
        for (Visit visit : meant) {
            Details before = visit.details();
            visit.apply(event, facts, clock.instant());
            if (event != VisitEvent.UPDATE || !before.equals(visit.details())) {
                announcements.announce(new VisitChanged(event, patient, visit, false));
            }
        }
        if (meant.isEmpty() && (event.opensVisit() || !facts.equals(VisitFacts.NONE))) {
            announcements.announce(new VisitChanged(event, patient, open(patient, event, facts), true));
        }
        if (facts.number() != null && facts.details().given().contains(Detail.LOCATION) && event != VisitEvent.PLAN) {
            // Orders that named no visit still need to know where the patient is.
            all.stream()
                    .filter(v -> v.isOpen() && v.number() == null)
                    .forEach(v -> v.set(Detail.LOCATION, facts.details().text(Detail.LOCATION)));
        }
    }

    private static List<Visit> meant(List<Visit> all, VisitEvent event, @Nullable Identifier number) {
        if (number != null) {
            return numbered(all, number).stream().toList();
        }
        if (event == VisitEvent.UNDO_DISCHARGE) {
            return all.stream()
                    .filter(v -> v.status() == Visit.Status.DISCHARGED)
                    .limit(1)
                    .toList();
        }
        List<Visit> open = all.stream().filter(Visit::isOpen).toList();
        Stream<Visit> latestNumbered =
                open.stream().filter(v -> v.number() != null).limit(event.opensVisit() ? 0 : 1);
        return Stream.concat(open.stream().filter(v -> v.number() == null), latestNumbered)
                .toList();
    }

    /** Returns, by their keys, the visits that the survivor has too, each with the survivor's. Those stay with the retired record. */
    Map<Long, Visit> moveAll(Patient retired, Patient survivor) {
        List<Visit> kept = of(survivor);
        Map<Long, Visit> replaced = new HashMap<>();
        for (Visit visit : of(retired)) {
            Optional.ofNullable(visit.number())
                    .flatMap(number -> numbered(kept, number))
                    .ifPresentOrElse(same -> replaced.put(visit.id(), same), () -> visit.moveTo(survivor));
        }
        return replaced;
    }

    private Visit open(Patient patient, VisitEvent event, VisitFacts facts) {
        Visit visit = new Visit(patient, facts.number());
        visit.apply(event, facts, clock.instant());
        entities.persist(visit);
        patient.visitOpened(visit);
        return visit;
    }

    private static Optional<Visit> numbered(List<Visit> visits, Identifier number) {
        return visits.stream()
                .filter(v -> v.hasNumber(number))
                .min(Comparator.comparing(v -> !number.equals(v.number())));
    }

    /** Newest first. */
    private List<Visit> of(Patient patient) {
        if (patient.isSurelyWithoutVisit()) {
            return List.of();
        }
        return entities.createQuery("select e from Visit e where e.patientId = ?1 order by e.id desc", Visit.class)
                .setParameter(1, patient.id())
                .getResultList();
    }
}
