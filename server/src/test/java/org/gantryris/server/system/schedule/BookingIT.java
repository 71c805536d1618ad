package org.gantryris.server.system.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.server.system.schedule.Department.at;
import static org.gantryris.server.system.schedule.Department.booking;
import static org.gantryris.server.system.schedule.Department.members;
import static org.gantryris.server.system.schedule.Department.path;
import static org.gantryris.server.system.schedule.Department.places;

import jakarta.json.JsonObject;
import java.net.http.HttpResponse;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.SharedServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The routes of scheduling, with their status codes and JSON. BookingTest has the rules. */
@ExtendWith(SharedServer.class)
class BookingIT {
    private final Department site;
    private final Api api;

    BookingIT(GantryServer server) {
        site = new Department(server);
        api = site.api;
    }

    @Test
    void booksMovesAndCancels() {
        JsonObject order = site.order(site.patient(""), site.scan, "HIGH");
        String step = path(order);
        assertThat(order.getString("status")).isEqualTo("ORDERED");
        assertThat(site.slots(site.scan, 3))
                .containsExactly(
                        site.first + " " + at("08:00"),
                        site.second + " " + at("08:00"),
                        site.first + " " + at("08:30"));
        JsonObject booked = site.book(step, site.first, "08:00");
        assertThat(booked.getString("end")).isEqualTo(at("08:30"));
        assertThat(site.book(step, site.first, "08:00")).as("a double click").isEqualTo(booked);
        assertThat(site.slots(site.scan, 1)).containsExactly(site.second + " " + at("08:00"));
        site.book(step, site.first, "08:15");
        JsonObject found = api.list("procedures?accession=" + order.getString("accessionNumber"))
                .get(0);
        assertThat(found.getString("status")).isEqualTo("SCHEDULED");
        assertThat(found.getString("studyInstanceUid")).matches("[0-9.]+");
        assertThat(found.getJsonObject("patient").getString("patientId")).isNotEmpty();
        assertThat(places(members(found, "steps"))).containsExactly(site.first + " " + at("08:15"));
        String cancellation = "procedures/" + order.getInt("id") + "/cancellation";
        assertThat(api.refused(400, "POST", cancellation, "{}")).contains("reason");
        assertThat(api.ok("POST", cancellation, "{'reason':'Not needed'}")
                        .asJsonObject()
                        .getString("status"))
                .isEqualTo("CANCELLED");
        assertThat(site.slots(site.scan, 1)).containsExactly(site.first + " " + at("08:00"));
        assertThat(api.refused(409, "PUT", step + "/booking", booking(site.first, "09:00")))
                .contains("CANCELLED");
        assertThat(api.list("patients/" + order.getJsonObject("patient").getInt("id") + "/history")
                        .toString())
                .contains("BOOKED", "Not needed", "admin");
    }

    @Test
    void followsAVisitAndCountsIt() {
        int completed = sum("figures/volume?from=2042-01-06&to=2042-01-06");
        String step = site.step();
        api.refused(409, "PUT", step + "/status", "{'status':'ARRIVED'}");
        site.book(step, site.first, "08:00");
        for (String status : List.of("ARRIVED", "STARTED", "COMPLETED")) {
            assertThat(api.ok("PUT", step + "/status", "{'status':'" + status + "'}")
                            .asJsonObject()
                            .getString("status"))
                    .isEqualTo(status);
        }
        api.refused(409, "PUT", step + "/status", "{'status':'NO_SHOW'}");
        String day = "/csv?from=2042-01-06&to=2042-01-06";
        assertThat(api.call("GET", "figures/station-use" + day, null).body())
                .contains("\"" + site.first + "\",6.3,0.5,8.0\r\n");
        assertThat(api.call("GET", "figures/waiting-time" + day, null).body())
                .contains("\"" + site.first + "\",0,0,1\r\n");
        assertThat(sum("figures/volume?from=2042-01-06&to=2042-01-06")).isEqualTo(completed + 1);
    }

    @Test
    void countsANoShow() {
        String figure = "figures/no-shows?from=%s&to=%s"
                .formatted(
                        LocalDate.now(ZoneOffset.UTC).minusDays(2),
                        LocalDate.now(ZoneOffset.UTC).plusDays(2));

        int before = sum(figure);
        String step = site.step();
        site.book(step, site.first, "08:00");
        api.ok("PUT", step + "/status", "{'status':'NO_SHOW'}");
        assertThat(sum(figure)).isEqualTo(before + 1);
    }

    @Test
    void oneOfManySchedulersGetsTheSlot() throws Exception {
        List<String> steps = Stream.generate(site::step).limit(12).toList();
        for (String time : List.of("08:00", "10:00", "12:00")) {
            assertOneWins(
                    steps.stream()
                            .<Callable<HttpResponse<String>>>map(
                                    step -> () -> api.call("PUT", step + "/booking", booking(site.first, time)))
                            .toList(),
                    site.first + " " + at(time));
        }
    }

