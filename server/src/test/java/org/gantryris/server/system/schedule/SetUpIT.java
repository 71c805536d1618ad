package org.gantryris.server.system.schedule;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.SharedServer;
import org.gantryris.site.Site;
import org.gantryris.site.file.SiteFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The site file's export and the catalogue's import. */
@ExtendWith(SharedServer.class)
class SetUpIT {
    private final Department site;
    private final Api api;

    SetUpIT(GantryServer server) {
        site = new Department(server);
        api = site.api;
    }

    private HttpResponse<String> upload(String query, String csv) {
        return api.call("POST", "set-up/catalogue-imports" + query, "text/csv", csv.getBytes(UTF_8));
    }

    @Test
    void theExportReadsBack(@TempDir Path folder) throws IOException {
        for (String text : List.of("null", "~", "No: #1, ½ l\\nof water", "007")) {
            api.ok(
                    "PUT",
                    "set-up/procedures/" + site.scan,
                    "{'preparation':'%s','steps':[{'modality':'%s'}]}".formatted(text, site.modality));
            Site read = SiteFile.read(Files.writeString(
                            folder.resolve("site.yaml"),
                            api.call("GET", "set-up", null).body()))
                    .site();
            assertThat(read.procedure(site.scan).orElseThrow().preparation()).isEqualTo(text.replace("\\n", "\n"));
            assertThat(read.station(site.first).orElseThrow().hours()).hasToString("Mon-Fri 08:00-16:00");
            assertThat(read.procedure(site.boneScan)
                            .orElseThrow()
                            .steps()
                            .get(1)
                            .gap())
                    .hasHours(3);
        }
    }

    @Test
    void importsAllOrNothing() {
        String code = site.modality + "I";
        String good = "Code;Modality;Minutes\n" + code + ";" + site.modality + ";60\n";
        HttpResponse<String> refused = upload("", good + "OTHER;CT;long\n");
        assertThat(refused.statusCode()).isEqualTo(400);
        assertThat(refused.body()).contains("Nothing was imported", "Row 3");
        assertThat(upload("?preview=true", good).body()).contains(code);
        api.refused(404, "GET", "slots?procedure=" + code, null);
        assertThat(upload("", good).statusCode()).isEqualTo(200);
        assertThat(site.slots(code, 3)).endsWith(site.first + " " + Department.at("09:00"));
    }
}
