package org.gantryris.report;

import java.util.List;
import org.gantryris.order.OrderNumbers;
import org.gantryris.order.Side;
import org.gantryris.patient.PatientFacts;
import org.jspecify.annotations.Nullable;

/** Whom and what a report from elsewhere says it is about. A text that it does not give is empty. The document IDs are its own and its parent's. */
public record ReportSubject(
        @Nullable PatientFacts patient,
        String studyUid,
        String accessionNumber,
        String procedureId,
        OrderNumbers numbers,
        String code,
        @Nullable Side side,
        List<String> documentIds) {
    @Override
    public String toString() {
        return !accessionNumber.isEmpty()
                ? "accession number " + accessionNumber
                : !studyUid.isEmpty() ? "study " + studyUid : "order " + numbers;
    }

    public boolean namesNoExam() {
        return studyUid.isEmpty() && accessionNumber.isEmpty() && numbers.equals(OrderNumbers.NONE);
    }
}
