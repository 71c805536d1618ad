package org.gantryris.fhir.subscriptions;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.gantryris.fhir.rest.FhirRequest;
import org.gantryris.outbox.Courier;
import org.gantryris.outbox.Subscriber;
import org.gantryris.outbox.Subscribers;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.tls.NodeTls;
import org.jspecify.annotations.Nullable;

/** Carries notifications to their endpoints. One is empty, or has lines with the resource's path and media type, and then the resource. */
@ApplicationScoped
public class HookCourier implements Courier {
    @Inject
    private Subscribers subscribers;

    @Inject
    private SiteStore sites;

    @Inject
    private NodeTls tls;

    private static final Duration PATIENCE = Duration.ofSeconds(20);

    private @Nullable HttpClient http;

    @Override
    public String protocol() {
        return Subscriber.PROTOCOL;
    }

    @Override
    public List<String> destinations(Site site) {
        return subscribers.of(site).stream()
                .filter(Subscriber::active)
                .map(each -> each.queue().name())
                .toList();
    }

    @Override
    public Courier.Line open(Site site, String destination) {
        return new Courier.Line() {
            @Override
            public void deliver(byte[] content) throws IOException, Courier.Refused {
                send(
                        subscribers.of(sites.current()).stream()
                                .filter(each ->
                                        each.active() && each.queue().name().equals(destination))
                                .findFirst()
                                .orElseThrow(() -> new IOException("The subscription is off")),
                        new String(content, UTF_8));
            }

            @Override
            public void close() {
                /* The client keeps its connections. */
            }
        };
    }

    /** Throws IllegalArgumentException at an endpoint or a header that cannot be used. */
    static HttpRequest request(Subscriber subscriber, String content) {
        if (!subscriber.endpoint().matches("https?://[^@/?#]+([/?][^#]*)?")) {
            throw new IllegalArgumentException("endpoint");
        }
        String[] endpoint = subscriber.endpoint().split("\\?", 2);
        String[] parts = content.split("\n", 3);
        HttpRequest.Builder request = content.isEmpty()
                ? HttpRequest.newBuilder(URI.create(subscriber.endpoint())).POST(HttpRequest.BodyPublishers.noBody())
                : HttpRequest.newBuilder(URI.create(endpoint[0].replaceFirst("/$", "") + "/" + parts[0]
                                + (endpoint.length == 2 ? "?" + endpoint[1] : "")))
                        .header(FhirRequest.CONTENT_TYPE, parts[1] + "; charset=UTF-8")
                        .PUT(HttpRequest.BodyPublishers.ofString(parts[2]));
        for (String header : subscriber.headers()) {
            String[] pair = header.split(":", 2);
            request.header(pair.length == 2 ? pair[0].strip() : "", pair[pair.length - 1].strip());
        }
        return request.timeout(PATIENCE).build();
    }

    private void send(Subscriber subscriber, String content) throws IOException, Courier.Refused {
        HttpRequest request = request(subscriber, content);
        int status;
        try {
            HttpResponse<InputStream> response = http().send(request, HttpResponse.BodyHandlers.ofInputStream());
            response.body().close();
            status = response.statusCode();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("The delivery was ended");
        } catch (IOException e) {
            throw new IOException(
                    "No answer from " + request.uri().getAuthority() + " ("
                            + requireNonNullElse(e.getMessage(), "no connection") + ")",
                    e);
        }
        if (status >= 500 || Set.of(401, 408, 429).contains(status)) {
            throw new Courier.NotNow("The endpoint answered " + status);
        }
        if (status >= 300) {
            throw new Courier.Refused("The endpoint answered " + status);
        }
    }

    /** It follows no redirect, which could take a patient's data elsewhere. */
    private synchronized HttpClient http() {
        if (http == null) {
            http = HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .sslContext(tls.credentials().context())
                    .connectTimeout(PATIENCE)
                    .build();
        }
        return http;
    }
}
