package org.gantryris.web.dicomweb;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.gantryris.dicom.services.web.Multipart;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSetLimits;
import org.gantryris.dicom.wire.data.DicomJson;
import org.gantryris.dicom.wire.data.DicomXml;
import org.gantryris.dicom.wire.data.MalformedDataSetException;
import org.gantryris.web.Preferences;

/** A form in which data sets travel (PS3.18 8.7.3). */
record Representation(boolean xml, boolean multipart) {
    /** The best of a list of media ranges that Gantry can write. */
    static Optional<Representation> accepted(String ranges) {
        return Preferences.bestFirst(ranges)
                .flatMap(range -> range.matches("\\s*(\\*|application)/\\*.*")
                        ? Stream.of(new Representation(false, false))
                        : of(range).stream())
                .findFirst();
    }

    static Optional<Representation> of(String mediaType) {
        // A plus sign that was not escaped in a query arrives as a space.
        String type = mediaType.toLowerCase(Locale.ROOT).strip().replace("dicom ", "dicom+");
        boolean multipart = type.matches("multipart/(related|\\*).*");
        String content = !multipart
                ? type
                : type.contains("type=") ? type.replaceFirst(".*?;\\s*type=\"?", "") : "application/dicom+xml";
        if (content.matches("application/(dicom\\+)?json\\b.*")) {
            return Optional.of(new Representation(false, multipart));
        }
        return content.matches("application/dicom\\+xml\\b.*")
                ? Optional.of(new Representation(true, multipart))
                : Optional.empty();
    }

    /** Whether a list of character sets admits UTF-8, the only one of DICOM JSON and the default of XML. */
    static boolean admitsUtf8(String charsets) {
        return Preferences.bestFirst(charsets)
                .anyMatch(charset -> charset.matches("\\s*(utf-?8|iso_ir 192|\\*)\\s*(;.*)?"));
    }

    /** An XML document holds one data set, so several go as parts in any case. */
    void send(HttpServletResponse response, List<DataSet> dataSets) throws IOException {
        String type = xml ? "application/dicom+xml" : "application/dicom+json";
        List<String> parts = xml ? dataSets.stream().map(DicomXml::write).toList() : List.of(DicomJson.write(dataSets));
        String boundary = UUID.randomUUID().toString();
        boolean inParts = multipart || parts.size() > 1;
        response.setContentType(
                inParts ? "multipart/related; type=\"%s\"; boundary=%s".formatted(type, boundary) : type);
        response.getOutputStream()
                .write(
                        inParts
                                ? Multipart.write(boundary, type, parts)
                                : parts.get(0).getBytes(UTF_8));
    }

    List<DataSet> read(String contentType, InputStream in) throws IOException, MalformedDataSetException {
        DataSetLimits limits = DataSetLimits.DEFAULT;
        byte[] body = in.readNBytes(limits.maxBytes() + 1);
        List<DataSet> dataSets = new ArrayList<>();
        for (byte[] part : multipart ? Multipart.read(contentType, body) : List.of(body)) {
            dataSets.addAll(
                    xml
                            ? List.of(DicomXml.read(part, limits))
                            : DicomJson.readAll(new ByteArrayInputStream(part), limits));
        }
        return dataSets;
    }
}
