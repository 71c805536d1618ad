package org.gantryris.site;

import java.math.BigDecimal;
import java.util.Map;

/**
 * What a procedure's dose is held against.
 *
 * @param adult the reference level, for the median of many exams
 * @param review above this, a single exam needs a review
 */
public record DoseLevels(
        Map<DoseQuantity, BigDecimal> adult,
        Map<DoseQuantity, BigDecimal> child,
        Map<DoseQuantity, BigDecimal> review) {}
