package org.gantryris.patient;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import java.time.LocalDate;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.gantryris.access.CurrentUser;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.IdentifierKind;
import org.gantryris.common.PersonNames;
import org.gantryris.common.Refusal;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.history.History;
import org.gantryris.inbox.Claims;
import org.gantryris.inbox.Precedence;
import org.gantryris.inbox.Replay;
import org.gantryris.store.Failures;
import org.gantryris.store.Records;
import org.jspecify.annotations.Nullable;

/** Takes what a message says about its patient, as far as its sender may say it and it is news. */
@ApplicationScoped
@Transactional(Transactional.TxType.MANDATORY)
public class PatientIntake {
    /** The code of the refusal of what comes under an ID whose merge is in doubt. */
    public static final String MERGE_IN_DOUBT = "merge-in-doubt";

    private static final String NAME = "name";
    private static final String ALLERGY_LIST = "allergies";

    private final Patients patients;
    private final Records records;
    private final Precedence precedence;
    private final ExceptionCases cases;
    private final History history;
    private final CurrentUser user;

    @Inject
    public PatientIntake(
            Patients patients,
            Records records,
            Precedence precedence,
            ExceptionCases cases,
            History history,
            CurrentUser user) {
        this.patients = patients;
        this.records = records;
        this.precedence = precedence;
        this.cases = cases;
        this.history = history;
        this.user = user;
    }

    /** How far the source of a change is trusted about who the patient is. */
    public enum Authority {
        /** It may correct anything about a patient whom the same sender registered, and its list of allergies is the whole list. */
        REGISTRATION,
        /** As registration, for a record that a merge has just given the ID of another person. */
        MERGE,
        /** An order: it may correct a patient, but not turn one into somebody else, and it only adds allergies. */
        ORDER
    }

    /** Registers or updates the patient, and returns the locked record. */
    public Patient record(PatientFacts facts, Authority authority) {
        records.reserveKeys(List.of("patient"));
        List<Patients.Lead> leads = patients.leads(facts.id().value());
        Patients.Lead lead = leads.stream()
                .filter(each -> each.id().equals(facts.id()))
                .findFirst()
                .orElse(null);
        if (lead == null) {
            Patient patient = new Patient(facts.id());
            patients.register(patient, news(patient, facts, authority));
            leads.forEach(namesake -> flagDuplicate(patient, records.get(Patient.class, namesake.patientId())));
            return patient;
        }
        Patient patient = patients.lock(lead.patientId());
        if (patient.identifier().equals(facts.id())) {
            patients.update(patient, news(patient, permitted(patient, facts, authority), authority));
        } else {
            takeUnderRetiredId(patient, facts);
        }
        return patient;
    }

    private PatientFacts permitted(Patient patient, PatientFacts facts, Authority authority) {
        if (precedence.trusted() == Replay.Trusted.RECORD) {
            return facts.withoutIdentity();
        }
        boolean vouchedFor = precedence.trusted() == Replay.Trusted.MESSAGE || authority == Authority.MERGE;
        if (patient.isSomebodyElse(facts)
                && !vouchedFor
                && !(authority == Authority.REGISTRATION && mayCorrect(patient))) {
            throw anotherPerson(patient, facts);
        }
        return facts;
    }

    /** A late message of a sender that has since described the patient anew changes nothing, so it need not be held. */
    private boolean mayCorrect(Patient patient) {
        return precedence.on(patient).isOlder(NAME)
                || history.actors(patient.id()).stream().limit(1).allMatch(user.name()::equals);
    }

