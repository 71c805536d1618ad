package org.gantryris.dose;

import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Identifier;
import org.gantryris.common.PersonNames;
import org.gantryris.performed.Performance;
import org.jspecify.annotations.Nullable;

/**
 * What was read of a dose report. A text that it does not give is empty.
 *
 * @param performedUid the performed step that it is about, if it names one
 * @param start of the first irradiation
 * @param written when the device made the report
 * @param totals as the device states them
 * @param unread why it counts for nothing, or empty
 */
public record DoseReading(
        String studyUid,
        String performedUid,
        String accessionNumber,
        Performance.NamedPatient patient,
        String device,
        @Nullable Instant start,
        @Nullable Instant written,
        Amounts totals,
        int statedEvents,
        List<DoseEvent> events,
        String unread) {

    /** For bytes that are no data set. */
    public static DoseReading unreadable(String reason) {
        return new DoseReading(
                "",
                "",
                "",
                new Performance.NamedPatient(new Identifier("", ""), "", null, ""),
                "",
                null,
                null,
                Amounts.NONE,
                0,
                List.of(),
                reason);
    }

    /** Whom it names, for people. */
    public String label() {
        return Stream.of(
                        PersonNames.display(patient.name()),
                        patient.id().value().isEmpty()
                                ? ""
                                : "ID " + patient.id().value(),
                        accessionNumber.isEmpty() ? "" : "accession number " + accessionNumber)
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
    }
}
