package org.gantryris.server.system.pages;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.setDefaultAssertionTimeout;

import java.time.LocalDate;
import java.time.ZonedDateTime;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.Chromium;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.SharedServer;
import org.gantryris.server.system.Staff;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;

/** A browser for the class, and for each test a station and a procedure of a modality that no other test has. */
@ExtendWith(SharedServer.class)
abstract class PageTest {
    static Chromium chromium;
    final LocalDate tomorrow = LocalDate.now(Hospital.ZONE).plusDays(1);
    final String modality = Hospital.unique("X");
    final String station = "S" + modality;
    final String code = "C" + modality;
    GantryServer server;
    Api api;

    @BeforeAll
    static void openBrowser() {
        chromium = new Chromium();
        setDefaultAssertionTimeout(30_000);
    }

    @AfterAll
    static void closeBrowser() {
        if (chromium != null) {
            chromium.close();
        }
    }

    @BeforeEach
    void equip(GantryServer shared) {
        server = shared;
        api = new Api(server);
        api.ok("PUT", "set-up/stations/" + station, "{'modality': '" + modality + "'}");
        api.ok(
                "PUT",
                "set-up/procedures/" + code,
                "{'name': 'Scan %s', 'booking': 'required', 'preparation': 'Come fasting', 'steps': [{'modality': '%s', 'minutes': 30}]}"
                        .formatted(code, modality));
    }

    Staff as(String role) {
        return Staff.logIn(chromium, server, role);
    }

    Exam waiting(String name) {
        return Exam.of(name).placeOn(server, 4, code);
    }

    Exam booked(String name, ZonedDateTime start) {
        Exam exam = waiting(name);
        api.ok(
                "PUT",
                "steps/" + api.step(exam).getInt("id") + "/booking",
                "{'station': '%s', 'start': '%s'}".formatted(station, start.toOffsetDateTime()));
        return exam;
    }

    ZonedDateTime tomorrowAt(int hour) {
        return tomorrow.atTime(hour, 0).atZone(Hospital.ZONE);
    }

    ZonedDateTime todayAt(int hour) {
        return tomorrowAt(hour).minusDays(1);
    }

    String examPage(Exam exam) {
        return "/exam.xhtml?id=" + api.procedure(exam).getInt("id");
    }
}
