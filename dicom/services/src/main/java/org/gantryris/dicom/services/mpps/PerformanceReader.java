package org.gantryris.dicom.services.mpps;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.gantryris.dicom.services.values.DeviceValues.text;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gantryris.common.Code;
import org.gantryris.dicom.services.values.DeviceValues;
import org.gantryris.dicom.services.values.DicomTimes;
import org.gantryris.dicom.services.values.SopClasses;
import org.gantryris.dicom.services.values.StoredForm;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Vr;
import org.gantryris.dicom.wire.net.DimseException;
import org.gantryris.dicom.wire.net.Status;
import org.gantryris.performed.Performance;
import org.gantryris.performed.PerformedDetails;
import org.gantryris.site.Site;
import org.jspecify.annotations.Nullable;

/** Reads an MPPS data set. A descriptive value that makes no sense is skipped here, and stays in the stored data set. */
final class PerformanceReader {
    private static final Pattern DECIMAL =
            Pattern.compile("[+-]?(\\d{1,20}\\.?\\d{0,20}|\\.\\d{1,20})([eE][+-]?\\d{1,3})?");
    private static final int MILLIGRAY_PER_DECIGRAY = 100;

    private final DataSet mpps;
    private final Site site;
    private final String caller;
    private final Instant now;
    private boolean unreadableTime;

    PerformanceReader(DataSet mpps, Site site, String caller, Instant now) {
        this.now = now;
        this.mpps = mpps;
        this.site = site;
        this.caller = caller;
    }

    Performance read() throws DimseException {
        byte[] stored = StoredForm.write(mpps);
        if (stored.length > StoredForm.MAX_BYTES) {
            throw new DimseException(
                    Status.RESOURCE_LIMITATION,
                    "The performed step would exceed " + (StoredForm.MAX_BYTES >> 20) + " MiB");
        }
        String station = text(mpps, Tag.PERFORMED_STATION_AE_TITLE);
        Instant start = instant(Tag.PERFORMED_PROCEDURE_STEP_START_DATE, Tag.PERFORMED_PROCEDURE_STEP_START_TIME);
        Instant end = instant(Tag.PERFORMED_PROCEDURE_STEP_END_DATE, Tag.PERFORMED_PROCEDURE_STEP_END_TIME);
        return new Performance(
                status(),
                station.isEmpty() ? caller : station,
                text(mpps, Tag.MODALITY),
                text(mpps, Tag.PERFORMED_PROCEDURE_STEP_DESCRIPTION),
                DeviceValues.patient(mpps),
                items(mpps, Tag.SCHEDULED_STEP_ATTRIBUTES_SEQUENCE)
                        .map(PerformanceReader::reference)
                        .toList(),
                requireNonNullElse(start, now),
                end,
                unreadableTime,
                details(),
                codes(mpps, Tag.PERFORMED_PROCEDURE_STEP_DISCONTINUATION_REASON_CODE_SEQUENCE)
                        .findFirst()
                        .orElse(null),
                dose(),
                items(mpps, Tag.PERFORMED_SERIES_SEQUENCE)
                        .map(item -> series(item, text(mpps, Tag.MODALITY)))
                        .toList(),
                items(mpps, Tag.EXPOSURE_DOSE_SEQUENCE)
                        .map(PerformanceReader::exposure)
                        .toList(),
                supplies(),
                ByteBuffer.wrap(stored));
    }

    static DimseException invalid(DataSet mpps, int tag, String what) {
        DataSet offending = new DataSet().put(requireNonNull(mpps.get(tag)));
        return new DimseException(Status.INVALID_ATTRIBUTE_VALUE, Tag.toString(tag) + " " + what)
                .withDataSet(offending);
    }

