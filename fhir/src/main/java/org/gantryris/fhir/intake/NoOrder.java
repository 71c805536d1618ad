package org.gantryris.fhir.intake;

import org.gantryris.fhir.rest.FhirError;

/** For a request that orders nothing. It is refused, and is no trouble that staff must hear of. */
final class NoOrder extends FhirError {
    private static final long serialVersionUID = 1L;

    NoOrder() {
        super(422, "A draft, a proposal, a plan or a request not to perform is no order, so it was not stored");
    }
}
