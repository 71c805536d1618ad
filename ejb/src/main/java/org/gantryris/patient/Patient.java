package org.gantryris.patient;

import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Transient;
import jakarta.persistence.Version;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.access.Actor;
import org.gantryris.common.Described;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Identifier;
import org.gantryris.common.PersonNames;
import org.gantryris.common.Uids;
import org.hibernate.annotations.ColumnTransformer;
import org.jspecify.annotations.Nullable;

/** A person, under the ID that devices are told. */
@Entity
public class Patient extends Described {
    /** The lists that orders and merges only add to. */
    static final List<Detail> WARNINGS = List.of(Detail.ALLERGIES, Detail.ALERTS);

    @Version
    private long version;

    private String uid;
    private String patientId;
    private String issuer;
    private String name = "";

    @SuppressWarnings("unused") // Read in SQL.
    private String nameKey = "";

    private @Nullable LocalDate birthDate;
    private @Nullable String sex;
    private @Nullable Instant pregnancyNotedAt;

    /** The newest visit that was open when that was said, or else the next one. */
    private @Nullable Long pregnancyVisitId;

    @Column(columnDefinition = "jsonb")
    @ColumnTransformer(write = "?::jsonb")
    private String observations = ObservationsJson.NONE;

    private @Nullable Long mergedInto;

    @Transient
    private boolean visitless;

    @Transient
    private boolean pregnancyJustStated;

    protected Patient() {}

    Patient(Identifier id) {
        uid = Uids.next();
        visitless = true;
        patientId = id.value();
        issuer = id.issuer();
    }

    void update(PatientFacts facts, Actor source, Instant now) {
        identify(
                requireNonNullElse(facts.name().applyTo(name), ""),
                facts.birthDate().applyTo(birthDate),
                facts.sex().applyTo(sex));
        Details before = details();
        describe(facts.details(), Detail.Owner.PATIENT);
        if (!Collections.disjoint(facts.details().given(), Observation.KINDS)) {
            observations = ObservationsJson.write(ObservationsJson.read(details(), observations).stream()
                    .map(known -> observe(known, before, facts, source, now))
                    .toList());
        }
        if (facts.details().given().contains(Detail.PREGNANCY)) {
            Instant asked = facts.remarks().times().getOrDefault(Detail.PREGNANCY, now);
            pregnancyNotedAt = asked.isBefore(now) ? asked : now;
            pregnancyJustStated = true;
        }
    }

    private Observation observe(Observation known, Details before, PatientFacts facts, Actor source, Instant now) {
        Allergy allergy = facts.remarks().allergies().stream()
                .filter(each -> known.isOf(Detail.ALLERGIES, each.allergen()))
                .findFirst()
                .orElse(null);
        // An order's list holds the stored warnings too, and its sender has said nothing of those.
        boolean carriedOver = allergy == null
                && WARNINGS.contains(known.kind())
                && before.list(known.kind()).contains(known.value());
        if (carriedOver || !facts.details().given().contains(known.kind())) {
            return known;
        }
        // A time in the future is a slip, and would outrank every true result until then.
        Instant taken = Optional.ofNullable(facts.remarks().times().get(known.kind()))
                .filter(time -> time.isBefore(now.plus(Duration.ofHours(14))))
                .orElse(null);
        Observation next = known.restated(
                allergy,
                source.name(),
                requireNonNullElse(taken, now),
                taken != null || source.kind() == Actor.Kind.USER);
        note("allergy to " + known.value(), known.effect(), next.effect());
        return next;
    }

    private void identify(String newName, @Nullable LocalDate newBirthDate, @Nullable String newSex) {
        note("name", name, newName);
        note("birth date", birthDate, newBirthDate);
        note("sex", sex, newSex);
        name = newName;
        nameKey = PersonNames.key(name);
        birthDate = newBirthDate;
        sex = newSex;
    }

    /** Null if no visit is open. */
    void tiePregnancyTo(@Nullable Long visitId) {
        pregnancyVisitId = visitId;
    }

