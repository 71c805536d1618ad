package org.gantryris.site;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What a dose is given in. Two of these are never added to each other. The names are stored: add, never rename. */
public enum DoseQuantity {
    DLP("dlpMGyCm", "DLP", "mGy·cm"),
    DLP_HEAD("dlpHeadMGyCm", "DLP of the head phantom", "mGy·cm"),
    DLP_BODY("dlpBodyMGyCm", "DLP of the body phantom", "mGy·cm"),
    CTDI_VOL("ctdiVolMGy", "Highest CTDIvol", "mGy"),
    DAP("dapGyCm2", "Dose area product", "Gy·cm²"),
    REFERENCE_POINT("referencePointMGy", "Dose at the reference point", "mGy"),
    FLUOROSCOPY("fluoroscopySeconds", "Fluoroscopy time", "s"),
    AGD_LEFT("agdLeftMGy", "Glandular dose, left", "mGy"),
    AGD_RIGHT("agdRightMGy", "Glandular dose, right", "mGy"),
    ACTIVITY("activityMBq", "Activity", "MBq");

    /** No device gives so much of any of them. */
    public static final BigDecimal IMPOSSIBLE = BigDecimal.valueOf(1_000_000_000);

    private final String key;
    private final String title;
    private final String unit;

    DoseQuantity(String key, String title, String unit) {
        this.key = key;
        this.title = title;
        this.unit = unit;
    }

    /** Those that have levels and charts, and can be typed. */
    public static List<DoseQuantity> compared() {
        return Stream.of(values())
                .filter(quantity -> quantity != DLP_HEAD && quantity != DLP_BODY)
                .toList();
    }

    /** In the site file and the API. */
    public String key() {
        return key;
    }

    public String title() {
        return title;
    }

    public String unit() {
        return unit;
    }

    public String heading() {
        return title + " (" + unit + ")";
    }

    public String column() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** For people, who have no use for the many digits that devices send. */
    public static String rounded(BigDecimal value) {
        return value.round(new MathContext(5)).stripTrailingZeros().toPlainString();
    }

    public String describe(BigDecimal value) {
        return title + " " + rounded(value) + " " + unit;
    }
}
