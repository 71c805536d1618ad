package org.gantryris.ear.harness;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.gantryris.db.Schema;
import org.gantryris.server.platform.DataFolder;
import org.gantryris.server.platform.EmbeddedPostgres;
import org.gantryris.server.platform.FreePorts;
import org.gantryris.server.platform.Scratch;
import org.gantryris.server.platform.WildFly;
import org.gantryris.server.platform.WildFlySettings;
import org.jboss.arquillian.container.spi.event.container.BeforeStart;
import org.jboss.arquillian.core.api.annotation.Observes;
import org.jboss.arquillian.core.api.event.ManagerStopping;

/** PostgreSQL and WildFly as the launcher starts them, but with a management port through which Arquillian deploys. */
public class TestServer {
    static final int MANAGEMENT = 9990;
    static final int OFFSET = FreePorts.offset(MANAGEMENT);

    private static final String INTERFACE = """
            <management><management-interfaces>
            <http-interface console-enabled="false" http-authentication-factory="nobody">
              <http-upgrade enabled="true" sasl-authentication-factory="local-user"/>
              <socket-binding http="management"/>
            </http-interface></management-interfaces></management>
            """;

    /** Admits only a client that can read a file in the data folder. */
    private static final String LOCAL_USER = """
            <http>
              <http-authentication-factory name="nobody" http-server-mechanism-factory="all" security-domain="Gantry">
                <mechanism-configuration><mechanism mechanism-name="BASIC"/></mechanism-configuration>
              </http-authentication-factory>
              <provider-http-server-mechanism-factory name="all"/>
            </http>
            <sasl>
              <sasl-authentication-factory name="local-user" sasl-server-factory="configured" security-domain="Gantry">
                <mechanism-configuration><mechanism mechanism-name="JBOSS-LOCAL-USER"/></mechanism-configuration>
              </sasl-authentication-factory>
              <configurable-sasl-server-factory name="configured" sasl-server-factory="global"><properties>
                <property name="wildfly.sasl.local-user.default-user" value="$local"/>
                <property name="wildfly.sasl.local-user.challenge-path" value="${jboss.server.temp.dir}/auth"/>
              </properties></configurable-sasl-server-factory>
              <provider-sasl-server-factory name="global"/>
            </sasl>
            """;

    private final Logger flyway = Logger.getLogger("org.flywaydb");
    private Path folder;
    private DataFolder data;
    private EmbeddedPostgres postgres;
    private WildFly wildFly;

    public void start(@Observes BeforeStart event) throws Exception {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(null)));
        Path runtime = Path.of(System.getProperty("gantry.runtime"));
        folder = Scratch.create();
        data = DataFolder.lock(folder);
        postgres = EmbeddedPostgres.start(runtime, data, OFFSET, System.out::println);
        flyway.setLevel(Level.WARNING);
        Schema.migrate(postgres.database().dataSource());
        var settings = new WildFlySettings(
                configuration(),
                postgres.database(),
                InetAddress.getLoopbackAddress(),
                OFFSET,
                Path.of(System.getProperty("gantry.site")),
                false);
        var boot = new CompletableFuture<String>();
        wildFly = WildFly.start(runtime, data, settings, line -> {
            System.out.println(line);
            if (line.startsWith("boot ")) {
                boot.complete(line);
            }
        });
        Object outcome = CompletableFuture.anyOf(boot, wildFly.onExit()).get(5, TimeUnit.MINUTES);
        if (!outcome.toString().startsWith(WildFly.BOOTED)) {
            throw new IllegalStateException("WildFly did not start; see " + System.getProperty("gantry.logs"));
        }
    }

    private static String configuration() throws IOException {
        String binding = "<socket-binding name=\"management\" port=\"" + MANAGEMENT + "\"/>";
        return WildFlySettings.standardConfiguration()
                .replaceFirst("(?s)<deployments>.*</deployments>", "")
                .replace("<profile>", INTERFACE + "<profile>")
                .replace("<policy name=\"jacc\">", LOCAL_USER + "<policy name=\"jacc\">")
                .replace("</socket-binding-group>", binding + "</socket-binding-group>");
    }

    public synchronized void stop(@Observes ManagerStopping event) {
        if (wildFly != null) {
            wildFly.close();
        }
        if (postgres != null) {
            postgres.close();
        }
        if (data != null) {
            Scratch.keepLogs(data.logs(), "arquillian");
            Scratch.delete(folder);
        }
        wildFly = null;
        postgres = null;
        data = null;
    }
}