    private PatientFacts news(Patient patient, PatientFacts facts, Authority authority) {
        Claims claims = authority == Authority.ORDER ? precedence.inPassing(patient) : precedence.on(patient);
        Details others = facts.details()
                .only(detail -> !Patient.WARNINGS.contains(detail) && !isDatedBothTimes(patient, facts, detail))
                .only(detail -> authority != Authority.ORDER
                        || detail != Detail.DECEASED
                        || !facts.details().text(detail).isEmpty());
        Details details = claims.admitted(others, patient.details(), Detail.Owner.PATIENT).toBuilder()
                .all(facts.details()
                        .only(detail -> isDatedBothTimes(patient, facts, detail)
                                && isNewestMeasure(patient, facts, detail, claims)))
                .all(patient.keepingWarnings(facts.details().only(detail -> detail == Detail.ALERTS)))
                .list(Detail.ALLERGIES, allergies(patient, facts, authority, claims))
                .build();
        if (precedence.trusted() == Replay.Trusted.MESSAGE) {
            return facts.withDetails(details);
        }
        return new PatientFacts(
                facts.id(),
                claims.admitted(NAME, facts.name(), patient.name()),
                claims.admitted("birth date", facts.birthDate(), patient.birthDate()),
                claims.admitted("sex", facts.sex(), patient.sex()),
                details,
                facts.remarks());
    }

    private static boolean isDatedBothTimes(Patient patient, PatientFacts facts, Detail measure) {
        return facts.remarks().times().containsKey(measure)
                && patient.measuredAt(measure).isPresent();
    }

    /** Whoever reports it, the one that was taken last counts. */
    private boolean isNewestMeasure(Patient patient, PatientFacts facts, Detail measure, Claims claims) {
        boolean older = requireNonNull(facts.remarks().times().get(measure))
                        .isBefore(patient.measuredAt(measure).orElseThrow())
                && !precedence.isByHand();
        if (older && !facts.details().list(measure).equals(patient.details().list(measure))) {
            claims.overtake(measure.label());
        }
        return !older;
    }

    /** The list after the message, or null if it says nothing. Only a registration that is newer than every other word on an allergy removes it. */
    private @Nullable List<String> allergies(Patient patient, PatientFacts facts, Authority authority, Claims claims) {
        List<String> stored = patient.details().list(Detail.ALLERGIES);
        List<String> stated = facts.details().list(Detail.ALLERGIES);
        boolean mayRemove = authority != Authority.ORDER;
        boolean wholeList = mayRemove
                && facts.remarks().wholeList()
                && facts.details().given().contains(Detail.ALLERGIES);
        List<String> retracted = wholeList
                ? stored.stream().filter(allergen -> !stated.contains(allergen)).toList()
                : stored.stream()
                        .filter(allergen -> mayRemove
                                && facts.remarks().retracted().stream().anyMatch(allergen::equalsIgnoreCase))
                        .toList();
        boolean differs = !retracted.isEmpty() || !stored.containsAll(stated);
        if (mayRemove && claims.isOlder(ALLERGY_LIST)) {
            if (differs) {
                claims.overtake(ALLERGY_LIST);
            }
            return null;
        }
        if (wholeList) {
            claims.admits(ALLERGY_LIST, differs);
        }
        Set<String> after = new LinkedHashSet<>(wholeList ? List.of() : stored);
        // An order adds even what is older than a retraction: one warning too many is the lesser harm.
        stated.stream()
                .filter(allergen -> claims.admits(fact(allergen), mayRemove && !stored.contains(allergen))
                        || !mayRemove
                        || stored.contains(allergen))
                .forEach(after::add);
        for (String allergen : retracted) {
            if (claims.admits(fact(allergen), true)) {
                after.remove(allergen);
            } else {
                after.add(allergen);
            }
        }
        if (mayRemove) {
            facts.remarks().retracted().stream()
                    .filter(allergen -> stored.stream().noneMatch(allergen::equalsIgnoreCase))
                    .forEach(allergen ->
                            precedence.warn("The patient has no allergy to " + allergen + " that could be removed"));
            // It may have overtaken the message that adds the allergy.
            facts.remarks().retracted().forEach(allergen -> claims.admits(fact(allergen), false));
        }
        return stated.isEmpty() && retracted.isEmpty() ? null : List.copyOf(after);
    }