    /** A statement that came with an order is about that order's visit, and was made in view of its steps. */
    public void tiePregnancyToOrder(Visit visit, Instant since, Instant now) {
        if (pregnancyJustStated && pregnancyNotedAt != null) {
            pregnancyVisitId = Math.max(visit.id(), requireNonNullElse(pregnancyVisitId, 0L));
            pregnancyNotedAt = pregnancyNotedAt.isBefore(since) ? pregnancyNotedAt : now;
        }
    }

    /** When the measure was taken, if that is known. */
    Optional<Instant> measuredAt(Detail kind) {
        return ObservationsJson.read(details(), observations).stream()
                .filter(known -> known.kind() == kind && known.dated())
                .map(Observation::at)
                .findFirst();
    }

    void visitOpened(Visit visit) {
        if (pregnancyNotedAt != null && pregnancyVisitId == null) {
            pregnancyVisitId = visit.id();
        }
    }

    /** "Not pregnant" ends with the visit. */
    void discharged() {
        if (!Pregnancy.mayBe(details().text(Detail.PREGNANCY))) {
            setPregnancy("", null);
        }
    }

    private void setPregnancy(String status, @Nullable Instant notedAt) {
        describe(Details.builder().text(Detail.PREGNANCY, status).build(), Detail.Owner.PATIENT);
        pregnancyNotedAt = notedAt;
    }

    /** Whether two of name, birth date and sex contradict this record. One alone is taken for a correction, and what either side lacks contradicts nothing. */
    public boolean isSomebodyElse(
            @Nullable String otherName, @Nullable LocalDate otherBirthDate, @Nullable String otherSex) {
        return contradictions(otherName, otherBirthDate, otherSex) >= 2;
    }

    boolean isSomebodyElse(PatientFacts facts) {
        return isSomebodyElse(
                facts.name().value(), facts.birthDate().value(), facts.sex().value());
    }

    long contradictions(@Nullable String otherName, @Nullable LocalDate otherBirthDate, @Nullable String otherSex) {
        return Stream.of(
                        otherName != null && PersonNames.differ(name, otherName),
                        birthDate != null && otherBirthDate != null && !birthDate.equals(otherBirthDate),
                        // Devices write O where they do not know.
                        Set.of("MF", "FM").contains(sex + otherSex))
                .filter(contradicts -> contradicts)
                .count();
    }

    /** The changes, with their allergies and alerts added to the stored ones instead of replacing them. */
    Details keepingWarnings(Details changes) {
        Details.Builder kept = changes.toBuilder();
        for (Detail warning : WARNINGS) {
            if (!changes.list(warning).isEmpty()) {
                kept.list(
                        warning,
                        Stream.concat(details().list(warning).stream(), changes.list(warning).stream())
                                .toList());
            }
        }
        return kept.build();
    }

    /** Takes from the other record what this one lacks, and retires it. */
    void absorb(Patient other) {
        Details own = details();
        Details warnings = keepingWarnings(other.details().only(WARNINGS::contains));
        describe(
                other.details().only(detail -> !own.given().contains(detail) && !isAboutIssuer(detail)),
                Detail.Owner.PATIENT);
        describe(warnings, Detail.Owner.PATIENT);
        if (other.pregnancyNotedAt != null
                && (pregnancyNotedAt == null || pregnancyNotedAt.isBefore(other.pregnancyNotedAt))) {
            setPregnancy(other.details().text(Detail.PREGNANCY), other.pregnancyNotedAt);
            pregnancyVisitId = other.pregnancyVisitId;
        }
        observations = ObservationsJson.write(ObservationsJson.read(details(), observations, other.observations));
        identify(
                name.isEmpty() ? other.name : name,
                birthDate == null ? other.birthDate : birthDate,
                sex == null ? other.sex : sex);
        other.mergedInto = id();
    }

    private static boolean isAboutIssuer(Detail detail) {
        return detail == Detail.ISSUER_UNIVERSAL_ID || detail == Detail.ISSUER_UNIVERSAL_ID_TYPE;
    }

    OwnFacts facts() {
        return new OwnFacts(birthDate, sex, details(), pregnancyNotedAt);
    }

