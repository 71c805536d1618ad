package org.gantryris.server.system.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.server.platform.FreePorts;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.Certificates;
import org.gantryris.server.system.GantryServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Gantry among a hospital's own services: OpenLDAP knows the staff, and nginx ends their TLS. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class HospitalNetworkIT {
    private static final String NGINX = """
        daemon off;
        master_process off;
        pid "%1$s/nginx.pid";
        events {}
        http {
          access_log off;
          client_body_temp_path "%1$s/nginx"; proxy_temp_path "%1$s/nginx"; fastcgi_temp_path "%1$s/nginx";
          uwsgi_temp_path "%1$s/nginx"; scgi_temp_path "%1$s/nginx";
          server {
            listen 127.0.0.1:%2$d ssl;
            ssl_certificate "%1$s/peer.crt";
            ssl_certificate_key "%1$s/peer.key";
            location / {
              proxy_bind 127.0.0.2;
              proxy_pass http://127.0.0.1:%3$d;
              proxy_set_header Host $http_host;
              proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;
              proxy_set_header X-Forwarded-Proto $scheme;
            }
          }
        }""";

    @AutoClose
    private final GantryServer server = new GantryServer("hospital-network");

    private final Api api = new Api(server);
    private final Path folder = server.folder();

    @AutoClose
    private Slapd directory;

    @BeforeAll
    void start() throws IOException {
        Certificates.in(folder);
        directory = new Slapd(folder, Map.of("rita", "Front desk", "otto", "Canteen", "admin", "gantry-administrator"));
        server.with(
                        "--tls-ca",
                        "ca.crt",
                        "--tls-cert",
                        "gantry.crt",
                        "--tls-key",
                        "gantry.key",
                        "--tls-on",
                        "none",
                        "--trusted-proxy",
                        "127.0.0.2")
                .withEnvironment(
                        "GANTRY_LDAP_URL",
                        "ldap://127.0.0.1:" + (FreePorts.HL7 + FreePorts.offset()) + " " + directory.url())
                .withEnvironment("GANTRY_LDAP_BASE", Slapd.BASE)
                .withEnvironment("GANTRY_LDAP_BIND_DN", Slapd.SEARCHER)
                .withEnvironment("GANTRY_LDAP_BIND_PASSWORD", Slapd.PASSWORD)
                .withEnvironment("GANTRY_GROUPS_RECEPTIONIST", "Nurses; cn=Front desk, " + Slapd.BASE)
                .start();
    }

    @Test
    void aGroupGivesItsRoleAndTheCaseOfTheNameMakesNoSecondAccount() {
        for (String typed : List.of("rita", "RITA")) {
            Visitor visitor = new Visitor(server);
            visitor.logIn(typed, Slapd.PASSWORD);
            assertThat(visitor.isLoggedIn()).isTrue();
            assertThat(visitor.get("/messages.xhtml").statusCode()).isEqualTo(403);
        }
        assertThat(api.list("users"))
                .filteredOn(user -> user.getString("name").equalsIgnoreCase("rita"))
                .singleElement()
                .asString()
                .containsIgnoringCase("receptionist");
    }

    @ParameterizedTest
    @CsvSource({
        "rita, wrong, is wrong",
        "rita, '', is wrong",
        "r*, a-directory-password, is wrong",
        "otto, a-directory-password, no access",
        "admin, a-directory-password, is wrong",
        "ADMIN, a-directory-password, no access"
    })
    void refusesAWrongPasswordAWildcardNoGroupAndALocalUsersName(String name, String password, String refusal) {
        Visitor visitor = new Visitor(server);
        visitor.logIn(name, password);
        assertThat(visitor.get("/login.xhtml").body()).contains(refusal);
        assertThat(visitor.isLoggedIn()).isFalse();
    }

    @Test
    @org.junit.jupiter.api.Order(Integer.MAX_VALUE)
    void withoutTheDirectoryLocalUsersStillLogIn() {
        directory.close();
        Visitor visitor = new Visitor(server);
        visitor.logIn("rita", Slapd.PASSWORD);
        assertThat(visitor.get("/login.xhtml").body()).contains("directory cannot be asked");
        visitor.logIn("admin", GantryServer.ADMIN_PASSWORD);
        assertThat(visitor.isLoggedIn()).isTrue();
    }

    @Test
    void aCertificateNearItsEndIsAnAlert() {
        await().atMost(Duration.ofSeconds(30))
                .untilAsserted(() -> assertThat(api.list("alerts"))
                        .anyMatch(alert -> alert.getString("kind").equals("CERTIFICATE")));
    }

    @Test
    void onlyTheTrustedProxysWordCounts() throws IOException {
        int port = FreePorts.HL7 + FreePorts.offset();
        Path configuration =
                Files.writeString(folder.resolve("nginx.conf"), NGINX.formatted(folder, port, server.webPort()));
        String front = "https://127.0.0.1:" + port;
        try (OutsideProgram.Running nginx = OutsideProgram.named("nginx").start("-e", "stderr", "-c", configuration)) {
            await().untilAsserted(() -> assertThat(curl(front + "/today.xhtml"))
                    .as(nginx.output())
                    .contains("Location: " + front + "/login.xhtml"));
            assertThat(curl(
                            front + "/login.xhtml",
                            "--data",
                            "login=login&jakarta.faces.ViewState=stateless&" + new Visitor(server).loginButton()
                                    + "=x&login:name=admin&login:password=" + GantryServer.ADMIN_PASSWORD))
                    .containsPattern("(?i)Set-Cookie: .*; secure");
            curl(front + "/api/v1/users", "--user", "guess:wrong");
            assertThat(addressOfLastFailure()).isEqualTo("127.0.0.3");
        }
        assertThat(curl(server.uri("/today.xhtml").toString())).contains("Location: http://");
        curl(server.uri("/api/v1/users").toString(), "--user", "other:wrong");
        assertThat(addressOfLastFailure()).isEqualTo("127.0.0.3");
    }

    private String addressOfLastFailure() {
        return api.list("audit?action=LOGIN_FAILED").get(0).getString("address");
    }

    /** From 127.0.0.3, which claims to be another. */
    private String curl(String url, String... more) {
        return OutsideProgram.named("curl")
                .run(Stream.concat(
                                Stream.of(
                                        "--silent",
                                        "--include",
                                        "--noproxy",
                                        "*",
                                        "--cacert",
                                        folder.resolve("ca.crt"),
                                        "--interface",
                                        "127.0.0.3",
                                        "--header",
                                        "X-Forwarded-For: 192.0.2.7",
                                        "--header",
                                        "X-Forwarded-Proto: https",
                                        url),
                                Stream.of(more))
                        .toArray())
                .output();
    }
}
