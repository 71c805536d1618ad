package org.gantryris.web.api;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.gantryris.dose.Amounts;
import org.gantryris.dose.StudyDose;
import org.gantryris.order.StepView;
import org.gantryris.site.DoseQuantity;
import org.jspecify.annotations.Nullable;

/** The dose of one study. Without an exam, patient and accession number are those that its report names. */
public record DoseJson(
        String studyInstanceUid,
        @Nullable Long procedure,
        String accessionNumber,
        String patientId,
        Instant performedAt,
        String station,
        StudyDose.Source source,
        List<Long> reports,
        @Nullable Long events,
        @Nullable BigDecimal dlpMGyCm,
        @Nullable BigDecimal dlpHeadMGyCm,
        @Nullable BigDecimal dlpBodyMGyCm,
        @Nullable BigDecimal ctdiVolMGy,
        @Nullable BigDecimal dapGyCm2,
        @Nullable BigDecimal referencePointMGy,
        @Nullable BigDecimal fluoroscopySeconds,
        @Nullable BigDecimal agdLeftMGy,
        @Nullable BigDecimal agdRightMGy,
        @Nullable BigDecimal activityMBq,
        String remark,
        String alert,
        StudyDose.@Nullable Review review) {
    static DoseJson of(StudyDose dose) {
        StepView exam = dose.exam();
        Amounts amounts = dose.amounts();
        return new DoseJson(
                dose.studyUid(),
                exam == null ? null : exam.procedure().id(),
                exam == null
                        ? requireNonNull(dose.named()).reading().accessionNumber()
                        : exam.procedure().accessionNumber(),
                exam == null
                        ? requireNonNull(dose.named()).reading().patient().id().value()
                        : exam.patient().identifier().value(),
                dose.performedAt(),
                dose.station(),
                dose.source(),
                dose.reports(),
                dose.events(),
                amounts.get(DoseQuantity.DLP),
                amounts.get(DoseQuantity.DLP_HEAD),
                amounts.get(DoseQuantity.DLP_BODY),
                amounts.get(DoseQuantity.CTDI_VOL),
                amounts.get(DoseQuantity.DAP),
                amounts.get(DoseQuantity.REFERENCE_POINT),
                amounts.get(DoseQuantity.FLUOROSCOPY),
                amounts.get(DoseQuantity.AGD_LEFT),
                amounts.get(DoseQuantity.AGD_RIGHT),
                amounts.get(DoseQuantity.ACTIVITY),
                dose.remark(),
                dose.alert(),
                dose.review());
    }
}
