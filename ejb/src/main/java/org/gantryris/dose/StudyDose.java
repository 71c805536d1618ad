package org.gantryris.dose;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Mentions;
import org.gantryris.order.StepView;
import org.gantryris.site.DoseQuantity;
import org.gantryris.store.Row;
import org.jspecify.annotations.Nullable;

/**
 * The dose of one study.
 *
 * @param reports the keys of its dose reports, whether they count or not
 * @param exam null while it is not known whose it is
 * @param named whom its first report names; null if it has an exam
 * @param events null if that is unknown
 * @param alert why it needs a review, or empty
 */
public record StudyDose(
        long id,
        String studyUid,
        Source source,
        List<Long> reports,
        Instant performedAt,
        String station,
        boolean child,
        @Nullable Long events,
        Amounts amounts,
        String remark,
        String alert,
        @Nullable Review review,
        @Nullable StepView exam,
        @Nullable DoseReport named)
        implements AboutPatients {
    public enum Source {
        REPORT,
        TYPED,
        MPPS
    }

    public record Review(String note, String by, Instant at) {}

    public boolean needsReview() {
        return !alert.isEmpty() && review == null;
    }

    static Amounts amounts(Row row) throws SQLException {
        Map<DoseQuantity, BigDecimal> known = new EnumMap<>(DoseQuantity.class);
        for (DoseQuantity quantity : DoseQuantity.values()) {
            Optional.ofNullable(row.real(quantity.column())).ifPresent(value -> known.put(quantity, value));
        }
        return new Amounts(known);
    }

    static String describe(List<Amounts> studies) {
        return studies.stream()
                .map(Amounts::describe)
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(". Further study: "));
    }

    @Override
    public void mention(Mentions mentions) {
        requireNonNull(exam == null ? named : exam).mention(mentions);
    }
}
