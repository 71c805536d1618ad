package org.gantryris.patient;

import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Entity;
import jakarta.persistence.Transient;
import jakarta.persistence.Version;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.gantryris.common.Change;
import org.gantryris.common.Described;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Identifier;
import org.gantryris.common.PersonNames;
import org.gantryris.common.Uids;
import org.jspecify.annotations.Nullable;

/** A person, under the ID that devices are told. */
@Entity
public class Patient extends Described {
    /** How long a statement about pregnancy is believed. */
    public static final Duration PREGNANCY_VALID = Duration.ofDays(300);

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
    private @Nullable Long mergedInto;

    @Transient
    private boolean visitless;

    protected Patient() {}

    Patient(Identifier id) {
        uid = Uids.next();
        visitless = true;
        patientId = id.value();
        issuer = id.issuer();
    }

    /** Returns what changed, in words. */
    List<String> update(PatientFacts facts) {
        List<String> changed = new ArrayList<>();
        name = requireNonNullElse(noting(changed, "name", name, facts.name()), "");
        nameKey = PersonNames.key(name);
        birthDate = noting(changed, "birth date", birthDate, facts.birthDate());
        sex = noting(changed, "sex", sex, facts.sex());
        Details before = details();
        describe(facts.details(), Detail.Owner.PATIENT);
        for (Detail detail : facts.details().given()) {
            if (!before.list(detail).equals(details().list(detail))) {
                changed.add(detail.name().toLowerCase(Locale.ROOT).replace('_', ' '));
            }
        }
        if (facts.details().given().contains(Detail.PREGNANCY)) {
            pregnancyNotedAt = Instant.now();
        }
        return changed;
    }

    private static <T> @Nullable T noting(List<String> changed, String label, @Nullable T stored, Change<T> change) {
        T value = change.applyTo(stored);
        if (!Objects.equals(value, stored)) {
            changed.add(stored == null || stored.equals("") ? label : label + " (was " + stored + ")");
        }
        return value;
    }

    /** Whether both name and birth date contradict this record. One alone is taken for a correction. */
    public boolean isSomebodyElse(@Nullable String otherName, @Nullable LocalDate otherBirthDate) {
        return otherName != null
                && PersonNames.differ(name, otherName)
                && birthDate != null
                && otherBirthDate != null
                && !birthDate.equals(otherBirthDate);
    }

    /** The facts without those that only repeat this record. */
    PatientFacts news(PatientFacts facts) {
        return new PatientFacts(
                facts.id(),
                name.equals(facts.name().value()) ? Change.keep() : facts.name(),
                Objects.equals(birthDate, facts.birthDate().value()) ? Change.keep() : facts.birthDate(),
                Objects.equals(sex, facts.sex().value()) ? Change.keep() : facts.sex(),
                facts.details());
    }

    /** The changes, with their allergies and alerts added to the stored ones instead of replacing them. */
    Details keepingWarnings(Details changes) {
        Details.Builder kept = changes.toBuilder();
        for (Detail warning : List.of(Detail.ALLERGIES, Detail.ALERTS)) {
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
        Details warnings = keepingWarnings(Details.builder()
                .list(
                        Detail.ALLERGIES,
                        other.details().list(Detail.ALLERGIES).isEmpty()
                                ? null
                                : other.details().list(Detail.ALLERGIES))
                .list(
                        Detail.ALERTS,
                        other.details().list(Detail.ALERTS).isEmpty()
                                ? null
                                : other.details().list(Detail.ALERTS))
                .build());
        Details.Builder taken = other.details().toBuilder()
                .text(Detail.ISSUER_UNIVERSAL_ID, "")
                .text(Detail.ISSUER_UNIVERSAL_ID_TYPE, "");
        describe(taken.build(), Detail.Owner.PATIENT);
        describe(own, Detail.Owner.PATIENT);
        describe(warnings, Detail.Owner.PATIENT);
        if (other.pregnancyNotedAt != null
                && (pregnancyNotedAt == null || pregnancyNotedAt.isBefore(other.pregnancyNotedAt))) {
            describe(
                    Details.builder()
                            .text(Detail.PREGNANCY, other.details().text(Detail.PREGNANCY))
                            .build(),
                    Detail.Owner.PATIENT);
            pregnancyNotedAt = other.pregnancyNotedAt;
        }
        name = name.isEmpty() ? other.name : name;
        nameKey = PersonNames.key(name);
        birthDate = birthDate == null ? other.birthDate : birthDate;
        sex = sex == null ? other.sex : sex;
        other.mergedInto = id();
    }

    /** Known without a query only of a patient who was registered in this transaction. */
    boolean isSurelyWithoutVisit() {
        return visitless;
    }

    void gainVisit() {
        visitless = false;
    }

    void rename(Identifier id) {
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
}