    private Performance.Status status() throws DimseException {
        int tag = Tag.PERFORMED_PROCEDURE_STEP_STATUS;
        return switch (text(mpps, tag)) {
            case "IN PROGRESS" -> Performance.Status.IN_PROGRESS;
            case "COMPLETED" -> Performance.Status.COMPLETED;
            case "DISCONTINUED" -> Performance.Status.DISCONTINUED;
            case "" ->
                throw new DimseException(Status.MISSING_ATTRIBUTE_VALUE, Dictionary.keyword(tag) + " is empty")
                        .withDataSet(new DataSet().setEmpty(tag));
            default -> throw invalid(mpps, tag, "must be IN PROGRESS, COMPLETED or DISCONTINUED");
        };
    }

    private @Nullable Instant instant(int dateTag, int timeTag) {
        LocalDate date = parse(dateTag, DicomTimes::date);
        LocalTime time = parse(timeTag, DicomTimes::time);
        ZoneId zone = requireNonNullElse(
                parse(Tag.TIMEZONE_OFFSET_FROM_UTC, offset -> DicomTimes.zoneOf(mpps, site.zone())), site.zone());
        return date == null || time == null
                ? null
                : date.atTime(time).atZone(zone).toInstant();
    }

    private <T> @Nullable T parse(int tag, Function<String, T> parser) {
        String value = text(mpps, tag);
        try {
            return value.isEmpty() ? null : parser.apply(value);
        } catch (DateTimeException e) {
            unreadableTime = true;
            return null;
        }
    }

    private PerformedDetails details() {
        return new PerformedDetails(
                text(mpps, Tag.COMMENTS_ON_THE_PERFORMED_PROCEDURE_STEP),
                codes(mpps, Tag.PROCEDURE_CODE_SEQUENCE).toList(),
                codes(mpps, Tag.PERFORMED_PROTOCOL_CODE_SEQUENCE).toList(),
                text(mpps, Tag.PERFORMED_PROCEDURE_TYPE_DESCRIPTION),
                text(mpps, Tag.PERFORMED_PROCEDURE_STEP_ID),
                text(mpps, Tag.PERFORMED_STATION_NAME),
                text(mpps, Tag.PERFORMED_LOCATION),
                text(mpps, Tag.DISTANCE_SOURCE_TO_DETECTOR),
                text(mpps, Tag.DISTANCE_SOURCE_TO_ENTRANCE),
                String.join(" x ", mpps.getStrings(Tag.EXPOSED_AREA)));
    }

    private static Performance.StepReference reference(DataSet item) {
        return new Performance.StepReference(
                text(item, Tag.STUDY_INSTANCE_UID),
                items(item, Tag.REFERENCED_STUDY_SEQUENCE)
                        .map(study -> text(study, Tag.REFERENCED_SOP_INSTANCE_UID))
                        .toList(),
                text(item, Tag.ACCESSION_NUMBER),
                text(item, Tag.REQUESTED_PROCEDURE_ID),
                text(item, Tag.SCHEDULED_PROCEDURE_STEP_ID));
    }

    private Performance.Dose dose() {
        BigDecimal milligray = decimal(mpps, Tag.ENTRANCE_DOSE_IN_MGY);
        BigDecimal decigray = decimal(mpps, Tag.ENTRANCE_DOSE);
        return new Performance.Dose(
                decimal(mpps, Tag.TOTAL_TIME_OF_FLUOROSCOPY),
                decimal(mpps, Tag.TOTAL_NUMBER_OF_EXPOSURES),
                decimal(mpps, Tag.IMAGE_AND_FLUOROSCOPY_AREA_DOSE_PRODUCT),
                milligray != null || decigray == null
                        ? milligray
                        : decigray.multiply(BigDecimal.valueOf(MILLIGRAY_PER_DECIGRAY)),
                text(mpps, Tag.COMMENTS_ON_RADIATION_DOSE));
    }

