package org.gantryris.server.system;

import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * Hands one running {@link GantryServer}, set up by the tests' site.yaml, to every constructor or method that takes
 * one. It starts when first asked for and stops after the last test class. Tests use identifiers of their own on it,
 * and never stop it.
 */
public final class SharedServer implements ParameterResolver {

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.getParameter().getType() == GantryServer.class;
    }

    @Override
    public GantryServer resolveParameter(ParameterContext parameter, ExtensionContext context) {
        return context.getRoot()
                .getStore(Namespace.create(SharedServer.class))
                .getOrComputeIfAbsent(
                        "server",
                        key -> new GantryServer("shared").withTestSite().start(),
                        GantryServer.class);
    }
}
