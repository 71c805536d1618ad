package org.gantryris.server.system.pages;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import org.gantryris.common.Uids;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.Oru;
import org.gantryris.server.system.Findscu;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.Odil;
import org.gantryris.server.system.Staff;
import org.junit.jupiter.api.Test;

class TechnologistIT extends PageTest {
    @Test
    void runsAnExamByHandOnABoardThatUpdatesItself() {
        Staff tech = as("technologist").open("/today.xhtml?modality=" + modality);
        Exam exam = booked("Board^Bea", todayAt(9));
        assertThat(tech.row("Board, Bea")).isVisible();
        tech.press("Arrive");
        assertThat(tech.row("Board, Bea")).containsText("Waiting 0 min");
        tech.press("Start");
        tech.page().keyboard().press("Enter");
        assertThat(tech.dialog().locator(".choices button").first()).isFocused();
        tech.page().keyboard().press("Enter");
        assertThat(tech.row("Board, Bea")).containsText("Completed");
        assertThat(api.status(exam)).isEqualTo("COMPLETED");
    }

    @Test
    void linksAnUnscheduledExamAndClosesIt() {
        Exam exam = booked(Hospital.unique("Unlinked") + "^Uma", todayAt(9));
        new Odil(server, "CT1")
                .create(Uids.next(), exam.begun(exam.another().reference()))
                .succeeded();
        Staff tech = as("technologist").open("/exceptions.xhtml");
        tech.press(Staff.button(tech.row(exam.patientId()), "Link…")).choose(exam.accession());
        assertThat(tech.dialog().locator(".differs")).containsText("Modality");
        tech.confirm("Link anyway");
        assertThat(tech.dialog()).containsText("Images to correct");
        assertThat(Staff.button(tech.row(exam.patientId()), "Link…")).hasCount(0);
        tech.open(examPage(exam)).press("Close…").choose("Completed");
        assertThat(api.status(exam)).isEqualTo("COMPLETED");
    }

    @Test
    void decidesAHeldOrder() {
        Exam known = waiting("Known^Kay");
        Exam held = Exam.of(known.patientId(), "Other^Olga");
        new Hospital(server).send(held.order("NW").replace(Exam.BORN, "19991231"));
        Staff tech = as("technologist").open("/exceptions.xhtml");
        tech.press(Staff.button(tech.row(known.patientId()), "Decide…")).choose("the record is right");
        assertThat(api.procedure(held).getJsonObject("patient").getString("name"))
                .isEqualTo("Known^Kay");
    }

    @Test
    void findsOutWhyAPatientIsNotOnTheScanner() {
        Exam exam = booked("Missing^Max", todayAt(9));
        Findscu.run(server, station, Findscu.STEP + "Modality=ZZ").matches();
        Staff tech = as("technologist").open("/devices.xhtml?device=" + station + "&patient=" + exam.accession());
        assertThat(tech.content().locator(".warning")).containsText("asks for ZZ exams");
        Findscu.run(server, station, Findscu.STEP + "ScheduledStationAETitle=CT1")
                .matches();
        assertThat(tech.open(examPage(exam)).press("Not on the scanner?").dialog())
                .containsText("asks for the exams of CT 1, and this one is booked on " + station);
    }

    @Test
    void retriesAMessageOnceItsCauseIsFixed() {
        Exam exam = Exam.of("Early^Eli");
        new Hospital(server).send(Oru.of(exam, "F", Oru.text("Normal.")));
        exam.placeOn(server);
        as("technologist").open("/messages.xhtml?patientId=" + exam.patientId()).press("Retry");
        assertThat(api.status(exam)).isEqualTo("REPORTED");
    }

    @Test
    void aReadOnlyUserSeesTheExamAndNoButton() {
        Staff guest = as("read-only").open(examPage(booked("Seen^Sol", todayAt(9))));
        assertThat(guest.content()).containsText("Seen, Sol");
        assertThat(guest.content().locator("[data-command]")).hasCount(0);
    }
}
