package org.gantryris.server.system.access;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonObject;
import java.time.Instant;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.SharedServer;
import org.gantryris.server.system.Sql;
import org.gantryris.server.system.Staff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SharedServer.class)
class LoginIT {
    private final GantryServer server;
    private final Api admin;
    private final String user;

    LoginIT(GantryServer server) {
        this.server = server;
        admin = new Api(server);
        user = Staff.hire(server, "scheduler");
    }

    @Test
    void guessingIsPausedEvenForTheRightPasswordAndForNobodyElse() throws Exception {
        Api right = new Api(server, user, Staff.PASSWORD);
        right.list("tokens");
        for (int i = 0; i < 5; i++) {
            new Api(server, user, "guess" + i).refused(401, "GET", "tokens", null);
        }
        // Holds the pause, however slow the machine is.
        Sql.execute(
                server.database(),
                "update login_failure set failed_at = now() + interval '1 minute' where name = '" + user + "'");
        assertThat(right.refused(429, "GET", "tokens", null)).contains("try again in");
        Visitor visitor = new Visitor(server);
        visitor.logIn(user, Staff.PASSWORD);
        assertThat(visitor.get("/login.xhtml").body()).contains("Too many logins have failed");
        assertThat(admin.list("audit?action=LOGIN_FAILED&user=" + user)).hasSize(5);
        Sql.execute(
                server.database(),
                "update login_failure set failed_at = now() - interval '3 s' where name = '" + user + "'");
        assertThat(right.list("tokens")).isEmpty();
    }

    @Test
    void aNewPasswordOrDisablingEndsSessionsAndAdministratorsRevokeTokens() throws Exception {
        Visitor visitor = new Visitor(server);
        String cookie = visitor.logIn(user, Staff.PASSWORD)
                .headers()
                .firstValue("Set-Cookie")
                .orElseThrow();
        assertThat(cookie).containsIgnoringCase("HttpOnly").contains("SameSite=Lax");
        assertThat(visitor.isLoggedIn()).isTrue();
        Api own = new Api(server, user, Staff.PASSWORD);
        JsonObject first = own.ok("POST", "tokens", "{'label': 'first'}").asJsonObject();
        Api second = new Api(
                server,
                "Bearer "
                        + own.ok("POST", "tokens", "{'label': 'second'}")
                                .asJsonObject()
                                .getString("secret"));
        own.ok("PUT", "users/me/password", "{'current': '" + Staff.PASSWORD + "', 'password': 'another-password'}");
        assertThat(visitor.isLoggedIn()).isFalse();
        own.refused(401, "GET", "tokens", null);
        assertThat(Sql.value(server.database(), "select password_hash from app_user where name = '" + user + "'"))
                .startsWith("PBKDF2WithHmacSHA512:210000:");

        admin.ok("DELETE", "tokens/" + first.getInt("id"), null);
        new Api(server, "Bearer " + first.getString("secret")).refused(401, "GET", "tokens", null);
        assertThat(second.list("tokens")).hasSize(1);
        visitor.logIn(user, "another-password");
        assertThat(visitor.isLoggedIn()).isTrue();
        admin.ok("PUT", "users/" + user, "{'roles': ['scheduler'], 'enabled': false}");
        assertThat(visitor.isLoggedIn()).isFalse();
        second.refused(401, "GET", "tokens", null);
    }

    @Test
    void anotherSiteCanNeitherLogInNorChangeAnything() throws Exception {
        Visitor visitor = new Visitor(server);
        assertThat(visitor.logIn(user, Staff.PASSWORD, "Sec-Fetch-Site", "cross-site")
                        .statusCode())
                .isEqualTo(403);
        assertThat(visitor.logIn(user, Staff.PASSWORD, "Origin", "http://elsewhere.example")
                        .statusCode())
                .isEqualTo(403);
        assertThat(visitor.isLoggedIn()).isFalse();
        assertThat(visitor.post(
                                "/api/v1/queued-messages/0/retry",
                                "",
                                "Authorization",
                                admin.authorization(),
                                "Origin",
                                "null")
                        .statusCode())
                .isEqualTo(403);
        visitor.logIn(user, Staff.PASSWORD, "Origin", server.uri("").toString());
        assertThat(visitor.get("/api/v1/tokens").statusCode())
                .as("a cookie is no credential for the API")
                .isEqualTo(401);

        Exam exam = Exam.of("Forged^Fia").placeOn(server);
        Matcher command = Pattern.compile("runCommand = function.*?s:\"([^\"]+)\"")
                .matcher(visitor.get("/today.xhtml").body());
        assertThat(command.find()).isTrue();
        visitor.post(
                "/today.xhtml",
                "page=page&jakarta.faces.partial.ajax=true&jakarta.faces.source=%1$s&%1$s=%1$s&g-command=arrive&g-id=%2$d&jakarta.faces.ViewState=1:2"
                        .formatted(command.group(1), admin.step(exam).getInt("id")),
                "Faces-Request",
                "partial/ajax");
        assertThat(admin.status(exam)).isEqualTo("SCHEDULED");
    }

    @Test
    void aTokenShowsItsLastUseAndEnds() throws Exception {
        Api owner = new Api(server, Staff.hire(server, "read-only"), Staff.PASSWORD);
        owner.refused(400, "POST", "tokens", "{'label': 'Old', 'expiresAt': '2020-01-01T00:00:00Z'}");
        JsonObject token = owner.ok("POST", "tokens", "{'label': 'Portal', 'expiresAt': '2090-01-01T00:00:00Z'}")
                .asJsonObject();
        Api program = new Api(server, "Bearer " + token.getString("secret"));
        assertThat(program.list("tokens").get(0).getString("lastUsedAt")).isNotEmpty();
        Sql.execute(server.database(), "update api_token set expires_at = now() where id = " + token.getInt("id"));
        program.refused(401, "GET", "tokens", null);
    }

    @Test
    void aDisabledUserStaysSoAndNoNameOrBlankPasswordSlipsIn() {
        Api administrator = new Api(server);
        String name = Staff.hire(server, "scheduler");
        administrator.ok("PUT", "users/" + name, "{'roles': ['scheduler'], 'enabled': false}");
        administrator.ok("PUT", "users/" + name, "{'roles': ['read-only']}");
        new Api(server, name, Staff.PASSWORD).refused(401, "GET", "tokens", null);
        administrator.refused(
                409,
                "PUT",
                "users/" + name.toUpperCase(Locale.ROOT),
                "{'roles': ['auditor'], 'password': 'long-enough-here'}");
        administrator.refused(400, "PUT", "users/blank", "{'roles': ['auditor'], 'password': '          '}");
    }

    @Test
    void theAuditIsExportedByDate() {
        String name = Staff.hire(server, "auditor");
        Api auditor = new Api(server, name, Staff.PASSWORD);
        assertThat(auditor.call(
                                "GET",
                                "audit/export?action=USER_CHANGED&from="
                                        + Instant.now().minusSeconds(60),
                                null)
                        .body())
                .contains(name);
        assertThat(auditor.call("GET", "audit/export?until=2020-01-01T00:00:00Z", null)
                        .body())
                .hasLineCount(1);
    }
}
