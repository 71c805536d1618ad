package org.gantryris.order;

import java.util.List;
import java.util.Optional;
import org.gantryris.common.Change;
import org.gantryris.common.Code;
import org.gantryris.common.Details;
import org.gantryris.common.IdentifierKind;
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
}
