package org.gantryris.hl7.mapping;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.gantryris.common.Change;
import org.gantryris.common.Code;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.IdentifierKind;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Segment;
import org.gantryris.hl7.message.Value;
import org.gantryris.order.Priority;
import org.gantryris.order.StepRequest;
import org.gantryris.site.Hl7Sender;
import org.gantryris.site.Site;

/** One scheduled step as an order message gives it: an IPC, or an OBR without any. */
final class StepLine {
    private static final Map<String, Priority> PRIORITIES = Map.of(
            "S",
            Priority.STAT,
            "A",
            Priority.HIGH,
            "P",
            Priority.HIGH,
            "C",
            Priority.HIGH,
            "R",
            Priority.ROUTINE,
            "T",
            Priority.MEDIUM);

    final OrderItem item;
    final SenderFields.Found accession;
    final Value procedureId;
    final Value studyUid;
    final Value stepId;

    private final Segment obr;
    private final Segment ipc;
    private final SenderFields fields;

    StepLine(Message message, Site site, OrderItem item, Segment ipc) {
        this.item = item;
        this.obr = item.obr();
        this.ipc = ipc;
        fields = new SenderFields(message, site, name -> name.equals("IPC") ? ipc : item.first(name));
        // With an IPC, OBR-18 to 20 are free for the placer's own use.
        accession = fields.find(
                Hl7Sender.Value.ACCESSION_NUMBER, SenderFields.Found.at(ipc.exists() ? ipc.field(1) : obr.field(18)));
        procedureId = ipc.exists() ? ipc.field(2) : obr.field(19);
        stepId = ipc.exists() ? ipc.field(4) : obr.field(20);
        Value ofStudySegment = item.first("ZDS").field(1);
        studyUid = ipc.field(3).isPresent() ? ipc.field(3) : ofStudySegment;
    }

    /** Whether the two are steps of one requested procedure. */
    boolean sharesProcedureWith(StepLine other) {
        if (!studyUid.text().isEmpty() && !other.studyUid.text().isEmpty()) {
            return studyUid.text().equals(other.studyUid.text());
        }
        if (obr.equals(other.obr)) {
            return agree(accession.text(), other.accession.text())
                    && agree(procedureId.text(), other.procedureId.text());
        }
        return !procedureId.text().isEmpty()
                && procedureId.text().equals(other.procedureId.text())
                && accession.text().equals(other.accession.text())
                && !stepId.text().equals(other.stepId.text());
    }

    private static boolean agree(String one, String other) {
        return one.isEmpty() || other.isEmpty() || one.equals(other);
    }

    List<Code> procedureCodes() {
        return Stream.of(obr.field(44), obr.field(4))
                .map(field -> {
                    field.identifier(IdentifierKind.PROCEDURE_CODE);
                    return Composites.code(field);
                })
                .filter(code -> !code.text().isEmpty())
                .toList();
    }

    Change<Priority> priority() {
        return Stream.of(
                        item.first("TQ1").field(9).text(),
                        item.orc().field(7).text(6),
                        obr.field(27).text(6),
                        obr.field(5).text())
                .filter(code -> !code.isEmpty())
                .findFirst()
                .map(code -> Change.to(PRIORITIES.get(code.toUpperCase(Locale.ROOT))))
                .orElseGet(() -> item.first("TQ1").field(9).isGiven() ? Change.to(null) : Change.keep());
    }

    Details procedureDetails() {
        Details.Builder details = Details.builder()
                .text(Detail.PATIENT_STATE, Composites.given(obr.field(12), Composites::codeText))
                .text(Detail.CLINICAL_INFORMATION, obr.text(13))
                .text(
                        Detail.REQUESTING_PHYSICIAN,
                        Composites.given(obr.field(16).or(item.orc().field(12)), Composites::staffName))
                .list(Detail.RESULT_RECIPIENTS, Composites.each(obr.repetitions(28), Composites::staffName))
                .text(Detail.TRANSPORT, Composites.given(obr.field(30), Composites::codeText))
                .codes(Detail.REASON, Composites.each(obr.repetitions(31), Composites::code))
                .text(Detail.CONFIDENTIALITY_CODE, Composites.given(item.orc().field(28), Value::text))
                .text(Detail.PROCEDURE_COMMENTS, Composites.comments(item.procedureNotes()));
        Value issued = ipc.field(1);
        if (!issued.joined("", 2, 3).isEmpty()) {
            details.text(Detail.ACCESSION_ISSUER, issued.text(2))
                    .text(Detail.ACCESSION_UNIVERSAL_ID, issued.text(3))
                    .text(Detail.ACCESSION_UNIVERSAL_ID_TYPE, issued.text(4));
        }
        return details.build();
    }

    /** {@code ownText} describes the step by its OBR, for a procedure that several OBR segments make up. */
    StepRequest step(boolean ownText) {
        Code alternate = Composites.code(obr.field(4), 4);
        Code service = Composites.code(obr.field(4));
        List<Code> protocols = Composites.each(ipc.repetitions(6), Composites::code);
        if (protocols == null && !alternate.text().isEmpty()) {
            protocols = List.of(alternate);
        } else if (protocols == null
                && obr.field(44).isPresent()
                && !service.text().isEmpty()
                && !service.value().equals(obr.field(44).text())) {
            protocols = List.of(service);
        }
        Details details = Details.builder()
                .codes(Detail.PROTOCOLS, protocols)
                .text(
                        Detail.STEP_DESCRIPTION,
                        protocols != null
                                ? protocols.stream().map(Code::text).findFirst().orElse("")
                                : ownText ? service.text() : null)
                .text(Detail.PERFORMER, Composites.given(obr.field(34), Composites::nestedStaffName))
                .text(Detail.STATION_NAME, Composites.given(ipc.field(7), Value::text))
                .text(Detail.STEP_LOCATION, Composites.given(ipc.field(8), Value::text))
                .text(Detail.STEP_COMMENTS, item.first("TQ1").text(11))
                .build();
        Value timing = item.orc().field(7);
        Instant start = fields.start(
                SenderFields.Found.at(item.first("TQ1").field(7)),
                new SenderFields.Found(timing, timing.text(4)),
                new SenderFields.Found(obr.field(27), obr.field(27).text(4)),
                SenderFields.Found.at(obr.field(36)),
                SenderFields.Found.at(obr.field(6)),
                SenderFields.Found.at(obr.field(7)));
        return new StepRequest(
                stepId.identifier(IdentifierKind.STEP_ID),
                fields.modality(SenderFields.Found.at(ipc.field(5)), SenderFields.Found.at(obr.field(24))),
                fields.stations(ipc.repetitions(9), ipc.field(7), item.orc().field(18)),
                start,
                null,
                details);
    }
}
