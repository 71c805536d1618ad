package org.gantryris.dicom.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.dicom.wire.data.DataSet;
import org.junit.jupiter.api.Test;

/**
 * The public types of this module only grow. To renew the snapshot at a release, run this test and, if it passes, copy
 * {@code target/public-api.txt} over {@code src/test/resources/released/public-api.txt}.
 */
public class PublicApiTest {
    @Test
    void nothingThatWasReleasedIsLostOrChanged() throws Exception {
        Path classes = Path.of(DataSet.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        // This one value names the release, so it has to change.
        String present = PublicApi.of(typesIn(classes)).text().replaceFirst("(String VERSION_NAME) = .*", "$1");
        Files.writeString(classes.resolveSibling("public-api.txt"), present);
        try (InputStream snapshot = PublicApiTest.class.getResourceAsStream("/released/public-api.txt")) {
            String released = new String(snapshot.readAllBytes(), UTF_8);
            assertThat(released).contains("data.DataSet\n", "int PATIENT_NAME = 0x100010\n");
            assertThat(PublicApi.parse(present).lossesSince(PublicApi.parse(released)))
                    .isEmpty();
        }
    }

    @Test
    void eachLossIsNamed() {
        assertThat(losses(Broken.class))
                .containsExactlyInAnyOrder(
                        "Gone: lost",
                        "Colour: lost or changed GREEN",
                        "Listener: added abstract void closed()",
                        "Thing: now final class",
                        "Thing: lost or changed is Cloneable",
                        "Thing: lost or changed new(int)",
                        "Thing: lost or changed int LIMIT = 0x1",
                        "Thing: lost or changed void removed()",
                        "Thing: lost or changed List<String> names()",
                        "Thing: lost or changed void read()",
                        "Thing: now protected void shown()");
    }

    @Test
    void growthIsNoLoss() {
        assertThat(losses(Grown.class)).isEmpty();
    }

    private static List<String> losses(Class<?> version) {
        return nestedIn(version).lossesSince(nestedIn(Released.class));
    }

    private static PublicApi nestedIn(Class<?> version) {
        String text = PublicApi.of(List.of(version.getDeclaredClasses())).text();
        return PublicApi.parse(text.replace("PublicApiTest$" + version.getSimpleName() + "$", ""));
    }

    private static List<Class<?>> typesIn(Path classes) throws IOException, ClassNotFoundException {
        List<Class<?>> types = new ArrayList<>();
        try (Stream<Path> files = Files.walk(classes)) {
            for (Path file :
                    files.filter(each -> each.toString().endsWith(".class")).toList()) {
                String name = classes.relativize(file).toString().replace(File.separatorChar, '.');
                types.add(Class.forName(name.replaceFirst("\\.class$", ""), false, DataSet.class.getClassLoader()));
            }
        }
        return types;
    }

    public interface Released {
        interface Gone {}

        enum Colour {
            RED,
            GREEN
        }

        interface Listener {
            void opened();
        }

        class Thing implements Cloneable {
            public static final int LIMIT = 1;

            public Thing(int size) {}

            public void removed() {}

            public List<String> names() {
                return List.of();
            }

            public void read() {}

            public void shown() {}
        }
    }

    public interface Broken {
        enum Colour {
            RED
        }

        interface Listener {
            void opened();

            void closed();
        }

        final class Thing {
            public static final int LIMIT = 2;

            public Thing(long size) {}

            public List<Object> names() {
                return List.of();
            }

            public void read() throws IOException {}

            protected void shown() {}
        }
    }

    public interface Grown {
        interface Gone {}

        enum Colour {
            RED,
            GREEN,
            BLUE
        }

        interface Listener {
            default void opened() {}

            default void closed() {}
        }

        class Base implements Cloneable {
            public static final int LIMIT = 1;

            public void removed() {}

            public List<String> names() {
                return List.of();
            }
        }

        class Thing extends Base {
            public Thing() {}

            public Thing(int size) {}

            public void read() throws IllegalStateException {}

            public void shown() {}
        }
    }
}
