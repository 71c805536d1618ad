package org.gantryris.server.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.PersonNames;
import org.gantryris.server.platform.LaunchException;

/** The pages and the slot search, from the request to the answer's last byte. */
final class PageTimes implements Part {
    private static final int TARGET_MILLIS = 300;
    private static final int WARM_UP = 10;
    private static final int PAGE_SIZE = 50;
    private static final int SLOTS = 12;
    private static final Pattern SLOT =
            Pattern.compile("\"end\":\"([^\"]+)\",\"start\":\"([^\"]+)\",\"station\":\"(\\w+)\"}");

    private final Set<String> wrong = new TreeSet<>();

    private record Request(String label, String path, Predicate<String> isRight) {}

    @Override
    public String name() {
        return "pages";
    }

    @Override
    public void measure(Stage stage) throws IOException, InterruptedException {
        Browser browser = new Browser(stage.server());
        browser.logIn();
        stage.out()
                .accept(String.format(
                        Locale.ROOT,
                        "%n%-36s %9s %9s  Target: under %d ms",
                        "Pages, ms",
                        "Median",
                        "Worst",
                        TARGET_MILLIS));
        for (Request request : Stream.of(
                        days(stage.department()),
                        patients(stage.department()),
                        lists(stage),
                        slots(stage.department()),
                        fhir(stage.department()))
                .flatMap(List::stream)
                .toList()) {
            Timings times = new Timings();
            for (int i = -WARM_UP; i < stage.repeat(); i++) {
                long start = System.nanoTime();
                byte[] answer = browser.get(request.path());
                if (i >= 0) {
                    times.addSince(start);
                }
                if (!request.isRight().test(new String(answer, UTF_8))) {
                    wrong.add(request.path());
                }
            }
            stage.out()
                    .accept(String.format(
                            Locale.ROOT,
                            "%-36s %9.1f %9.1f  %s",
                            request.label(),
                            times.median(),
                            times.worst(),
                            wrong.contains(request.path()) ? "wrong answer" : verdict(times)));
        }
    }

    @Override
    public void conclude() {
        if (!wrong.isEmpty()) {
            throw new LaunchException(
                    "These answers were not what the department holds: " + String.join(", ", wrong) + ".");
        }
    }

    private static String verdict(Timings times) {
        if (times.worst() < TARGET_MILLIS) {
            return "met";
        }
        return times.median() < TARGET_MILLIS ? "missed at worst" : "missed";
    }

    private static List<Request> days(Department department) {
        LocalDate today = department.today();
        LocalDate monday = today.with(DayOfWeek.MONDAY).plusWeeks(1);
        List<Step> week = monday.datesUntil(monday.plusWeeks(1))
                .flatMap(day -> department.stepsOn(day).stream())
                .filter(step -> step.station().equals("CT1"))
                .toList();
        return List.of(
                new Request("Today", "/today.xhtml?date=" + today, showsExactly(department.stepsOn(today))),
                new Request(
                        "Desk",
                        "/desk.xhtml?date=" + today,
                        has(department.stepsOn(today).get(0).patient().patientId())),
                new Request("Calendar, day", "/calendar.xhtml?date=" + today, showsExactly(department.stepsOn(today))),
                new Request("Calendar, week", "/calendar.xhtml?station=CT1&date=" + monday, showsExactly(week)));
    }

    private static List<Request> patients(Department department) {
        // One of the patients with the most exams.
        Step step = department.step(0);
        Person patient = step.patient();
        Predicate<String> found = has("/patient.xhtml?id=" + patient.key() + "\"");
        return List.of(
                search("one letter", "m", count("/patient.xhtml?id=", PAGE_SIZE)),
                search("common name prefix", "mar", count("/patient.xhtml?id=", PAGE_SIZE)),
                search("name", PersonNames.display(patient.name()), found),
                search("patient ID", patient.patientId(), found),
                search("birth date", patient.birthDate().toString(), found),
                search("accession number", step.accessionNumber(), found.and(has("/exam.xhtml?id=" + step.key()))),
                search("no match", "xqz", has("No patient fits")),
                new Request("Patient", "/patient.xhtml?id=" + patient.key(), has(step.accessionNumber())),
                new Request("Exam", "/exam.xhtml?id=" + step.key(), has(step.studyUid())));
    }

    private static Request search(String by, String text, Predicate<String> isRight) {
        return new Request("Search, " + by, "/search.xhtml?q=" + Browser.encode(text), isRight);
    }

