package org.gantryris.server.system.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gantryris.server.system.GantryServer;

/** A browser without scripts: it keeps cookies and follows no redirect. */
final class Visitor {
    private final URI root;
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .cookieHandler(new CookieManager())
            .build();

    Visitor(GantryServer server) {
        this(server.uri("/"));
    }

    Visitor(URI root) {
        this.root = root;
    }

    HttpResponse<String> get(String path) {
        return send(HttpRequest.newBuilder(root.resolve(path)));
    }

    HttpResponse<String> post(String path, String form, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(root.resolve(path))
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(form));
        return send(headers.length == 0 ? request : request.headers(headers));
    }

    String loginButton() {
        String form = get("/login.xhtml").body();
        Matcher button = Pattern.compile("type=\"submit\" name=\"([^\"]+)\"").matcher(form);
        assertThat(button.find()).as(form).isTrue();
        return button.group(1);
    }

    HttpResponse<String> logIn(String user, String password, String... headers) {
        return post(
                "/login.xhtml",
                "login=login&jakarta.faces.ViewState=stateless&" + loginButton() + "=x&login:name=" + user
                        + "&login:password=" + password,
                headers);
    }

    boolean isLoggedIn() {
        return get("/account.xhtml").statusCode() == 200;
    }

    private HttpResponse<String> send(HttpRequest.Builder request) {
        try {
            return http.send(request.build(), HttpResponse.BodyHandlers.ofString());
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }
}
