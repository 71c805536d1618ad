package org.gantryris.server.platform;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** WildFly links modules late, so a module left out by mistake might show only in production. */
class TrimmedWildFlyTest {

    @Test
    void noModuleNeedsOneThatWasLeftOut() throws Exception {
        DocumentBuilder parser = DocumentBuilderFactory.newInstance().newDocumentBuilder();
        Set<String> present = new HashSet<>();
        Set<String> needed = new HashSet<>();
        for (Path file : Folders.tree(Path.of("target/runtime/wildfly/modules"))) {
            if (file.endsWith("module.xml")) {
                Element module = parser.parse(file.toFile()).getDocumentElement();
                present.add(module.getAttribute("name"));
                NodeList dependencies = module.getElementsByTagName("module");
                for (int i = 0; i < dependencies.getLength(); i++) {
                    var dependency = (Element) dependencies.item(i);
                    if (!dependency.getAttribute("optional").equals("true")) {
                        needed.add(dependency.getAttribute("name"));
                    }
                }
            }
        }
        needed.removeIf(name -> name.matches("(java|jdk)\\..*|org\\.jboss\\.modules"));
        assertThat(needed).contains("org.hibernate");
        needed.removeAll(present);
        assertThat(needed).isEmpty();
    }
}
