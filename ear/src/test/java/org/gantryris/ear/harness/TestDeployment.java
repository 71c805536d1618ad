package org.gantryris.ear.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import org.assertj.core.api.Assertions;
import org.awaitility.Awaitility;
import org.hamcrest.Matcher;
import org.jboss.arquillian.container.test.api.Testable;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.EmptyAsset;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;

/** The EAR as built, with one more WAR that holds the tests, so that the application's login does not bar them. */
public final class TestDeployment {
    private static final String DESCRIPTOR = "META-INF/application.xml";
    private static final String TESTS_MODULE =
            "<module><web><web-uri>tests.war</web-uri><context-root>/tests</context-root></web></module>";

    private TestDeployment() {}

    public static EnterpriseArchive create() throws IOException, URISyntaxException {
        WebArchive tests = ShrinkWrap.create(WebArchive.class, "tests.war")
                .addPackages(true, path -> !path.get().contains("/harness/"), "org.gantryris.ear")
                .addAsLibraries(jarOf(Assertions.class), jarOf(Awaitility.class), jarOf(Matcher.class))
                .addAsWebInfResource(EmptyAsset.INSTANCE, "beans.xml");
        EnterpriseArchive ear =
                ShrinkWrap.createFromZipFile(EnterpriseArchive.class, new File(System.getProperty("gantry.ear")));
        String descriptor;
        try (InputStream in = ear.delete(DESCRIPTOR).getAsset().openStream()) {
            descriptor = new String(in.readAllBytes(), UTF_8);
        }
        return ear.add(
                        new StringAsset(
                                descriptor.replace("<library-directory>", TESTS_MODULE + "<library-directory>")),
                        DESCRIPTOR)
                .addAsModule(Testable.archiveToTest(tests));
    }

    private static File jarOf(Class<?> type) throws URISyntaxException {
        return new File(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }
}
