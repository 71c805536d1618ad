package org.gantryris.dicom.wire.data;

import org.jspecify.annotations.Nullable;

/** Reads and writes data sets as PS3.5 encodes them, without a file preamble or meta information. */
public final class DataSetCodec {
    private DataSetCodec() {}

    /**
     * Encodes text in the data set's own (0008,0005), {@linkplain SpecificCharacterSet#fit(String) fitting} what that
     * set cannot hold.
     */
    public static byte[] encode(DataSet dataSet, TransferSyntax syntax) {
        return new DataSetWriter(syntax).write(dataSet);
    }

    public static DataSet decode(byte[] bytes, TransferSyntax syntax) throws MalformedDataSetException {
        return decode(bytes, syntax, null, DataSetLimits.DEFAULT);
    }

    /**
     * Where text beyond ASCII comes with no character set declared, it is read in the fallback; without one, as UTF-8
     * if it is valid as such, else as Latin-1. The result then declares the set that was used, so that encoding it
     * again loses nothing.
     */
    public static DataSet decode(
            byte[] bytes, TransferSyntax syntax, @Nullable SpecificCharacterSet fallback, DataSetLimits limits)
            throws MalformedDataSetException {
        limits.checkBytes(bytes.length);
        return new DataSetReader(bytes, fallback, limits).read(syntax);
    }

    /**
     * For a reader that needs only a part of the data set. Private attributes and values that do not suit their VR are left out, of an
     * attribute that occurs twice the first counts, and an unknown character set is guessed.
     */
    public static DataSet decodeLeniently(
            byte[] bytes, TransferSyntax syntax, @Nullable SpecificCharacterSet fallback, DataSetLimits limits)
            throws MalformedDataSetException {
        limits.checkBytes(bytes.length);
        return new DataSetReader(bytes, fallback, limits).leniently().read(syntax);
    }
}
