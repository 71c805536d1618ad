package org.gantryris.dicom.services.dose;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.dicom.services.values.DicomTimes;
import org.gantryris.dose.Amounts;
import org.gantryris.dose.DoseEvent;
import org.gantryris.site.DoseQuantity;
import org.jspecify.annotations.Nullable;

/** The totals and events in the tree of TID 10001, 10011 or 10021. */
record DoseTree(ContentItem root, ZoneId zone) {
    private static final Pattern DATE_TIME = Pattern.compile("(\\d{8})([\\d.]*)([-+]\\d{4})?");

    /** The two planes of a biplane device are added. */
    Amounts totals() {
        Amounts totals = Amounts.NONE;
        for (ContentItem ct : root.all(Concepts.CT_TOTALS)) {
            totals = totals.plus(amount(DoseQuantity.DLP, ct.number(Concepts.DLP_TOTAL, Units.DOSE_LENGTH)));
        }
        for (ContentItem plane : root.all(Concepts.PLANE_TOTALS)) {
            Optional<BigDecimal> dap = plane.number(Concepts.DAP_TOTAL, Units.DOSE_AREA)
                    .or(() -> Stream.of(Concepts.FLUOROSCOPY_DAP_TOTAL, Concepts.ACQUISITION_DAP_TOTAL)
                            .flatMap(part -> plane.number(part, Units.DOSE_AREA).stream())
                            .reduce(BigDecimal::add));
            totals = totals.plus(amount(DoseQuantity.DAP, dap))
                    .plus(amount(
                            DoseQuantity.REFERENCE_POINT, plane.number(Concepts.REFERENCE_POINT_TOTAL, Units.DOSE)))
                    .plus(amount(DoseQuantity.FLUOROSCOPY, plane.number(Concepts.FLUOROSCOPY_TIME, Units.TIME)));
            for (ContentItem breast : plane.all(Concepts.AGD_TOTAL)) {
                totals = totals.plus(ofSide(breast, breast.number(Units.DOSE)));
            }
        }
        return totals;
    }

    /** Whether a total is there in a form or unit that is not understood. */
    boolean hasOddTotal() {
        return Map.of(
                        Concepts.DLP_TOTAL,
                        Units.DOSE_LENGTH,
                        Concepts.DAP_TOTAL,
                        Units.DOSE_AREA,
                        Concepts.AGD_TOTAL,
                        Units.DOSE,
                        Concepts.ACTIVITY,
                        Units.ACTIVITY)
                .entrySet()
                .stream()
                .anyMatch(total ->
                        root.all(total.getKey()).stream().anyMatch(item -> item.hasOddNumber(total.getValue())));
    }

    int statedEvents() {
        return root.number(Concepts.EVENT_COUNT, Units.COUNT)
                .map(BigDecimal::intValue)
                .orElse(0);
    }

    List<DoseEvent> events() {
        return Stream.of(
                        root.all(Concepts.CT_EVENT).stream().map(this::ct),
                        root.all(Concepts.PROJECTION_EVENT).stream().map(this::projection),
                        root.all(Concepts.ADMINISTRATION).stream().map(this::administration))
                .flatMap(events -> events)
                .toList();
    }

    private DoseEvent ct(ContentItem event) {
        Optional<BigDecimal> dlp = event.number(Concepts.DLP, Units.DOSE_LENGTH);
        Optional<ContentItem> phantom = event.first(Concepts.PHANTOM);
        Amounts amounts = amount(DoseQuantity.DLP, dlp)
                .plus(amount(DoseQuantity.CTDI_VOL, event.number(Concepts.CTDI_VOL, Units.DOSE)));
        if (dlp.filter(value -> value.signum() > 0).isPresent()) {
            amounts = amounts.plus(amount(
                            DoseQuantity.DLP_HEAD,
                            phantom.filter(item -> item.says(Concepts.HEAD_PHANTOM))
                                    .flatMap(item -> dlp)))
                    .plus(amount(
                            DoseQuantity.DLP_BODY,
                            phantom.filter(item -> item.says(Concepts.BODY_PHANTOM))
                                    .flatMap(item -> dlp)));
        }
        return irradiation(
                event,
                Concepts.CT_TYPE,
                amounts,
                event.first(Concepts.DOSE_CHECK_ALERT).map(DoseTree::alert).orElse(""));
    }

