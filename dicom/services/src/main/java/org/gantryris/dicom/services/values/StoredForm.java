package org.gantryris.dicom.services.values;

import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSetCodec;
import org.gantryris.dicom.wire.data.DataSetLimits;
import org.gantryris.dicom.wire.data.MalformedDataSetException;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.TransferSyntax;

/** Data sets as the database holds them: Explicit VR Little Endian in UTF-8. */
public final class StoredForm {
    /** Twice what a peer may send at once, as explicit VRs and UTF-8 take more room. */
    public static final int MAX_BYTES = 2 * DataSetLimits.DEFAULT.maxBytes();

    private static final DataSetLimits LIMITS =
            new DataSetLimits(MAX_BYTES, DataSetLimits.DEFAULT.maxDepth(), MAX_BYTES / 8);

    private StoredForm() {}

    public static byte[] write(DataSet dataSet) {
        return DataSetCodec.encode(SpecificCharacterSet.UNICODE.fit(dataSet), TransferSyntax.EXPLICIT_VR_LITTLE_ENDIAN);
    }

    public static DataSet read(byte[] stored) {
        try {
            return DataSetCodec.decode(stored, TransferSyntax.EXPLICIT_VR_LITTLE_ENDIAN, null, LIMITS)
                    .remove(Tag.SPECIFIC_CHARACTER_SET);
        } catch (MalformedDataSetException e) {
            throw new IllegalStateException("A stored data set is damaged", e);
        }
    }
}