    private static List<Request> lists(Stage stage) {
        Department department = stage.department();
        Step step = department.step(0);
        LocalDate today = department.today();
        Step mostUrgent = department.waitingSteps().stream()
                .min(Comparator.comparing(Step::priority).thenComparing(Step::orderedAt))
                .orElseThrow();
        Predicate<String> figures = has("Station use").and(has(today.minusDays(1) + "\""));
        return List.of(
                new Request(
                        "Orders to book",
                        "/waiting.xhtml",
                        // A history adds a page of no-shows.
                        count("/exam.xhtml?id=", stage.hasHistory() ? 2 * PAGE_SIZE : PAGE_SIZE)
                                .and(has("/exam.xhtml?id=" + mostUrgent.key()))),
                new Request(
                        "Exams to read",
                        "/reading.xhtml",
                        count("/report.xhtml?id=", stage.hasHistory() ? PAGE_SIZE : 0)),
                new Request(
                        "Audit, by patient",
                        "/audit.xhtml?patientId=" + step.patient().patientId(),
                        has("Viewed")),
                new Request("Figures, four weeks", "/figures.xhtml?to=" + today, figures),
                new Request("Figures, a year", "/figures.xhtml?from=" + today.minusYears(1) + "&to=" + today, figures),
                new Request("Dose, a year", "/dose.xhtml?to=" + today, has(stage.hasHistory() ? "CT head · " : "Dose")),
                new Request("Dose, exams without", "/dose.xhtml?view=MISSING&to=" + today, has("Dose")),
                new Request("Results", "/results.xhtml", has("Critical")),
                new Request("Protocols", "/protocols.xhtml", has("No order waits")),
                new Request("Duplicates", "/duplicates.xhtml", has("uplicate")),
                new Request("Devices", "/devices.xhtml", has("CT1")),
                new Request("Audit", "/audit.xhtml", has("admin")),
                new Request(
                        "Audit, a day last year",
                        "/audit.xhtml?from=" + today.minusYears(1) + "&to=" + today.minusYears(1),
                        has("Audit")),
                new Request(
                        "Exceptions",
                        "/exceptions.xhtml",
                        has(stage.hasHistory() ? "was cancelled before" : "Nothing needs a decision")),
                new Request("Messages", "/messages.xhtml", count("/message.xhtml?id=", PAGE_SIZE)),
                new Request(
                        "Messages, by patient",
                        "/messages.xhtml?patientId=" + step.patient().patientId(),
                        has(">O" + step.key())),
                new Request(
                        "Messages, by text",
                        "/messages.xhtml?text=" + step.accessionNumber(),
                        count("/message.xhtml?id=", 1).and(has(">O" + step.key()))),
                new Request("Messages, refused", "/messages.xhtml?outcome=REFUSED", has("No message fits")));
    }

    private static List<Request> fhir(Department department) {
        Step step = department.step(0);
        Predicate<String> hasPatient = has("Patient/gantry-" + step.patient().key() + "\"");
        Predicate<String> isResult = has("searchset");
        String day = department.today().toString();
        String past = department.today().minusDays(Department.DAYS_BEFORE + 5).toString();
        return Stream.of(
                        new Request(
                                "patient by ID",
                                "Patient?identifier=" + step.patient().patientId(),
                                hasPatient),
                        new Request(
                                "patient by name",
                                "Patient?family="
                                        + Browser.encode(step.patient().familyName()),
                                has(step.patient().familyName())),
                        new Request(
                                "order, with patient",
                                "ServiceRequest?_include=ServiceRequest:patient&identifier=" + step.accessionNumber(),
                                hasPatient),
                        new Request(
                                "tasks of a patient",
                                "Task?patient=gantry-" + step.patient().key(),
                                hasPatient),
                        new Request("tasks that are ready", "Task?status=ready", has("\"ready\"")),
                        new Request("tasks changed lately", "Task?_lastUpdated=gt" + past, isResult),
                        new Request("appointments of a day", "Appointment?date=" + day, has(day)),
                        new Request(
                                "studies of a patient",
                                "ImagingStudy?patient=gantry-" + step.patient().key(),
                                isResult),
                        new Request(
                                "reports of a patient",
                                "DiagnosticReport?patient=gantry-"
                                        + step.patient().key(),
                                isResult),
                        new Request("reports of a day", "DiagnosticReport?issued=" + past, isResult),
                        new Request("slots", "Slot?service-type=CTHEAD", has("\"free\"")))
                .map(search -> new Request("FHIR, " + search.label(), "/fhir/" + search.path(), search.isRight()))
                .toList();
    }

    private static List<Request> slots(Department department) {
        String path = "/api/v1/slots?limit=" + SLOTS + "&from="
                + department.today().atStartOfDay(Department.ZONE).toInstant();
        List<Step> booked = department.currentSteps();
        return List.of(
                new Request(
                        "Slots, waiting order",
                        path + "&step=" + department.waitingSteps().get(0).key(),
                        offers(SLOTS, booked)),
                new Request(
                        "Slots, after the booked weeks",
                        path + "&procedure=" + Department.LONG_PROCEDURE,
                        offers(SLOTS, booked)),
                new Request(
                        "Slots, two steps",
                        path + "&procedure=" + Department.TWO_STEP_PROCEDURE,
                        offers(2 * SLOTS, booked)));
    }

    private static Predicate<String> offers(int places, List<Step> booked) {
        return json -> {
            List<MatchResult> found = SLOT.matcher(json).results().toList();
            return found.size() == places
                    && found.stream()
                            .allMatch(place -> isFree(
                                    place.group(3),
                                    OffsetDateTime.parse(place.group(2)),
                                    OffsetDateTime.parse(place.group(1)),
                                    booked));
        };
    }

    private static boolean isFree(String station, OffsetDateTime start, OffsetDateTime end, List<Step> booked) {
        return !start.toLocalTime().isBefore(Department.OPENS)
                && !end.toLocalTime().isAfter(Department.CLOSES)
                && booked.stream()
                        .noneMatch(step -> step.station().equals(station)
                                && step.start().isBefore(end.toInstant())
                                && step.end().isAfter(start.toInstant()));
    }

    private static Predicate<String> showsExactly(List<Step> steps) {
        Set<Long> keys = steps.stream().map(Step::key).collect(Collectors.toSet());
        Pattern id = Pattern.compile("data-id=\"(\\d+)\"");
        return page -> id.matcher(page)
                .results()
                .map(match -> Long.valueOf(match.group(1)))
                .collect(Collectors.toSet())
                .equals(keys);
    }

    private static Predicate<String> has(String text) {
        return page -> page.contains(text);
    }

    private static Predicate<String> count(String text, int times) {
        return page ->
                Pattern.compile(text, Pattern.LITERAL).matcher(page).results().count() == times;
    }
}