    private static Performance.Series series(DataSet item, String modality) {
        return new Performance.Series(
                text(item, Tag.SERIES_INSTANCE_UID),
                text(item, Tag.SERIES_DESCRIPTION),
                text(item, Tag.PROTOCOL_NAME),
                text(item, Tag.OPERATORS_NAME),
                text(item, Tag.PERFORMING_PHYSICIAN_NAME),
                text(item, Tag.RETRIEVE_AE_TITLE),
                (int) items(item, Tag.REFERENCED_IMAGE_SEQUENCE).count(),
                (int) items(item, Tag.REFERENCED_NON_IMAGE_COMPOSITE_SOP_INSTANCE_SEQUENCE)
                        .count(),
                (int) Stream.of(Tag.REFERENCED_IMAGE_SEQUENCE, Tag.REFERENCED_NON_IMAGE_COMPOSITE_SOP_INSTANCE_SEQUENCE)
                        .flatMap(tag -> items(item, tag))
                        .map(object -> text(object, Tag.REFERENCED_SOP_CLASS_UID))
                        .filter(sopClass ->
                                SopClasses.isDocument(sopClass) || SopClasses.isScannedForm(sopClass, modality))
                        .count());
    }

    private static Performance.Exposure exposure(DataSet item) {
        return new Performance.Exposure(
                text(item, Tag.RADIATION_MODE),
                decimal(item, Tag.KVP),
                decimal(item, Tag.X_RAY_TUBE_CURRENT_IN_UA),
                decimal(item, Tag.EXPOSURE_TIME),
                (text(item, Tag.FILTER_TYPE) + " " + text(item, Tag.FILTER_MATERIAL)).strip(),
                text(item, Tag.COMMENTS_ON_RADIATION_DOSE));
    }

    private List<Performance.Supply> supplies() {
        Stream<Performance.Supply> films = items(mpps, Tag.FILM_CONSUMPTION_SEQUENCE)
                .map(film -> new Performance.Supply(
                        Performance.Supply.Kind.FILM,
                        text(film, Tag.FILM_SIZE_ID),
                        text(film, Tag.MEDIUM_TYPE),
                        decimal(film, Tag.NUMBER_OF_FILMS),
                        ""));
        Stream<Performance.Supply> devices = items(mpps, Tag.BILLING_SUPPLIES_AND_DEVICES_SEQUENCE)
                .map(item -> {
                    Code code =
                            codes(item, Tag.BILLING_ITEM_SEQUENCE).findFirst().orElse(new Code("", "", ""));
                    DataSet quantity = requireNonNullElse(item.getItem(Tag.QUANTITY_SEQUENCE), new DataSet());
                    String unit = codes(quantity, Tag.MEASURING_UNITS_SEQUENCE)
                            .map(Code::value)
                            .findFirst()
                            .orElse("");
                    return new Performance.Supply(
                            Performance.Supply.Kind.SUPPLY,
                            code.value(),
                            code.meaning(),
                            decimal(quantity, Tag.QUANTITY),
                            unit);
                });
        Stream<Performance.Supply> procedures = codes(mpps, Tag.BILLING_PROCEDURE_STEP_SEQUENCE)
                .map(code -> new Performance.Supply(
                        Performance.Supply.Kind.PROCEDURE, code.value(), code.meaning(), BigDecimal.ONE, ""));
        return Stream.of(films, devices, procedures)
                .flatMap(supplies -> supplies)
                .toList();
    }

    private static Stream<Code> codes(DataSet parent, int tag) {
        return items(parent, tag)
                .map(item -> new Code(
                        text(item, Tag.CODE_VALUE),
                        text(item, Tag.CODING_SCHEME_DESIGNATOR),
                        text(item, Tag.CODE_MEANING)));
    }

    /** Devices send items of nothing but empty attributes, to announce what a later N-SET may fill. */
    private static Stream<DataSet> items(DataSet parent, int tag) {
        return parent.getSequence(tag).stream().filter(PerformanceReader::saysAnything);
    }

    private static boolean saysAnything(DataSet item) {
        return item.attributes().stream()
                .anyMatch(a ->
                        a.vr() == Vr.SQ ? a.items().stream().anyMatch(PerformanceReader::saysAnything) : !a.isEmpty());
    }

    private static @Nullable BigDecimal decimal(DataSet item, int tag) {
        String value = text(item, tag);
        return DECIMAL.matcher(value).matches() ? new BigDecimal(value) : null;
    }
}
