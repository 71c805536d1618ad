package org.gantryris.server.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.CookieManager;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gantryris.server.platform.LaunchException;

/** Fetches pages in a session, and the API with Basic authentication. */
final class Browser {
    private static final Pattern BUTTON_OR_HIDDEN = Pattern.compile(
            "<input(?=[^>]*type=\"(?:hidden|submit)\")(?=[^>]* name=\"([^\"]*)\")(?=[^>]* value=\"([^\"]*)\")");
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .cookieHandler(new CookieManager())
            .build();
    private final Server server;

    Browser(Server server) {
        this.server = server;
    }

    void logIn() throws IOException, InterruptedException {
        StringBuilder form = new StringBuilder("login:name=admin&login:password=" + encode(server.password()));
        for (Matcher field = BUTTON_OR_HIDDEN.matcher(new String(get("/login.xhtml"), UTF_8)); field.find(); ) {
            form.append('&').append(encode(field.group(1))).append('=').append(encode(field.group(2)));
        }
        send(
                HttpRequest.newBuilder(server.web("/login.xhtml"))
                        .header("Content-Type", "application/x-www-form-urlencoded")
                        .POST(HttpRequest.BodyPublishers.ofString(form.toString())),
                302);
    }

    byte[] get(String path) throws IOException, InterruptedException {
        return send(request(path), 200);
    }

    private HttpRequest.Builder request(String path) {
        HttpRequest.Builder request = HttpRequest.newBuilder(server.web(path));
        if (path.startsWith("/api/") || path.startsWith("/fhir/")) {
            request.header(
                    "Authorization",
                    "Basic " + Base64.getEncoder().encodeToString(("admin:" + server.password()).getBytes(UTF_8)));
        }
        return request;
    }

    private byte[] send(HttpRequest.Builder request, int expected) throws IOException, InterruptedException {
        HttpResponse<byte[]> answer =
                http.send(request.timeout(Duration.ofMinutes(2)).build(), HttpResponse.BodyHandlers.ofByteArray());
        if (answer.statusCode() != expected) {
            throw new LaunchException(
                    answer.uri() + " answered " + answer.statusCode() + " instead of " + expected + ".");
        }
        return answer.body();
    }

    static String encode(String text) {
        return URLEncoder.encode(text, UTF_8);
    }

    void put(String path, String json) throws IOException, InterruptedException {
        send(
                request(path).header("Content-Type", "application/json").PUT(HttpRequest.BodyPublishers.ofString(json)),
                204);
    }

    void delete(String path) throws IOException, InterruptedException {
        send(request(path).DELETE(), 204);
    }
}
