package org.gantryris.ear.harness;

import org.jboss.arquillian.container.spi.client.deployment.DeploymentScenario;
import org.jboss.arquillian.container.spi.event.DeployManagedDeployments;
import org.jboss.arquillian.container.spi.event.UnDeployManagedDeployments;
import org.jboss.arquillian.container.test.impl.client.deployment.event.GenerateDeployment;
import org.jboss.arquillian.core.api.InstanceProducer;
import org.jboss.arquillian.core.api.annotation.Inject;
import org.jboss.arquillian.core.api.annotation.Observes;
import org.jboss.arquillian.core.spi.EventContext;
import org.jboss.arquillian.test.spi.annotation.ClassScoped;

/** Keeps the first test class's deployment for all others; Arquillian would deploy again for each. */
public class DeployOnce {
    @Inject
    @ClassScoped
    private InstanceProducer<DeploymentScenario> scenarioOfClass;

    private DeploymentScenario scenario;
    private boolean deployed;

    public void generate(@Observes EventContext<GenerateDeployment> event) {
        if (scenario == null) {
            event.proceed();
            scenario = scenarioOfClass.get();
        } else {
            scenarioOfClass.set(scenario);
        }
    }

    public void deploy(@Observes EventContext<DeployManagedDeployments> event) {
        if (!deployed) {
            event.proceed();
            deployed = true;
        }
    }

    public void undeploy(@Observes EventContext<UnDeployManagedDeployments> event) {
        // Not proceeding: the deployment ends with the server.
    }
}
