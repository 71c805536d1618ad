package org.gantryris.server.benchmark;

import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.gantryris.common.Uids;
import org.gantryris.dicom.services.dose.DoseReportWriter;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;

/** What a modality sends about an exam, in the sizes that real ones do. */
final class DeviceOutput {
    private static final String UID_ROOT = "2.25.3298007356985866292956419785";
    private static final Map<String, Integer> IMAGES =
            Map.of("CT", 300, "MR", 180, "US", 30, "NM", 8, "MG", 4, "DX", 2);
    private static final int IMAGES_A_SERIES = 100;
    private static final int EVENTS = 3;
    /** Exposure settings and geometry, of which Gantry reads few. */
    private static final int NUMBERS_AN_EVENT = 30;

    private DeviceOutput() {}

    static int images(String modality) {
        return IMAGES.getOrDefault(modality, 20);
    }

    /** The attributes of an N-SET that completes the exam, with a reference to each image. */
    static DataSet completion(String modality) {
        Random random = new Random(1);
        DataSet attributes = new DataSet().setString(Tag.PERFORMED_PROCEDURE_STEP_STATUS, "COMPLETED");
        for (int left = images(modality); left > 0; left -= IMAGES_A_SERIES) {
            DataSet series = new DataSet()
                    .setString(Tag.SERIES_INSTANCE_UID, Uids.next())
                    .setString(Tag.PROTOCOL_NAME, "Routine")
                    .setString(Tag.OPERATORS_NAME, "Varga^Ivo")
                    .setString(Tag.RETRIEVE_AE_TITLE, "PACS");
            for (int image = 0; image < Math.min(left, IMAGES_A_SERIES); image++) {
                series.addItem(
                        Tag.REFERENCED_IMAGE_SEQUENCE,
                        new DataSet()
                                .setString(Tag.REFERENCED_SOP_CLASS_UID, "1.2.840.10008.5.1.4.1.1.2")
                                .setString(Tag.REFERENCED_SOP_INSTANCE_UID, UID_ROOT + random.nextInt(1_000_000_000)));
            }
            attributes.addItem(Tag.PERFORMED_SERIES_SEQUENCE, series);
        }
        return attributes;
    }

    static DataSet doseReport() {
        Random random = new Random(1);
        return DoseReportWriter.report(
                false,
                IntStream.range(0, EVENTS)
                        .mapToObj(event -> DoseReportWriter.container(
                                "113819",
                                IntStream.range(0, NUMBERS_AN_EVENT)
                                        .mapToObj(item -> DoseReportWriter.number(
                                                String.valueOf(113_700 + item), random.nextInt(100_000) / 100.0, "mm"))
                                        .toList()))
                        .toList());
    }
}
