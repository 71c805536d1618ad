package org.gantryris.hl7.mapping;

import static java.util.Objects.requireNonNullElse;

import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import org.gantryris.common.Change;
import org.gantryris.common.Code;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Identifier;
import org.gantryris.common.IdentifierKind;
import org.gantryris.hl7.message.AsSent;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Segment;
import org.gantryris.hl7.message.Times;
import org.gantryris.hl7.message.Value;
import org.gantryris.patient.VisitFacts;
import org.gantryris.site.Hl7Sender;
import org.jspecify.annotations.Nullable;

/** PV1 and DG1. */
public final class VisitMapping {
    private VisitMapping() {}

    public static VisitFacts facts(Message message, ZoneId ofSite) {
        ZoneId zone = message.zone(ofSite);
        Segment pv1 = message.first("PV1");
        List<Code> diagnoses = message.all("DG1").stream()
                .map(VisitMapping::diagnosis)
                .filter(Objects::nonNull)
                .toList();
        Details.Builder kept = Details.builder();
        KeptField.LOCATION.read(pv1.repetitions(3), kept);
        KeptField.REFERRING_PHYSICIAN.read(pv1.repetitions(8), kept);
        Details details = kept.text(Detail.ATTENDING_PHYSICIAN_AS_SENT, AsSent.of(pv1.repetitions(7)))
                .text(
                        Detail.ACCOUNT_NUMBER,
                        pv1.field(19).isPresent()
                                ? Composites.given(message.first("PID").field(18), Value::text)
                                : null)
                .text(
                        Detail.PATIENT_CLASS,
                        Composites.given(
                                pv1.field(2),
                                value -> Words.code(message.sender(), Hl7Sender.Table.PATIENT_CLASS, value.text())))
                .text(Detail.RESIDENCE, Composites.given(pv1.field(3), place -> place.joined(", ", 4, 7, 8, 1, 2, 3)))
                .codes(
                        Detail.VISIT_REASON,
                        Composites.each(List.of(message.first("PV2").field(3)), Composites::code))
                .codes(Detail.REFERRER_ID, Composites.staffId(pv1.field(8)))
                .list(Detail.REFERRER_PHONES, referrerPhones(message))
                .text(Detail.VISIT_COMMENTS, message.first("PV2").text(12))
                .codes(Detail.DIAGNOSES, diagnoses.isEmpty() ? null : diagnoses)
                .build();
        return new VisitFacts(
                Composites.extended(pv1.field(19).or(message.first("PID").field(18)), IdentifierKind.VISIT_NUMBER),
                pv1.field(44).isGiven() ? Change.to(Times.instant(pv1.field(44), zone)) : Change.keep(),
                Times.instant(pv1.field(45), zone),
                details);
    }

    /** From the ROL of the referring provider. */
    private static @Nullable List<String> referrerPhones(Message message) {
        return Composites.each(
                message.all("ROL").stream()
                        .filter(rol -> rol.field(3).text().equals("RP"))
                        .flatMap(rol -> rol.repetitions(12).stream())
                        .toList(),
                Composites::phone);
    }

    /** A visit or account number. */
    public static @Nullable Identifier number(Value field) {
        return Composites.extended(field, IdentifierKind.VISIT_NUMBER);
    }

    private static @Nullable Code diagnosis(Segment dg1) {
        Code code = Composites.code(dg1.field(3));
        String text = dg1.text(4);
        if (!dg1.field(3).isGiven() && text == null) {
            return null;
        }
        return new Code(
                code.value(),
                code.scheme().isEmpty() ? dg1.field(2).text() : code.scheme(),
                code.meaning().isEmpty() ? requireNonNullElse(text, "") : code.meaning());
    }
}
