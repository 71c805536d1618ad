package org.gantryris.hl7.mapping;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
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
import org.gantryris.order.Side;
import org.gantryris.order.StepRequest;
import org.gantryris.site.Hl7Sender;
import org.gantryris.site.Modalities;
import org.gantryris.site.Site;
import org.jspecify.annotations.Nullable;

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
    private final Site site;
    private final Hl7Sender sender;
    private final Consumer<String> warnings;

    StepLine(Message message, Site site, OrderItem item, Segment ipc, Consumer<String> warnings) {
        this.site = site;
        this.sender = message.sender();
        this.warnings = warnings;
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

    /** Whether the sender has named the procedure or the step. An accession number may cover several. */
    boolean isIdentified() {
        return Stream.of(procedureId, stepId, studyUid).anyMatch(Value::isPresent);
    }

    private static boolean agree(String one, String other) {
        return one.isEmpty() || other.isEmpty() || one.equals(other);
    }

    boolean readsObr18() {
        return !ipc.exists() && !sender.fields().containsKey(Hl7Sender.Value.ACCESSION_NUMBER);
    }

    List<Code> procedureCodes() {
        Stream.of(obr.field(44), obr.field(4)).forEach(field -> field.identifier(IdentifierKind.PROCEDURE_CODE));
        return codes().toList();
    }

    /** For a message that only refers to the procedure, and that no odd value may stop. */
    List<Code> namedCodes() {
        return codes().filter(code -> IdentifierKind.PROCEDURE_CODE.fits(code.value())
                        && !code.value().isEmpty())
                .toList();
    }

    StepRequest namedStep() {
        return new StepRequest(
                IdentifierKind.STEP_ID.fits(stepId.text()) ? stepId.text() : "",
                "",
                List.of(),
                null,
                null,
                Details.NONE);
    }

    private Stream<Code> codes() {
        return Stream.of(obr.field(44), obr.field(4))
                .map(field -> Composites.procedureCode(field, sender))
                .filter(code -> !code.text().isEmpty());
    }

    Change<Side> side() {
        return new Sides(obr, item.all("OBX"), sender).ofOrder(warnings);
    }

    Change<Side> namedSide() {
        Side side = new Sides(obr, item.all("OBX"), sender).named();
        return side == null ? Change.keep() : Change.to(side);
    }

    Change<Priority> priority() {
        String code = Stream.of(
                        item.first("TQ1").field(9).text(),
                        item.orc().field(7).text(6),
                        obr.field(27).text(6),
                        obr.field(5).text())
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
        Priority priority = PRIORITIES.get(Words.code(sender, Hl7Sender.Table.PRIORITY, code));
        if (priority == null && !code.isEmpty()) {
            warnings.accept("The priority %s is not known, so it was left out; %s"
                    .formatted(code, Words.advice(Hl7Sender.Table.PRIORITY)));
        }
        boolean erased = code.isEmpty() && item.first("TQ1").field(9).isGiven();
        return priority != null || erased ? Change.to(priority) : Change.keep();
    }

    Details procedureDetails() {
        Details.Builder details = Details.builder()
                .text(Detail.PATIENT_STATE, Composites.given(obr.field(12), Composites::codeText))
                .text(Detail.CLINICAL_INFORMATION, obr.text(13))
                .list(Detail.ANSWERS, Answers.of(item.all("OBX")))
                .codes(
                        Detail.REQUESTER_ID,
                        Composites.staffId(obr.field(16).or(item.orc().field(12))))
                .text(Detail.TRANSPORT, Composites.given(obr.field(30), Composites::codeText))
                .codes(Detail.REASON, Composites.each(obr.repetitions(31), Composites::code))
                .text(Detail.CONFIDENTIALITY_CODE, Composites.given(item.orc().field(28), Value::text))
                .text(Detail.PROCEDURE_COMMENTS, Composites.comments(item.procedureNotes()));
        KeptField.REQUESTING_PHYSICIAN.read(List.of(obr.field(16).or(item.orc().field(12))), details);
        KeptField.RESULT_RECIPIENTS.read(obr.repetitions(28), details);
        if (readsObr18() && accession.text().matches("\\D+|\\p{Alpha}{2,} \\d{1,2}")) {
            warnings.accept(obr.place(18) + ": " + accession.text() + " does not look like an accession number. "
                    + OrderMapping.ABOUT_OBR_18);
        }
        warnOfDelimitersInIdentifiers();
        Value issued = ipc.field(1);
        if (!issued.joined("", 2, 3).isEmpty()) {
            details.text(Detail.ACCESSION_ISSUER, issued.text(2))
                    .text(Detail.ACCESSION_UNIVERSAL_ID, issued.text(3))
                    .text(Detail.ACCESSION_UNIVERSAL_ID_TYPE, issued.text(4));
        }
        return details.build();
    }

    /** HL7 ends a value at a delimiter, which a sender that did not escape it does not expect. */
    private void warnOfDelimitersInIdentifiers() {
        warnOfDelimiters(item.orc(), 2, 3);
        warnOfDelimiters(obr, 2, 3, 4);
        warnOfDelimiters(ipc, 1, 2, 4);
        if (readsObr18()) {
            warnOfDelimiters(obr, 18, 19, 20);
        }
    }

    private void warnOfDelimiters(Segment segment, int... numbers) {
        for (int number : numbers) {
            Value field = segment.field(number);
            boolean isCode = segment.is("OBR") && number == 4;
            String read = isCode ? field.phrase(1) : field.text();
            boolean repeats = segment.repetitions(number).stream().skip(1).anyMatch(Value::isPresent);
            if (!read.isEmpty() && (repeats || !read.equals(field.component(1)))) {
                warnings.accept(Composites.cutAtDelimiter(field, read));
            }
        }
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
        return new StepRequest(
                stepId.identifier(IdentifierKind.STEP_ID),
                modality(),
                fields.stations(ipc.repetitions(9), ipc.field(7), item.orc().field(18)),
                start(),
                null,
                details);
    }

    @Nullable
    Instant start() {
        Value timing = item.orc().field(7);
        return fields.start(
                SenderFields.Found.at(item.first("TQ1").field(7)),
                new SenderFields.Found(timing, timing.text(4)),
                new SenderFields.Found(obr.field(27), obr.field(27).text(4)),
                SenderFields.Found.at(obr.field(36)),
                SenderFields.Found.at(obr.field(6)),
                SenderFields.Found.at(obr.field(7)));
    }

    /** OBR-24 is meant for a section of the hospital, so a value that no device would ask for yields to the catalogue. */
    private String modality() {
        String modality = fields.modality(SenderFields.Found.at(ipc.field(5)), SenderFields.Found.at(obr.field(24)));
        boolean catalogued = codes().anyMatch(code -> site.procedure(code.value())
                .filter(known -> !known.steps().isEmpty())
                .isPresent());
        return catalogued && !Modalities.isKnown(modality, site) ? "" : modality;
    }
}
