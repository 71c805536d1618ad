package org.gantryris.ear.harness;

import org.jboss.arquillian.core.spi.LoadableExtension;

/** Found by Arquillian before it reads arquillian.xml, which needs the port. */
public class HarnessExtension implements LoadableExtension {

    @Override
    public void register(ExtensionBuilder builder) {
        System.setProperty("gantry.managementPort", Integer.toString(TestServer.MANAGEMENT + TestServer.OFFSET));
        builder.observer(TestServer.class).observer(DeployOnce.class);
    }
}
