package org.gantryris.server.system.schedule;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import java.net.URLEncoder;
import java.util.List;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.SharedServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The routes of patients, with their status codes and JSON. FrontDeskTest has the rules. */
@ExtendWith(SharedServer.class)
class FrontDeskIT {
    private final Department site;
    private final Api api;
    private final String family = "Müller" + Hospital.unique("x");

    FrontDeskIT(GantryServer server) {
        site = new Department(server);
        api = site.api;
    }

    private String person(String more) {
        return "{'name':'%s^Zoë','birthDate':'1961-04-03','sex':'F'%s}".formatted(family, more);
    }

    private List<Integer> search(String text) {
        return api.list("patients?q=" + URLEncoder.encode(text, UTF_8)).stream()
                .map(patient -> patient.getInt("id"))
                .toList();
    }

    @Test
    void warnsOfADuplicateAndMergesIt() {
        JsonObject kept = register("").asJsonObject();
        int id = kept.getInt("id");
        assertThat(api.refused(409, "POST", "patients", person(""))).contains(kept.getString("patientId"));
        assertThat(api.refused(
                        409,
                        "POST",
                        "patients",
                        person(",'notDuplicate':true,'patientId':'" + kept.getString("patientId") + "'")))
                .contains("is taken");
        JsonObject twin = api.ok("POST", "patients", person(",'notDuplicate':true,'details':{'allergies':['Latex']}"))
                .asJsonObject();
        site.book(site.step(id, site.scan), site.first, "08:00");
        site.book(site.step(twin.getInt("id"), site.scan), site.second, "08:00");
        assertThat(api.ok("POST", "patients/" + id + "/merges", "{'retiredId':" + twin.getInt("id") + "}")
                        .toString())
                .contains("Latex");
        assertThat(search(family)).containsExactly(id);
        assertThat(search(twin.getString("patientId"))).containsExactly(id);
        assertThat(api.object("patients/" + twin.getInt("id")).getInt("id")).isEqualTo(id);
        assertThat(api.list("procedures?patientId=" + kept.getString("patientId")))
                .extracting(each -> each.getString("status"))
                .containsExactly("SCHEDULED", "SCHEDULED");
    }

    @Test
    void refusesAStaleEdit() {
        JsonObject patient = register("").asJsonObject();
        String path = "patients/" + patient.getInt("id");
        String edit = person(",'version':" + patient.getInt("version"));
        api.ok("PUT", path, edit.replace("Zoë", "Zora"));
        assertThat(api.refused(409, "PUT", path, edit.replace("Zoë", "Zita"))).contains("Somebody else");
        assertThat(api.object(path).getString("name")).isEqualTo(family + "^Zora");
    }

    @Test
    void takesBackAPatientAsItGaveOne() {
        JsonObject patient = register(",'details':{'allergies':['Latex','Nuts'],'pregnancy':4}")
                .asJsonObject();
        assertThat(api.ok("PUT", "patients/" + patient.getInt("id"), patient.toString())
                        .asJsonObject()
                        .get("details"))
                .isEqualTo(patient.get("details"));
    }

    private JsonValue register(String more) {
        return api.ok("POST", "patients", person(",'notDuplicate':true" + more));
    }
}
