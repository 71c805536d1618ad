package org.gantryris.hl7.outbound;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.hl7.mapping.KeptField;
import org.gantryris.hl7.message.AsSent;
import org.gantryris.hl7.message.SegmentBuilder;
import org.gantryris.hl7.message.Times;
import org.gantryris.patient.IdentityChanged;
import org.gantryris.patient.Patient;
import org.gantryris.patient.Visit;
import org.gantryris.site.Hl7Destination;
import org.gantryris.site.Site;
import org.jspecify.annotations.Nullable;

/** PID and PV1, and the ADT messages that consist of them. */
final class PatientSegments {
    private static final Map<String, String> STRUCTURES =
            Map.of("A07", "A06", "A08", "A01", "A13", "A01", "A28", "A05", "A40", "A39", "A47", "A30");
    private static final String NULL = "\"\"";

    private PatientSegments() {}

    static String of(Filing filing) {
        return pid(filing.patient(), filing.visit()).encode()
                + pv1(filing.visit()).encode();
    }
    /** The history's note tells which values had been known: only those are erased at the receiver. */
    static Outgoing update(
            String event, Patient patient, @Nullable Visit visit, String note, Site site, Hl7Destination to) {
        SegmentBuilder pid = pid(patient, visit);
        if (patient.birthDate() == null && note.contains("birth date (was")) {
            pid.set(7, NULL);
        }
        if (patient.sex() == null && note.contains("sex (was")) {
            pid.set(8, NULL);
        }
        return adt(
                event,
                pid.encode()
                        + pv1(visit)
                                .set(45, Fields.time(visit == null ? null : visit.dischargedAt(), site, to))
                                .encode(),
                site.zone());
    }

    static Outgoing identity(IdentityChanged change, ZoneId zone) {
        return adt(
                change.merge() ? "A40" : "A47",
                pid(change.patient(), null).encode()
                        + new SegmentBuilder("MRG")
                                .set(1, Fields.extended(change.priorId()))
                                .encode(),
                zone);
    }

    private static Outgoing adt(String event, String segments, ZoneId zone) {
        return new Outgoing(
                "ADT",
                event,
                "ADT_" + STRUCTURES.getOrDefault(event, event),
                new SegmentBuilder("EVN")
                                .set(1, event)
                                .set(2, Times.stamp(Instant.now(), zone))
                                .encode()
                        + segments);
    }

    private static SegmentBuilder pid(Patient patient, @Nullable Visit visit) {
        LocalDate born = patient.birthDate();
        Details details = patient.details();
        SegmentBuilder pid = new SegmentBuilder("PID")
                .set(1, "1")
                .set(3, Fields.extended(patient.identifier()))
                .set(3, 4, 2, details.text(Detail.ISSUER_UNIVERSAL_ID))
                .set(3, 4, 3, details.text(Detail.ISSUER_UNIVERSAL_ID_TYPE))
                .set(7, born == null ? "" : DateTimeFormatter.BASIC_ISO_DATE.format(born))
                .set(8, requireNonNullElse(patient.sex(), ""))
                .copyOr(11, KeptField.ADDRESS.in(details), details.text(Detail.ADDRESS))
                .set(18, visit == null ? "" : visit.details().text(Detail.ACCOUNT_NUMBER));
        String[] writings = patient.name().split("=", 3);
        for (int i = 0; i < writings.length; i++) {
            if (!writings[i].isEmpty()) {
                Stream<String> writing =
                        writings.length == 1 ? Stream.empty() : Stream.of("", "L", "AIP".substring(i, i + 1));
                pid.repeat(
                        5,
                        Stream.concat(Arrays.stream(Fields.personName(writings[i])), writing)
                                .toArray(String[]::new));
            }
        }
        return pid;
    }

    private static SegmentBuilder pv1(@Nullable Visit visit) {
        Details details = visit == null ? Details.NONE : visit.details();
        String patientClass = details.text(Detail.PATIENT_CLASS);
        return new SegmentBuilder("PV1")
                .set(1, "1")
                .set(2, patientClass.isEmpty() ? "U" : patientClass)
                .copyOr(
                        3,
                        KeptField.LOCATION.in(details),
                        details.text(Detail.LOCATION).split(", ", 3))
                .copy(7, AsSent.read(details.text(Detail.ATTENDING_PHYSICIAN_AS_SENT)))
                .copyOr(
                        8,
                        KeptField.REFERRING_PHYSICIAN.in(details),
                        Fields.staffName(details.text(Detail.REFERRING_PHYSICIAN)))
                .set(19, Fields.extended(visit == null ? null : visit.number()))
                // IHE requires the indicator with a visit number.
                .set(51, visit == null || visit.number() == null ? "" : "V");
    }
}
