package org.gantryris.ear;

import org.gantryris.ear.harness.TestDeployment;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * The base of tests that run inside the real EAR and may inject its beans. All of them share one deployment and one
 * database, so each uses identifiers of its own.
 */
@ExtendWith(ArquillianExtension.class)
public abstract class InContainer {

    @Deployment
    public static EnterpriseArchive deployment() throws Exception {
        return TestDeployment.create();
    }
}
