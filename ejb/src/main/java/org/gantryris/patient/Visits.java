package org.gantryris.patient;

import static java.util.Objects.requireNonNull;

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
import org.gantryris.common.Described;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Identifier;
import org.gantryris.common.IdentifierKind;
import org.gantryris.common.Refusal;
import org.gantryris.inbox.Claims;
import org.gantryris.inbox.Precedence;
import org.gantryris.inbox.Replay;
import org.gantryris.store.Announcements;
import org.gantryris.store.Records;
import org.jspecify.annotations.Nullable;

/** Decides which of a locked patient's visits a command means. Many feeds send no visit number. */
@ApplicationScoped
@Transactional(Transactional.TxType.MANDATORY)
public class Visits {
    private final EntityManager entities;
    private final Records records;
    private final Announcements announcements;
    private final Clock clock;
    private final Precedence precedence;

    @Inject
    public Visits(
            EntityManager entities, Records records, Announcements announcements, Clock clock, Precedence precedence) {
        this.records = records;
        this.entities = entities;
        this.announcements = announcements;
        this.clock = clock;
        this.precedence = precedence;
    }

    /** The visit of an order; {@code current} is the one that the order has so far. */
    public Visit forOrder(Patient patient, VisitFacts facts, @Nullable Visit current) {
        Identifier number = facts.number();
        if (number != null && current == null) {
            requireNotMovedAway(patient, number);
        }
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
        visit.ifPresent(found ->
                found.apply(VisitEvent.UPDATE, news(facts, found, precedence.inPassing(found)), clock.instant()));
        return visit.orElseGet(() -> {
            Visit opened = open(patient, VisitEvent.UPDATE, facts);
            announcements.announce(new VisitChanged(VisitEvent.UPDATE, patient, opened, true));
            return opened;
        });
    }

    /** So that an order which the move has overtaken is not left with the patient whose visit it was not. */
    public void movedAway(Patient former, Identifier number) {
        precedence.on(former).admits(move(number), false);
    }

    private void requireNotMovedAway(Patient patient, Identifier number) {
        if (precedence.on(patient).isOlder(move(number)) && precedence.trusted() == Replay.Trusted.NEITHER) {
            throw new Refusal(
                    Refusal.Reason.DOUBTFUL_PATIENT,
                    IdentifierKind.PATIENT_ID.name(),
                    "visit-moved",
                    "Visit %s has since been moved from %s to another patient; if this order is theirs too, take it and move it",
                    number,
                    patient.label());
        }
    }

    private static String move(Identifier number) {
        return "move of visit " + number.value();
    }

    /** For an order that comes from another patient's visit: the patient's own of that number, if there is one, or else any that fits. */
    public Visit insteadOf(Visit foreign, Patient patient) {
        Details referrer = foreign.details().only(detail -> detail == Detail.REFERRING_PHYSICIAN);
        return Optional.ofNullable(foreign.number())
                .flatMap(number -> numbered(of(patient), number))
                .orElseGet(() -> forOrder(patient, new VisitFacts(null, Change.keep(), null, referrer), null));
    }

    /** Returns the event, or UPDATE if a newer one has overtaken it. */
    VisitEvent apply(Patient patient, VisitEvent reported, VisitFacts facts) {
        List<Visit> all = of(patient);
        Identifier number = facts.number();
        // Without a number, a late admission could not be told from a new one by its visit.
        Described subject = number == null ? patient : numbered(all, number).orElse(null);
        String fact = reported.fact();
        boolean overtaken =
                subject != null && fact != null && !precedence.on(subject).admits(fact, true);
        VisitEvent event = overtaken ? VisitEvent.UPDATE : reported;
        List<Visit> meant = meant(all, event, number);
        for (Visit visit : meant) {
            Details before = visit.details().forPeople();
            visit.apply(event, news(facts, visit, precedence.on(visit)), clock.instant());
            if (event != VisitEvent.UPDATE || !before.equals(visit.details().forPeople())) {
                announcements.announce(new VisitChanged(event, patient, visit, false));
            }
        }
        boolean ofEndedStay =
                number == null && precedence.on(patient).isOlder(requireNonNull(VisitEvent.DISCHARGE.fact()));
        if (meant.isEmpty() && !overtaken && !ofEndedStay && (event.opensVisit() || !facts.equals(VisitFacts.NONE))) {
            announcements.announce(new VisitChanged(event, patient, open(patient, event, facts), true));
        }
        if (number != null && event != VisitEvent.PLAN) {
            // Orders that named no visit still need to know where the patient is.
            VisitFacts location = VisitFacts.NONE.withDetails(
                    facts.details().only(detail -> detail == Detail.LOCATION || detail == Detail.LOCATION_AS_SENT));
            all.stream()
                    .filter(v -> v.isOpen() && v.number() == null)
                    .forEach(v ->
                            v.apply(VisitEvent.UPDATE, news(location, v, precedence.inPassing(v)), clock.instant()));
        }
        return event;
    }

    private static VisitFacts news(VisitFacts facts, Visit visit, Claims claims) {
        return facts.withDetails(claims.admitted(facts.details(), visit.details(), Detail.Owner.VISIT));
    }

    /** By visit or account number. */
    public List<Visit> named(Patient patient, Identifier number) {
        return of(patient).stream()
                .filter(visit -> visit.hasNumber(number)
                        || visit.details().text(Detail.ACCOUNT_NUMBER).equals(number.value()))
                .toList();
    }

    /** Unless the patient has a visit of that number already. Its orders do not move by this. */
    public void give(Visit visit, Patient patient) {
        if (Optional.ofNullable(visit.number())
                .flatMap(number -> numbered(of(patient), number))
                .isEmpty()) {
            visit.moveTo(patient);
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
        Optional.ofNullable(event.fact()).ifPresent(fact -> precedence.on(visit).admits(fact, true));
        visit.apply(event, news(facts, visit, precedence.on(visit)), clock.instant());
        records.add(visit);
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
