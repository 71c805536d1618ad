package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** How tools fetch the OpenAPI document, without a login. */
@ExtendWith(SharedServer.class)
class OpenApiIT {
    private static HttpResponse<String> fetch(GantryServer server, String query, String accept) throws Exception {
        return server.send(
                HttpRequest.newBuilder(server.uri("/openapi" + query)).header("Accept", accept));
    }

    private static String type(HttpResponse<String> response) {
        return response.headers().firstValue("Content-Type").orElse("");
    }

    @Test
    void itIsYamlByDefault(GantryServer server) throws Exception {
        HttpResponse<String> response = fetch(server, "", "*/*");

        assertThat(type(response)).startsWith("application/yaml");
        assertThat(response.body()).contains("\n  /api/v1/procedures:\n");
    }

    @Test
    void itSaysHowToLogIn(GantryServer server) throws Exception {
        assertThat(fetch(server, "", "*/*").body())
                .contains("\nsecurity:\n- password: []\n- token: []\n", "scheme: basic", "scheme: bearer");
    }

    @Test
    void theHeaderDecidesBeforeTheParameter(GantryServer server) throws Exception {
        assertThat(type(fetch(server, "?format=JSON", "*/*"))).startsWith("application/json");
        assertThat(type(fetch(server, "?format=JSON", "application/yaml"))).startsWith("application/yaml");
        assertThat(type(fetch(server, "", "application/yaml;q=0.5, application/json")))
                .startsWith("application/json");
    }

    @Test
    void anotherFormatIsRefused(GantryServer server) throws Exception {
        HttpResponse<String> response = fetch(server, "", "text/csv");

        assertThat(response.statusCode()).isEqualTo(406);
        assertThat(response.body()).contains("application/yaml or application/json");
    }

    @Test
    void aToolOnAnotherSiteMayReadIt(GantryServer server) throws Exception {
        HttpResponse<String> preflight = server.send(HttpRequest.newBuilder(server.uri("/openapi"))
                .header("Origin", "https://editor.example")
                .header("Access-Control-Request-Method", "GET")
                .method("OPTIONS", HttpRequest.BodyPublishers.noBody()));

        assertThat(preflight.statusCode()).isEqualTo(200);
        assertThat(preflight.headers().firstValue("Access-Control-Allow-Origin"))
                .hasValue("*");
        assertThat(fetch(server, "", "*/*").headers().firstValue("Access-Control-Allow-Origin"))
                .hasValue("*");
    }
}
