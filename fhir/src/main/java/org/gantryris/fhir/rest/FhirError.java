package org.gantryris.fhir.rest;

import org.gantryris.common.Refusal;
import org.hl7.fhir.r4.model.OperationOutcome;

/** A request that FHIR's own rules do not allow. Nothing has changed. */
public class FhirError extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;

    public FhirError(int status, String reason) {
        super(reason);
        this.status = status;
    }

    public static FhirError notFound(String what) {
        return new FhirError(404, "There is no " + what);
    }

    /** For a resource that is well formed, and breaks a rule. */
    public static FhirError unprocessable(String reason) {
        return new FhirError(422, reason);
    }

    /** What a use case has refused while it was given a resource. */
    public static FhirError of(Refusal refusal) {
        return new FhirError(
                switch (refusal.reason()) {
                    case INVALID, MISSING, UNKNOWN -> 422;
                    case FORBIDDEN -> 403;
                    case THROTTLED -> 429;
                    case UNAVAILABLE -> 503;
                    case DUPLICATE, CONFLICT, DOUBTFUL_PATIENT -> 409;
                },
                refusal.getMessage());
    }

    public int status() {
        return status;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }

    public static OperationOutcome outcome(int status, String reason) {
        OperationOutcome outcome = new OperationOutcome();
        outcome.addIssue()
                .setSeverity(
                        status < 400
                                ? OperationOutcome.IssueSeverity.INFORMATION
                                : OperationOutcome.IssueSeverity.ERROR)
                .setDiagnostics(reason)
                .setCode(OperationOutcome.IssueType.fromCode(
                        switch (status) {
                            case 200, 201 -> "informational";
                            case 400 -> "invalid";
                            case 401 -> "login";
                            case 403 -> "forbidden";
                            case 404 -> "not-found";
                            case 405, 406, 415 -> "not-supported";
                            case 409, 412 -> "conflict";
                            case 413 -> "too-long";
                            case 422 -> "business-rule";
                            case 429 -> "throttled";
                            case 503 -> "transient";
                            default -> "exception";
                        }));
        return outcome;
    }
}
