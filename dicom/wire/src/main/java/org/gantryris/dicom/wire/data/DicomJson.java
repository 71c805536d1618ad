package org.gantryris.dicom.wire.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.json.spi.JsonProvider;
import jakarta.json.stream.JsonGenerator;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.List;

/**
 * The DICOM JSON model of PS3.18 annex F. DS and IS values travel as JSON numbers, so they keep their value but not
 * always their spelling. Bulk data references are refused.
 */
public final class DicomJson {
    private static final JsonProvider PROVIDER = JsonProvider.provider();

    private DicomJson() {}

    /** One data set as a JSON object. */
    public static String write(DataSet dataSet) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = PROVIDER.createGenerator(text)) {
            DicomJsonWriter.write(dataSet, json);
        }
        return text.toString();
    }

    /** Data sets as a JSON array, as DICOMweb answers. */
    public static String write(List<DataSet> dataSets) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = PROVIDER.createGenerator(text)) {
            json.writeStartArray();
            dataSets.forEach(dataSet -> DicomJsonWriter.write(dataSet, json));
            json.writeEnd();
        }
        return text.toString();
    }

    /** Reads one object, or an array of exactly one, within the default limits. */
    public static DataSet read(String json) throws MalformedDataSetException {
        List<DataSet> dataSets = readAll(json, DataSetLimits.DEFAULT);
        if (dataSets.size() != 1) {
            throw new MalformedDataSetException("Expected one data set but found " + dataSets.size());
        }
        return dataSets.get(0);
    }

    /** Reads UTF-8, taking no more from the stream than the limit allows. */
    public static List<DataSet> readAll(InputStream in, DataSetLimits limits)
            throws IOException, MalformedDataSetException {
        byte[] bytes = in.readNBytes(limits.maxBytes() + 1);
        limits.checkBytes(bytes.length);
        try {
            return readAll(UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString(), limits);
        } catch (CharacterCodingException e) {
            throw new MalformedDataSetException("The JSON text is not valid UTF-8");
        }
    }

    /**
     * Reads one object or an array of them. A data set whose (0008,0005) cannot hold its text is declared UTF-8, so
     * that encoding it loses nothing.
     */
    public static List<DataSet> readAll(String json, DataSetLimits limits) throws MalformedDataSetException {
        limits.checkBytes(json.length());
        return new DicomJsonReader(PROVIDER, limits).read(json);
    }
}
