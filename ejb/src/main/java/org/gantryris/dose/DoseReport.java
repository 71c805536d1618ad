package org.gantryris.dose;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.Set;
import java.util.stream.Collectors;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Mentions;
import org.jspecify.annotations.Nullable;

/** A stored dose report, without its bytes. */
public record DoseReport(
        long id,
        String sopInstanceUid,
        String sender,
        Instant receivedAt,
        DoseReading reading,
        @Nullable Long procedureId,
        boolean byHand)
        implements AboutPatients {
    boolean isRead() {
        return reading.unread().isEmpty();
    }

    Instant time() {
        return requireNonNullElse(reading.start(), receivedAt);
    }

    @Override
    public void mention(Mentions mentions) {
        if (procedureId == null) {
            mentions.patientId(reading.patient().id().value());
        } else {
            mentions.procedure(procedureId);
        }
    }

    /** Whether both tell of the same irradiation. */
    boolean overlaps(DoseReport other) {
        Set<String> own = reading.events().stream()
                .map(DoseEvent::uid)
                .filter(uid -> !uid.isEmpty())
                .collect(Collectors.toSet());
        return id == other.id
                || other.reading.events().stream().map(DoseEvent::uid).anyMatch(own::contains);
    }
}