    /** Without the allergies that somebody has said more about on the survivor since, which may well be the survivor's. */
    OwnFacts factsUntouchedOn(Patient survivor, Instant since) {
        List<String> restated = survivor.observations().stream()
                .filter(each -> each.at() != null && each.at().isAfter(since))
                .map(Observation::value)
                .toList();
        List<String> untouched = details().list(Detail.ALLERGIES).stream()
                .filter(allergen -> !restated.contains(allergen))
                .toList();
        return new OwnFacts(
                birthDate,
                sex,
                details().toBuilder().list(Detail.ALLERGIES, untouched).build(),
                pregnancyNotedAt);
    }

    public List<Observation> observations() {
        return ObservationsJson.read(details(), observations);
    }

    /** Gives up what came from another record and has not changed since. Returns what that was. */
    OwnFacts giveBack(OwnFacts theirs, OwnFacts own) {
        OwnFacts held = facts();
        Details.Builder kept = Details.builder();
        Details.Builder returned = Details.builder();
        for (Detail warning : WARNINGS) {
            Map<Boolean, List<String>> taken = details().list(warning).stream()
                    .collect(Collectors.partitioningBy(
                            item -> theirs.details().list(warning).contains(item)
                                    && !own.details().list(warning).contains(item)));
            kept.list(warning, taken.get(false));
            returned.list(warning, taken.get(true));
        }
        Details taken = theirs.details()
                .only(detail -> !WARNINGS.contains(detail)
                        && !isAboutIssuer(detail)
                        && detail != Detail.PREGNANCY
                        && !own.details().given().contains(detail)
                        && theirs.details().list(detail).equals(held.details().list(detail)));
        taken.given().forEach(kept::clear);
        describe(kept.build(), Detail.Owner.PATIENT);
        boolean theirStatement = pregnancyNotedAt != null
                && pregnancyNotedAt.equals(theirs.pregnancyNotedAt())
                && !pregnancyNotedAt.equals(own.pregnancyNotedAt());
        if (theirStatement) {
            // The visit of an earlier "not pregnant" is no longer known.
            String status = own.details().text(Detail.PREGNANCY);
            setPregnancy(Pregnancy.mayBe(status) ? status : "", own.pregnancyNotedAt());
        }
        // The name stays in any case, since staff could not find a record without one.
        identify(
                name,
                own.birthDate() == null && Objects.equals(birthDate, theirs.birthDate()) ? null : birthDate,
                own.sex() == null && Objects.equals(sex, theirs.sex()) ? null : sex);
        return new OwnFacts(
                birthDate == null ? held.birthDate() : null,
                sex == null ? held.sex() : null,
                taken.with(returned.build(), Detail.Owner.PATIENT),
                theirStatement ? held.pregnancyNotedAt() : null);
    }

    /** A retired record under this ID that holds what the patient has now, so that the merge can be undone. */
    Patient retiredCopy(Identifier id) {
        Patient copy = retiredBlank(id);
        copy.identify(name, birthDate, sex);
        copy.describe(details(), Detail.Owner.PATIENT);
        copy.observations = observations;
        copy.pregnancyNotedAt = pregnancyNotedAt;
        copy.pregnancyVisitId = pregnancyVisitId;
        return copy;
    }

    Patient retiredBlank(Identifier id) {
        Patient blank = new Patient(id);
        blank.mergedInto = id();
        return blank;
    }

    void restore() {
        mergedInto = null;
    }

    /** Known without a query only of a patient who was registered in this transaction. */
    boolean isSurelyWithoutVisit() {
        return visitless;
    }

    void gainVisit() {
        visitless = false;
    }

    void rename(Identifier id) {
        note("patient ID", identifier(), id);
        patientId = id.value();
        issuer = id.issuer();
    }

    public long version() {
        return version;
    }

    public String uid() {
        return uid;
    }

    public Identifier identifier() {
        return new Identifier(patientId, issuer);
    }

    public String name() {
        return name;
    }

    public @Nullable LocalDate birthDate() {
        return birthDate;
    }

    public @Nullable String sex() {
        return sex;
    }

    public @Nullable Long mergedInto() {
        return mergedInto;
    }

    /** Name and ID, for the history and for exceptions. */
    public String label() {
        return (PersonNames.display(name) + " " + identifier()).strip();
    }
}