    private static void assertOneWins(List<Callable<HttpResponse<String>>> calls, String gone) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(calls.size());
        int winners = 0;
        try {
            for (Future<HttpResponse<String>> future : threads.invokeAll(calls)) {
                HttpResponse<String> answer = future.get();
                if (answer.statusCode() == 200) {
                    winners++;
                } else {
                    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(409);
                    assertThat(places(members(Api.parse(answer.body()), "alternatives")))
                            .hasSize(5)
                            .doesNotContain(gone);
                }
            }
        } finally {
            threads.shutdown();
        }
        assertThat(winners).isOne();
    }

    @Test
    void overbookingNeedsPermissionAndAReason() {
        int patient = site.patient("");
        site.book(site.step(patient, site.scan), site.first, "08:00");
        String step = site.step() + "/booking";
        String body = booking(site.first, "08:00").replace("}", ",'overbookReason':'Emergency'}");
        Api senior = site.user("scheduler", true);
        site.user("read-only", false).refused(403, "PUT", step, booking(site.second, "08:00"));
        assertThat(site.user("scheduler", false).refused(403, "PUT", step, body))
                .contains("overbook");
        assertThat(senior.refused(400, "PUT", step, body.replace("Emergency", " ")))
                .contains("reason");
        assertThat(senior.ok("PUT", step, body).asJsonObject().getBoolean("overbooked"))
                .isTrue();
        assertThat(senior.refused(409, "PUT", site.step(patient, site.scan) + "/booking", body))
                .contains("patient");
    }

    @Test
    void aClosureListsItsBookingsWithAlternatives() {
        int inside = site.book(site.step(), site.first, "08:45").getInt("id");
        site.book(site.step(), site.first, "12:00");
        site.book(site.step(), site.second, "09:00");
        JsonObject closure = api.ok(
                        "POST",
                        "closures",
                        "{'station':'%s','start':'%s','end':'%s','reason':'Service'}"
                                .formatted(site.first, at("09:00"), at("12:00")))
                .asJsonObject();
        assertThat(members(closure, "affected")).singleElement().satisfies(affected -> {
            assertThat(affected.getJsonObject("step").getInt("id")).isEqualTo(inside);
            assertThat(places(members(affected, "alternatives"))).startsWith(site.second + " " + at("09:30"));
        });
        String step = site.step();
        assertThat(api.refused(409, "PUT", step + "/booking", booking(site.first, "10:00")))
                .contains("Service");
        api.ok("DELETE", "closures/" + closure.getInt("id"), null);
        site.book(step, site.first, "10:00");
    }

    @Test
    void aFreedSlotShowsTheOrdersThatFitMostUrgentFirst() {
        String leaving = site.step();
        site.book(leaving, site.first, "14:00");
        int busy = site.patient("");
        site.book(site.step(busy, site.scan), site.second, "14:00");
        String routine = site.step();
        String urgent = path(site.order(site.patient(""), site.scan, "STAT"));
        site.step(busy, site.scan);
        site.step(site.patient(""), site.boneScan);
        String fitting = "waiting-steps?station=" + site.first + "&start=" + at("14:00");
        assertThat(api.list(fitting)).isEmpty();
        api.ok("PUT", leaving + "/status", "{'status':'ORDERED','reason':'Ill'}");
        assertThat(api.list(fitting))
                .extracting(step -> "steps/" + step.getInt("id"))
                .containsExactly(urgent, leaving, routine);
        assertThat(api.list(fitting + "&offset=1&limit=1"))
                .extracting(step -> "steps/" + step.getInt("id"))
                .containsExactly(leaving);
        assertThat(api.list("waiting-steps?modality=" + site.modality)).hasSize(5);
    }

    @Test
    void warnsOfPregnancyAllergyAndRepetition() {
        String code = site.modality + "C";
        api.ok(
                "PUT",
                "set-up/procedures/" + code,
                "{'booking':'required','contrast':'Iohexol','steps':[{'modality':'CT'}]}");
        int patient = site.patient("'pregnancy':3,'allergies':['Latex','Iodine']");
        assertThat(api.ok("GET", site.step(patient, site.scan) + "/warnings", null)
                        .asJsonArray())
                .isEmpty();
        String earlier = site.order(patient, code, "ROUTINE").getString("accessionNumber");
        assertThat(api.ok("GET", site.step(patient, code) + "/warnings", null).asJsonArray())
                .hasSize(4)
                .asString()
                .contains("is pregnant", "another allergy (Latex)", "allergic to Iodine", earlier);
    }

    @Test
    void refusesAStaleEdit() {
        String step = site.step();
        String seen = ",'version':" + api.object(step).getInt("version") + "}";
        api.ok("PUT", step + "/booking", booking(site.first, "08:00").replace("}", seen));
        assertThat(api.refused(
                        409,
                        "PUT",
                        step + "/booking",
                        booking(site.first, "09:00").replace("}", seen)))
                .contains("Somebody else");
        api.refused(409, "PUT", step + "/status", "{'status':'ARRIVED'" + seen);
        assertThat(api.object(step).getString("start")).isEqualTo(at("08:00"));
        String later = ",'version':" + api.object(step).getInt("version") + "}";
        api.ok("PATCH", step, "{'priority':'STAT'" + later);
        api.refused(409, "PATCH", step, "{'priority':'LOW'" + later);
    }

    @Test
    void changedHoursHoldAtOnce() {
        api.ok(
                "PUT",
                "set-up/stations/" + site.second,
                "{'modality':'%s','hours':{'mon':'06:00-16:00'},'blocks':[{'hours':{'mon':'06:00-07:00'},'inpatients':true}]}"
                        .formatted(site.modality));
        assertThat(site.slots(site.scan, 1)).containsExactly(site.second + " " + at("07:00"));
        assertThat(places(api.list("slots?limit=1&patientClass=I&procedure=" + site.scan + "&from=" + at("00:00"))))
                .containsExactly(site.second + " " + at("06:00"));
        assertThat(api.refused(409, "PUT", site.step() + "/booking", booking(site.second, "06:00")))
                .contains("reserved for inpatients");
    }

    /** Of the figure's first column. */
    private int sum(String figure) {
        return members(api.object(figure), "lines").stream()
                .mapToInt(line -> line.getJsonArray("values").getInt(0))
                .sum();
    }
}
