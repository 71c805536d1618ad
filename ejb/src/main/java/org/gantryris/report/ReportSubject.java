package org.gantryris.report;

import org.gantryris.order.OrderNumbers;
import org.gantryris.patient.PatientFacts;
import org.jspecify.annotations.Nullable;

/** Whom and what a report from elsewhere says it is about. A text that it does not give is empty. */
public record ReportSubject(
        @Nullable PatientFacts patient,
        String studyUid,
        String accessionNumber,
        String procedureId,
        OrderNumbers numbers,
        String code) {
    @Override
    public String toString() {
        return !accessionNumber.isEmpty()
                ? "accession number " + accessionNumber
                : !studyUid.isEmpty() ? "study " + studyUid : "order " + numbers;
    }
}
