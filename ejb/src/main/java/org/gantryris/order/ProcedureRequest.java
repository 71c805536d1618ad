package org.gantryris.order;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.gantryris.common.Change;
import org.gantryris.common.Code;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.IdentifierKind;
import org.gantryris.patient.Patient;
import org.gantryris.patient.PatientFacts;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Site;

/**
 * What a command says about one requested procedure. An identifier that it does not give is empty.
 *
 * @param codes the procedure's code, then others under which the catalogue may know it
 * @param steps at least one, which may say nothing
 */
public record ProcedureRequest(
        String accessionNumber,
        String procedureId,
        String studyUid,
        List<Code> codes,
        Change<Side> side,
        Change<Priority> priority,
        Details details,
        List<StepRequest> steps) {

    public static final ProcedureRequest NONE =
            new ProcedureRequest("", "", "", List.of(), Change.keep(), Change.keep(), Details.NONE, List.of());

    public ProcedureRequest {
        IdentifierKind.ACCESSION_NUMBER.check(accessionNumber);
        IdentifierKind.PROCEDURE_ID.check(procedureId);
        IdentifierKind.STUDY_UID.check(studyUid);
        codes.forEach(code -> IdentifierKind.PROCEDURE_CODE.check(code.value()));
        steps = steps.isEmpty() ? List.of(StepRequest.NONE) : steps;
    }

    public static ProcedureRequest of(
            Code code, Change<Side> side, Change<Priority> priority, Details details, StepRequest step) {
        return new ProcedureRequest("", "", "", List.of(code), side, priority, details, List.of(step));
    }

    ProcedureRequest withoutCodes() {
        return new ProcedureRequest(accessionNumber, procedureId, studyUid, List.of(), side, priority, details, steps);
    }

    Optional<CatalogueProcedure> catalogued(Site site) {
        return codes.stream()
                .flatMap(code -> site.procedure(code.value()).stream())
                .findFirst();
    }

    /** Its identifiers, codes and side, each with its kind before it. */
    List<String> names() {
        return Stream.of(
                        identifiers().stream(),
                        codes.stream().map(code -> "code " + code.value()),
                        Stream.ofNullable(side.value()).map(named -> "side " + named))
                .flatMap(names -> names)
                .toList();
    }

    List<String> identifiers() {
        return Stream.of("accession " + accessionNumber, "procedure " + procedureId, "study " + studyUid)
                .filter(name -> !name.endsWith(" "))
                .toList();
    }

    /** With the allergies that the order names and the patient's record has not taken. */
    ProcedureRequest withAllergiesBeyond(PatientFacts facts, Patient patient) {
        List<String> untaken = facts.details().list(Detail.ALLERGIES).stream()
                .filter(allergen -> !patient.details().list(Detail.ALLERGIES).contains(allergen))
                .toList();
        return untaken.isEmpty()
                ? this
                : new ProcedureRequest(
                        accessionNumber,
                        procedureId,
                        studyUid,
                        codes,
                        side,
                        priority,
                        details.toBuilder()
                                .list(Detail.ALLERGIES_OF_ORDER, untaken)
                                .build(),
                        steps);
    }

    /** Empty if it gives no code. */
    String label() {
        return codes.isEmpty()
                ? ""
                : codes.get(0).value() + "|" + codes.get(0).meaning() + "|" + Objects.toString(side.value(), "");
    }
}
