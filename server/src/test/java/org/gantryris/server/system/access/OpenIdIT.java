package org.gantryris.server.system.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import no.nav.security.mock.oauth2.MockOAuth2Server;
import no.nav.security.mock.oauth2.token.DefaultOAuth2TokenCallback;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.SharedServer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against NAV's mock-oauth2-server, which issues whatever token it is told to. */
@ExtendWith(SharedServer.class)
class OpenIdIT {
    private static MockOAuth2Server provider;
    private final Visitor visitor;
    private final String name = Hospital.unique("vouched");

    OpenIdIT(GantryServer server) {
        visitor = new Visitor(server);
    }

    @BeforeAll
    static void startProvider(GantryServer server) throws IOException {
        provider = new MockOAuth2Server();
        provider.start(InetAddress.getByName("127.0.0.1"), SharedServer.providerPort(server));
    }

    @AfterAll
    static void stopProvider() {
        provider.shutdown();
    }

    /** Returns the address to which the provider sends the browser back. */
    private String visitProvider(String user, String role, String audience, long validSeconds) {
        return visitProvider(Map.of("preferred_username", user, "roles", List.of(role), "aud", audience), validSeconds);
    }

    @Test
    void aGroupGivesItsRoleEvenAsKeycloaksPath() {
        visitor.get(visitProvider(
                Map.of("preferred_username", name, "groups", List.of("/staff", "/gantry-auditor"), "aud", "gantry"),
                300));
        assertThat(visitor.get("/audit.xhtml").statusCode()).isEqualTo(200);
        assertThat(visitor.get("/messages.xhtml").statusCode()).isEqualTo(403);
    }

    private String visitProvider(Map<String, Object> claims, long validSeconds) {
        provider.enqueueCallback(
                new DefaultOAuth2TokenCallback("hospital", "subject-" + name, "JWT", null, claims, validSeconds));
        return location(visitor.get(location(visitor.get("/openid?next=%2Fwaiting.xhtml"))));
    }

    private static String location(HttpResponse<String> redirect) {
        return redirect.headers().firstValue("Location").orElseThrow();
    }

    @Test
    void logsInWithTheProvidersRolesAndLosesThemWithIt() {
        assertThat(visitor.get("/login.xhtml").body()).contains("hospital account");
        String back = visitProvider(name, "gantry-scheduler", "gantry", 300);
        assertThat(location(visitor.get(back))).endsWith("/waiting.xhtml");
        assertThat(visitor.get("/messages.xhtml").body()).contains(name);
        assertThat(visitor.get("/users.xhtml").statusCode()).isEqualTo(403);
        assertThat(location(visitor.get(back))).as("a second use").contains("/login.xhtml");

        assertThat(location(visitor.get(visitProvider(name, "none", "gantry", 300))))
                .contains("/login.xhtml");
        assertThat(visitor.get("/today.xhtml").statusCode()).isEqualTo(403);
    }

    @ParameterizedTest
    @CsvSource({
        "admin, gantry-read-only, gantry, 300, no access",
        ", administrator, gantry, 300, no access",
        ", gantry-scheduler, other, 300, did not confirm",
        ", gantry-scheduler, gantry, -600, did not confirm"
    })
    void refusesALocalUsersNameAForeignRoleAnotherAudienceAndAnExpiredToken(
            String user, String role, String audience, long validSeconds, String refusal) {
        assertThat(visitor.get(location(
                                visitor.get(visitProvider(user == null ? name : user, role, audience, validSeconds))))
                        .body())
                .contains(refusal);
        assertThat(visitor.isLoggedIn()).isFalse();
    }

    @Test
    void refusesAnAnswerThatThisBrowserDidNotAskFor() {
        visitor.get("/openid");
        assertThat(visitor.get(location(visitor.get("/openid?code=stolen&state=forged")))
                        .body())
                .contains("not begun here");
    }
}