    private static String fact(String allergen) {
        return "allergy to " + allergen.toLowerCase(Locale.ROOT);
    }

    /** The sender has not heard of the merge, or has undone it, so its word is not about the survivor. */
    private void takeUnderRetiredId(Patient survivor, PatientFacts facts) {
        Patients.Lead lead = patients.lead(facts.id())
                .filter(found -> found.patientId() == survivor.id())
                .orElseThrow(Failures::lostRace);
        Long retired = lead.retiredFrom();
        if (retired != null
                && cases.openReason(ExceptionCase.Kind.MERGE_IN_DOUBT, retired).isPresent()) {
            throw new Refusal(
                    Refusal.Reason.DOUBTFUL_PATIENT,
                    IdentifierKind.PATIENT_ID.name(),
                    MERGE_IN_DOUBT,
                    "The merge of patient ID %s into %s is in doubt; this applies once staff have confirmed or undone it",
                    facts.id().value(),
                    survivor.identifier());
        }
        if (precedence.trusted() == Replay.Trusted.NEITHER
                && !patients.mayBe(
                        survivor,
                        facts.id(),
                        facts.name().value(),
                        facts.birthDate().value(),
                        facts.sex().value())) {
            throw anotherPerson(survivor, facts);
        }
        precedence.warn("Patient ID %s is retired, so the details of %s stay as they are"
                .formatted(facts.id(), survivor.identifier()));
        List<String> untaken = Stream.of(
                        Detail.ALLERGIES, Detail.DECEASED, Detail.PREGNANCY, Detail.EGFR, Detail.CREATININE)
                .flatMap(kind -> facts.details().list(kind).stream()
                        .filter(value -> !survivor.details().list(kind).contains(value)
                                && (kind != Detail.PREGNANCY || Pregnancy.mayBe(value)))
                        .map(value -> kind == Detail.PREGNANCY ? "may be pregnant" : kind.label() + ": " + value))
                .toList();
        if (!untaken.isEmpty()) {
            flagUntaken(survivor, "Under the retired ID %s came %s.".formatted(facts.id(), String.join("; ", untaken)));
        }
    }

    private void flagUntaken(Patient survivor, String news) {
        ExceptionCase.Kind kind = ExceptionCase.Kind.WARNING_UNDER_RETIRED_ID;
        String before = cases.openReason(kind, survivor.id()).orElse("Add to the record what is true of this patient.");
        if (!before.contains(news)) {
            cases.resolve(kind, survivor.id(), "More has come");
            cases.raise(kind, survivor.id(), news + " " + before);
        }
    }

    private void flagDuplicate(Patient patient, Patient namesake) {
        boolean sameName = !patient.name().isEmpty()
                && !namesake.name().isEmpty()
                && !PersonNames.differ(patient.name(), namesake.name());
        if (sameName && patient.birthDate() != null && patient.birthDate().equals(namesake.birthDate())) {
            cases.raise(
                    ExceptionCase.Kind.LIKELY_DUPLICATE,
                    patient.id(),
                    "%s and %s have the same ID, name and birth date, and differ in the issuer; merge them if they are one"
                            .formatted(patient.label(), namesake.label()),
                    List.of(),
                    List.of(namesake.id()));
        }
    }

    private static Refusal anotherPerson(Patient patient, PatientFacts facts) {
        return new Refusal(
                Refusal.Reason.DOUBTFUL_PATIENT,
                IdentifierKind.PATIENT_ID.name(),
                "another-person",
                "Patient ID %s is known as %s, but the message names %s",
                facts.id(),
                person(patient.name(), patient.birthDate(), patient.sex()),
                person(
                        requireNonNullElse(facts.name().value(), ""),
                        facts.birthDate().value(),
                        facts.sex().value()));
    }

    private static String person(String name, @Nullable LocalDate born, @Nullable String sex) {
        return PersonNames.display(name) + (born == null ? "" : ", born " + born) + (sex == null ? "" : ", " + sex);
    }
}
