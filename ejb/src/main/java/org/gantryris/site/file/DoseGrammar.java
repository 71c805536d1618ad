package org.gantryris.site.file;

import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.Map;
import org.gantryris.site.DoseLevels;
import org.gantryris.site.DoseQuantity;

/** The keys under {@code site.dose} and a procedure's {@code dose}. */
final class DoseGrammar {
    /** Where NCRP Report 168 asks for follow-up of the skin. */
    private static final Map<DoseQuantity, BigDecimal> USUAL_THRESHOLDS = Map.of(
            DoseQuantity.REFERENCE_POINT,
            BigDecimal.valueOf(5000),
            DoseQuantity.DAP,
            BigDecimal.valueOf(500),
            DoseQuantity.FLUOROSCOPY,
            BigDecimal.valueOf(3600));

    private DoseGrammar() {}

    static Map<DoseQuantity, BigDecimal> thresholds(Setting dose) {
        Map<DoseQuantity, BigDecimal> thresholds = new EnumMap<>(USUAL_THRESHOLDS);
        thresholds.putAll(amounts(dose, "review"));
        return Map.copyOf(thresholds);
    }

    static DoseLevels levels(Setting dose) {
        return new DoseLevels(amounts(dose, "adult"), amounts(dose, "child"), amounts(dose, "review"));
    }

    private static Map<DoseQuantity, BigDecimal> amounts(Setting dose, String name) {
        Setting keys = dose.group(name);
        Map<DoseQuantity, BigDecimal> amounts = new EnumMap<>(DoseQuantity.class);
        for (DoseQuantity quantity : DoseQuantity.compared()) {
            keys.find(quantity.key())
                    .ifPresent(value -> amounts.put(
                            quantity,
                            new BigDecimal(value.matching(
                                    "(?=.*[1-9])\\d{1,8}(\\.\\d{1,6})?", "a number above 0, such as 850 or 0.15"))));
        }
        keys.refuseOtherKeys();
        return Map.copyOf(amounts);
    }
}
