package org.gantryris.server.system;

import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * Hands one running {@link GantryServer}, set up by the tests' site.yaml, to every constructor or method that takes
 * one. It starts when first asked for and stops with the JVM. Tests use identifiers of their own on it,
 * and never stop it.
 */
public final class SharedServer implements ParameterResolver {
    public static final String METRICS_TOKEN = "the-token-for-metrics";

    // Not in JUnit's root store, which Failsafe closes after every class when it runs several JVMs.
    private static GantryServer running;

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.getParameter().getType() == GantryServer.class;
    }

    @Override
    public GantryServer resolveParameter(ParameterContext parameter, ExtensionContext context) {
        if (running == null) {
            running = start();
        }
        return running;
    }

    /** The port at which the server expects an OpenID provider. */
    public static int providerPort(GantryServer server) {
        return server.webPort() + 1;
    }

    private static GantryServer start() {
        GantryServer server =
                new GantryServer("shared-" + ProcessHandle.current().pid());
        return server.withTestSite()
                .withEnvironment("GANTRY_METRICS_TOKEN", METRICS_TOKEN)
                .withEnvironment("GANTRY_OIDC_ISSUER", "http://127.0.0.1:" + providerPort(server) + "/hospital")
                .withEnvironment("GANTRY_OIDC_CLIENT_ID", "gantry")
                .withEnvironment("GANTRY_OIDC_CLIENT_SECRET", "the-client-secret")
                .start();
    }
}