    /** The container is there also when nothing was exceeded. */
    private static String alert(ContentItem check) {
        String exceeded = Stream.of(
                        excess(check, "DLP", Concepts.DLP_ESTIMATE, Concepts.DLP_ALERT_VALUE, Units.DOSE_LENGTH),
                        excess(check, "CTDIvol", Concepts.CTDI_ESTIMATE, Concepts.CTDI_ALERT_VALUE, Units.DOSE))
                .flatMap(Optional::stream)
                .collect(Collectors.joining(" and "));
        String reason = check.text(Concepts.REASON_FOR_PROCEEDING);
        return exceeded.isEmpty()
                ? ""
                : "The scanner warned of " + exceeded
                        + (reason.isEmpty() ? "." : "; reason for going on: " + reason + ".");
    }

    private static Optional<String> excess(ContentItem check, String name, String estimate, String limit, Units units) {
        return check.number(limit, units)
                .flatMap(most -> check.number(estimate, units)
                        .filter(value -> value.compareTo(most) > 0)
                        .map(value -> "a %s of %s, above its %s"
                                .formatted(name, DoseQuantity.rounded(value), DoseQuantity.rounded(most))));
    }

    private DoseEvent projection(ContentItem event) {
        return irradiation(
                event,
                Concepts.EVENT_TYPE,
                amount(DoseQuantity.DAP, event.number(Concepts.DAP, Units.DOSE_AREA))
                        .plus(amount(DoseQuantity.REFERENCE_POINT, event.number(Concepts.REFERENCE_POINT, Units.DOSE)))
                        .plus(ofSide(event, event.number(Concepts.AGD, Units.DOSE))),
                "");
    }

    private DoseEvent irradiation(ContentItem event, String type, Amounts amounts, String alert) {
        return new DoseEvent(
                event.text(Concepts.EVENT_UID),
                time(event.text(Concepts.STARTED)),
                event.text(type),
                event.text(Concepts.PROTOCOL),
                event.text(Concepts.REGION),
                "",
                event.number(Concepts.KVP, Units.VOLTAGE)
                        .map(DoseQuantity::rounded)
                        .orElse(""),
                event.number(Concepts.THICKNESS, Units.LENGTH)
                        .map(DoseQuantity::rounded)
                        .orElse(""),
                amounts,
                alert);
    }

    private DoseEvent administration(ContentItem event) {
        return new DoseEvent(
                event.text(Concepts.ADMINISTRATION_UID),
                time(event.text(Concepts.ADMINISTRATION_START)),
                event.text(Concepts.ROUTE),
                event.text(Concepts.AGENT),
                "",
                event.text(Concepts.NUCLIDE).replace("^", ""),
                "",
                "",
                amount(DoseQuantity.ACTIVITY, event.number(Concepts.ACTIVITY, Units.ACTIVITY)),
                "");
    }

    /** A glandular dose without a side is of neither. */
    private static Amounts ofSide(ContentItem item, Optional<BigDecimal> dose) {
        return item.all(Concepts.LATERALITY).stream()
                .filter(side -> side.says(Concepts.LEFT) || side.says(Concepts.RIGHT))
                .findFirst()
                .map(side -> amount(side.says(Concepts.LEFT) ? DoseQuantity.AGD_LEFT : DoseQuantity.AGD_RIGHT, dose))
                .orElse(Amounts.NONE);
    }

    private static Amounts amount(DoseQuantity quantity, Optional<BigDecimal> value) {
        return Amounts.NONE.with(quantity, value.orElse(null));
    }

    /** Null if it is no date and time. */
    @Nullable
    Instant time(String text) {
        Matcher parts = DATE_TIME.matcher(text);
        if (!parts.matches()) {
            return null;
        }
        try {
            LocalDate day = DicomTimes.date(parts.group(1));
            return day.getYear() < 1900
                    ? null
                    : day.atTime(parts.group(2).isEmpty() ? LocalTime.MIDNIGHT : DicomTimes.time(parts.group(2)))
                            .atZone(parts.group(3) == null ? zone : ZoneOffset.of(parts.group(3)))
                            .toInstant();
        } catch (DateTimeException e) {
            return null;
        }
    }
}
