package org.gantryris.server.system.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Resources;
import org.gantryris.server.system.SharedServer;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What holds for every route. */
@ExtendWith(SharedServer.class)
class ApiContractIT {
    private final Department site;
    private final Api api;

    ApiContractIT(GantryServer server) {
        site = new Department(server);
        api = site.api;
    }

    @Test
    void badInputGetsAProblemThatNamesTheCause() {
        int patient = site.patient("");
        String step = site.step(patient, site.scan);
        String table = """
   400 | GET | slots | | procedure
   404 | GET | slots?procedure=NONE | | NONE
   400 | GET | slots?procedure=$CODE&station=NONE | | NONE
   400 | GET | slots?procedure=$CODE&from=tomorrow | | from
   400 | GET | slots?procedure=$CODE&limit=0 | | limit
   400 | GET | slots?procedure=$CODE&limit=many | | limit
   404 | GET | slots?step=0 | | step
   400 | GET | waiting-steps?start=$TIME | | station
   400 | GET | procedures?status=LOST | | status
   400 | GET | patients?q=a%00 | | character
   404 | GET | patients/0 | | patient
   404 | GET | steps/one | | route
   404 | GET | closures/0 | | closure
   400 | GET | figures/volume?from=2042-02-30&to=2042-03-01 | | from
   400 | GET | figures/dose?from=2042-02-02&to=2042-02-01 | | period
   400 | GET | figures/dose?from=%2B999999999-12-31&to=%2B999999999-12-31 | | from
   400 | GET | figures/profit?from=2042-02-01&to=2042-02-01 | | kind
   400 | PUT | $STEP/booking | { | JSON
   400 | PUT | $STEP/booking | [] | JSON
   400 | PUT | $STEP/booking | null | body
   400 | PUT | $STEP/booking | {'station':'$STATION'} | start
   400 | PUT | $STEP/booking | {'station':'$STATION','start':'2042-01-06T08:00'} | offset
   400 | PUT | $STEP/booking | {'station':'NONE','start':'$TIME'} | NONE
   404 | PUT | steps/0/booking | {'station':'$STATION','start':'$TIME'} | step
   400 | PUT | $STEP/status | {'status':'GONE'} | status
   400 | PATCH | $STEP | {'details':{'colour':'red'}} | colour
   405 | DELETE | $STEP | | method
   400 | POST | closures | {'station':'$STATION','start':'$TIME','end':'$TIME','reason':'x'} | end
   400 | POST | patients | {'name':'^'} | name
   400 | POST | patients | {'name':'='} | name
   400 | POST | patients | {'name':'Bad^Input','birthDate':'1970-02-30'} | 1970-02-30
   400 | POST | patients | {'name':'Bad^Input','birthDate':'2999-01-01'} | birth date
   400 | POST | patients | {'name':'Bad^Input','sex':'X','notDuplicate':true} | sex
   400 | POST | patients | {'name':'Bad^Input','details':{'weightKg':'heavy'}} | heavy
   400 | POST | patients | {'name':'Bad^Input','details':{'pregnancy':'yes'}} | pregnancy
   400 | POST | patients | {'name':'Bad^Input','details':{'allergies':{'a':1}}} | allergies
   400 | PUT | patients/$PATIENT | {'name':'Bad^Input'} | version
   409 | POST | patients/$PATIENT/merges | {'retiredId':$PATIENT} | same
   404 | POST | patients/$PATIENT/merges | {'retiredId':0} | patient
   400 | POST | procedures | {'patient':$PATIENT,'code':'NONE'} | NONE
   400 | POST | procedures | {'patient':'Sam','code':'$CODE'} | JSON
   404 | POST | procedures | {'patient':0,'code':'$CODE'} | patient
   400 | PUT | set-up/stations/$STATION | {'modality':'CT','hours':{'mon':'8-9'}} | 07:00-19:00
   400 | PUT | set-up/stations/$STATION | {'modality':null} | modality
   400 | PUT | set-up/stations/$STATION | [1] | JSON
   409 | PUT | set-up/dicomPeers/$STATION | {} | is a station
                404 | DELETE | set-up/stations/NONE | | NONE
   404 | GET | set-up/rooms | | rooms
   415 | POST | set-up/catalogue-imports | {} | media type
   """.replace("$STEP", step)
                .replace("$STATION", site.first)
                .replace("$CODE", site.scan)
                .replace("$TIME", Department.at("08:00"))
                .replace("$PATIENT", Integer.toString(patient));
        Assertions.assertAll(table.lines()
                .map(line -> line.strip().split(" *\\| *", -1))
                .map(row -> () -> assertThat(
                                api.refused(Integer.parseInt(row[0]), row[1], row[2], row[3].isEmpty() ? null : row[3]))
                        .as(String.join(" ", row))
                        .contains(row[4])));
    }

    @Test
    void theOpenApiDocumentListsEveryRoute() throws IOException {
        List<String> routes = new ArrayList<>();
        Pattern route = Pattern.compile("(?s)@(?:GET|PUT|POST|PATCH|DELETE)\\b.*?public [^(]*?(\\w+)\\(");
        try (Stream<Path> sources =
                Files.list(Resources.checkout().resolve("web/src/main/java/org/gantryris/web/api"))) {
            for (var source : sources.toList()) {
                route.matcher(Files.readString(source)).results().forEach(found -> routes.add(found.group(1)));
            }
        }
        JsonObject paths = api.object("/openapi?format=JSON").getJsonObject("paths");
        assertThat(paths.values().stream()
                        .flatMap(path -> path.asJsonObject().values().stream())
                        .map(operation -> operation.asJsonObject().getString("operationId"))
                        .toList())
                .containsExactlyInAnyOrderElementsOf(routes);
        assertThat(paths.get("/api/v1/steps/{id}/booking").toString()).contains("schemas/Booking", "schemas/StepJson");
    }
}
