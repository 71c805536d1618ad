package org.gantryris.dicom.services.worklist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.dicom.wire.data.Tag;
import org.junit.jupiter.api.Test;

/** The conformance statement's table is the one that the code runs on. */
class ConformanceTableTest {
    @Test
    void theStatementListsEveryAttribute() throws IOException {
        String table =
                "| Attribute | Tag | Type | Matching |\n|---|---|---|---|\n" + rows(WorklistAttributes.ALL, "") + "\n";
        Path current = Files.writeString(Path.of("target", "worklist-attributes.md"), table);
        assertThat(Files.readString(Path.of("../../docs/dicom-conformance.md")).contains(table))
                .as("docs/dicom-conformance.md holds the table in %s", current.toAbsolutePath())
                .isTrue();
    }

    private static String rows(List<WorklistAttribute> level, String depth) {
        return level.stream()
                .map(attribute -> "| %s%s | %s | %d | %s |\n"
                                .formatted(
                                        depth,
                                        Dictionary.keyword(attribute.tag()),
                                        Tag.toString(attribute.tag()),
                                        attribute.type(),
                                        attribute.matching())
                        + (attribute instanceof WorklistAttribute.Group group
                                ? rows(group.children(), depth + ">")
                                : ""))
                .collect(Collectors.joining());
    }
}
