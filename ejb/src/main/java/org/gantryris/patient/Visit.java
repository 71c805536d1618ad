package org.gantryris.patient;

import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import java.time.Instant;
import java.util.stream.Stream;
import org.gantryris.common.Described;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Identifier;
import org.gantryris.common.Uids;
import org.jspecify.annotations.Nullable;

/** A stay in the hospital, or a call at it. */
@Entity
public class Visit extends Described {
    public static final String INPATIENT = "I";
    public static final String OUTPATIENT = "O";

    public enum Status {
        PLANNED,
        ADMITTED,
        DISCHARGED,
        CANCELLED
    }

    private String uid;
    private long patientId;
    private @Nullable String number;
    private String issuer;

    @Enumerated(EnumType.STRING)
    private Status status = Status.ADMITTED;

    private @Nullable Instant admittedAt;
    private @Nullable Instant dischargedAt;
    private @Nullable String previousLocation;

    protected Visit() {}

    Visit(Patient patient, @Nullable Identifier number) {
        uid = Uids.next();
        patientId = patient.id();
        patient.gainVisit();
        this.number = number == null ? null : number.value();
        issuer = number == null ? "" : number.issuer();
    }

    void apply(VisitEvent event, VisitFacts facts, Instant now) {
        String location = details().text(Detail.LOCATION);
        String referrer = facts.details().text(Detail.REFERRING_PHYSICIAN);
        if (!referrer.isEmpty() && !referrer.equals(details().text(Detail.REFERRING_PHYSICIAN))) {
            describe(
                    Details.builder()
                            .clear(Detail.REFERRER_ID)
                            .clear(Detail.REFERRER_PHONES)
                            .build(),
                    Detail.Owner.VISIT);
        }
        describe(facts.details(), Detail.Owner.VISIT);
        admittedAt = facts.admittedAt().applyTo(admittedAt);
        switch (event) {
            case ADMIT, REGISTER, UNDO_DISCHARGE -> {
                status = Status.ADMITTED;
                dischargedAt = null;
            }
            case PLAN -> status = Status.PLANNED;
            case TRANSFER -> previousLocation = location;
            case UNDO_TRANSFER -> {
                if (!facts.details().given().contains(Detail.LOCATION)) {
                    set(Detail.LOCATION, previousLocation);
                }
            }
            case DISCHARGE -> {
                status = Status.DISCHARGED;
                dischargedAt = requireNonNullElse(facts.dischargedAt(), now);
            }
            case TO_INPATIENT -> set(Detail.PATIENT_CLASS, INPATIENT);
            case TO_OUTPATIENT -> set(Detail.PATIENT_CLASS, OUTPATIENT);
            case UNDO_ADMIT, UNDO_PLAN -> status = Status.CANCELLED;
            case UPDATE, DEPART, ARRIVE -> {}
        }
        if (facts.details().text(Detail.PATIENT_CLASS).isEmpty()
                && (event == VisitEvent.ADMIT || event == VisitEvent.REGISTER)) {
            set(Detail.PATIENT_CLASS, event == VisitEvent.ADMIT ? INPATIENT : OUTPATIENT);
        }
    }

    void set(Detail detail, @Nullable String text) {
        describe(Details.builder().text(detail, text).build(), Detail.Owner.VISIT);
    }

    void moveTo(Patient patient) {
        patientId = patient.id();
        patient.gainVisit();
    }

    boolean isOpen() {
        return status == Status.ADMITTED || status == Status.PLANNED;
    }

    boolean hasNumber(Identifier other) {
        return number != null && other.mayBe(new Identifier(number, issuer));
    }

    /** Whether the facts could be about this visit without contradicting who referred the patient, or as what. */
    boolean agreesWith(VisitFacts facts) {
        return Stream.of(Detail.PATIENT_CLASS, Detail.REFERRING_PHYSICIAN).allMatch(detail -> {
            String said = facts.details().text(detail);
            return said.isEmpty() || said.equals(details().text(detail));
        });
    }

    public String uid() {
        return uid;
    }

    public long patientId() {
        return patientId;
    }

    public @Nullable Identifier number() {
        return Identifier.ofNullable(number, issuer);
    }

    public Status status() {
        return status;
    }

    public @Nullable Instant dischargedAt() {
        return dischargedAt;
    }
}
