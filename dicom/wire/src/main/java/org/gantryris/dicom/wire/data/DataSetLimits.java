package org.gantryris.dicom.wire.data;

/**
 * How much a reader accepts.
 *
 * @param maxBytes size of the encoded data set
 * @param maxDepth sequences inside one another
 * @param maxElements attributes and items at all levels together, since each costs more in memory than on the wire
 */
public record DataSetLimits(int maxBytes, int maxDepth, int maxElements) {
    public static final DataSetLimits DEFAULT = new DataSetLimits(8 << 20, 16, 250_000);

    public DataSetLimits {
        if (maxBytes < 1 || maxBytes > 1 << 30 || maxDepth < 0 || maxDepth > 200 || maxElements < 1) {
            throw new IllegalArgumentException("Limits must be positive, and at most 1 GiB and 200 levels");
        }
    }

    void checkBytes(int bytes) throws MalformedDataSetException {
        if (bytes > maxBytes) {
            throw MalformedDataSetException.beyondLimits("Data set is larger than " + maxBytes + " bytes");
        }
    }

    void checkDepth(int depth) throws MalformedDataSetException {
        if (depth > maxDepth) {
            throw MalformedDataSetException.beyondLimits("Sequences are nested deeper than " + maxDepth + " levels");
        }
    }

    void checkElements(int elements) throws MalformedDataSetException {
        if (elements > maxElements) {
            throw MalformedDataSetException.beyondLimits("Data set has more than " + maxElements + " elements");
        }
    }
}
