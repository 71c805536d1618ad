package org.gantryris.dicom.services.polling;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.gantryris.archive.ArchiveClient;
import org.gantryris.common.Refusal;
import org.gantryris.dicom.services.dose.DoseClasses;
import org.gantryris.dicom.services.web.Multipart;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSetLimits;
import org.gantryris.dicom.wire.data.DicomFile;
import org.gantryris.dicom.wire.data.DicomJson;
import org.gantryris.dicom.wire.data.MalformedDataSetException;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.site.DicomPeer;

/** QIDO-RS and WADO-RS (PS3.18 10.6, 10.4), with Basic authentication. */
record QidoSearch(HttpClient client, DicomPeer.Poll poll, Duration patience, Consumer<DicomFile> receiver)
        implements Search {
    @Override
    public ArchiveClient.Answer<DataSet> find(List<String> within, DataSet keys, int most) throws IOException {
        String query = keys.attributes().stream()
                .map(key -> key.isEmpty()
                        ? "includefield=" + Tag.toHex(key.tag())
                        : Tag.toHex(key.tag()) + "="
                                + URLEncoder.encode(key.text(), UTF_8).replace("+", "%20"))
                .collect(Collectors.joining("&", "?", "&limit=" + most));
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        HttpResponse<Void> response = send(request(path(within) + query, "application/dicom+json"), body);
        if (response.statusCode() == 204) {
            return new ArchiveClient.Answer<>(List.of(), true);
        }
        if (response.statusCode() != 200) {
            throw new IOException("QIDO-RS: the archive answered " + response.statusCode()
                    + (response.statusCode() == 401 || response.statusCode() == 403
                            ? "; check poll.user and poll.password"
                            : ""));
        }
        try {
            List<DataSet> matches = DicomJson.readAll(body.toString(UTF_8), DataSetLimits.DEFAULT);
            boolean more = response.headers().allValues("Warning").stream()
                    .anyMatch(warning -> warning.matches("(?i).*(additional results|exceeded).*"));
            return new ArchiveClient.Answer<>(matches.stream().limit(most).toList(), !more && matches.size() < most);
        } catch (MalformedDataSetException e) {
            throw new IOException("QIDO-RS: the answer is no DICOM JSON; check poll.url", e);
        }
    }

    @Override
    public Optional<String> retrieve(String studyUid, String seriesUid, String sopInstanceUid) throws IOException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        HttpResponse<Void> response = send(
                request(
                        path(List.of(studyUid, seriesUid)) + "/" + sopInstanceUid,
                        "multipart/related; type=\"application/dicom\""),
                body);
        if (response.statusCode() != 200) {
            return Optional.of("WADO-RS: the archive answered " + response.statusCode());
        }
        try {
            for (byte[] part :
                    Multipart.read(response.headers().firstValue("Content-Type").orElse(""), body.toByteArray())) {
                receiver.accept(DicomFile.read(part));
            }
            return Optional.empty();
        } catch (MalformedDataSetException | Refusal e) {
            return Optional.of("WADO-RS: " + e.getMessage());
        }
    }

    private HttpRequest request(String path, String accepted) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(poll.url() + path)).header("Accept", accepted);
        if (!poll.user().isEmpty()) {
            request.header(
                    "Authorization",
                    "Basic "
                            + Base64.getEncoder()
                                    .encodeToString((poll.user() + ":" + poll.password()).getBytes(UTF_8)));
        }
        return request.build();
    }

    private static String path(List<String> within) {
        return switch (within.size()) {
            case 0 -> "/studies";
            case 1 -> "/studies/" + within.get(0) + "/series";
            default -> "/studies/" + within.get(0) + "/series/" + within.get(1) + "/instances";
        };
    }

    /** The time limit covers the body too, and a body beyond what could be read is not kept. */
    private HttpResponse<Void> send(HttpRequest request, ByteArrayOutputStream body) throws IOException {
        CompletableFuture<HttpResponse<Void>> answer = client.sendAsync(
                request,
                HttpResponse.BodyHandlers.ofByteArrayConsumer(
                        part -> part.filter(bytes -> body.size() <= DoseClasses.LIMITS.maxBytes())
                                .ifPresent(body::writeBytes)));
        try {
            return answer.get(patience.toSeconds(), TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("The round was ended");
        } catch (java.util.concurrent.TimeoutException e) {
            throw new IOException("QIDO-RS: no answer within " + patience.toSeconds() + " seconds", e);
        } catch (ExecutionException e) {
            Throwable cause = requireNonNullElse(e.getCause(), e);
            throw new IOException(
                    "QIDO-RS: no answer from %s (%s)"
                            .formatted(
                                    request.uri().getAuthority(),
                                    requireNonNullElse(cause.getMessage(), "no connection")),
                    e);
        } finally {
            answer.cancel(true);
        }
    }

    /** The client keeps its connections for the next round. */
    @Override
    public void close() {}
}
