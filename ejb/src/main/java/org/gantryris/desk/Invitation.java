package org.gantryris.desk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Collectors;
import org.gantryris.order.StepView;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Site;

/** What a patient is told of a visit, as text and as a calendar entry (RFC 5545). */
record Invitation(AppointmentMails.Letter letter, Site site) {
    private static final DateTimeFormatter UTC =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    /** In characters, which at four bytes each stay within the 75 bytes of a line. */
    private static final int FOLD_AFTER = 18;

    /** It names no exam, since others see subjects and calendars. */
    String subject() {
        return (letter.kind() == AppointmentMails.Kind.REMINDER ? "Reminder: your" : "Your") + " appointment on "
                + site.format(requireNonNull(letter.steps().get(0).start()));
    }

    String text() {
        StringBuilder text = new StringBuilder(
                "Appointment for " + letter.steps().get(0).patient().displayName() + "\n");
        for (List<StepView> exam : StepView.byProcedure(letter.steps())) {
            text.append('\n');
            exam.forEach(step -> text.append("%s: %s, about %d minutes. %s\n"
                    .formatted(
                            site.format(requireNonNull(step.start())),
                            step.description(),
                            step.minutes(),
                            room(step))));
            site.procedure(exam.get(0).procedure().code().value())
                    .map(CatalogueProcedure::preparation)
                    .filter(how -> !how.isEmpty())
                    .ifPresent(how -> text.append("How to prepare: " + how + "\n"));
        }
        return text + "\nIf we gave you another time for it before, that no longer holds.\n\n"
                + site.settings().name() + "\n" + site.settings().address() + "\n";
    }

    /** An event keeps its UID when it is moved, so that a calendar moves it too. */
    String calendar() {
        List<String> lines =
                new ArrayList<>(List.of("BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Gantry//Appointments//EN"));
        letter.steps()
                .forEach(step -> lines.addAll(List.of(
                        "BEGIN:VEVENT",
                        "UID:"
                                + UUID.nameUUIDFromBytes(
                                        (step.procedure().studyUid() + " " + step.id()).getBytes(UTF_8)),
                        "SEQUENCE:" + letter.sequence(),
                        "DTSTAMP:" + UTC.format(Instant.ofEpochSecond(letter.sequence() * 60)),
                        "DTSTART:" + UTC.format(requireNonNull(step.start())),
                        "DTEND:" + UTC.format(requireNonNull(step.end())),
                        "SUMMARY:" + escaped(("Appointment " + site.settings().name()).strip()),
                        "LOCATION:" + escaped((site.settings().address() + " " + room(step)).strip()),
                        "CLASS:PRIVATE",
                        "END:VEVENT")));
        lines.add("END:VCALENDAR");
        return lines.stream().map(Invitation::folded).collect(Collectors.joining("\r\n", "", "\r\n"));
    }

    private String room(StepView step) {
        return site.station(String.valueOf(step.station()))
                .map(station -> station.name() + (station.location().isEmpty() ? "" : ", " + station.location()))
                .orElse("");
    }

    private static String escaped(String text) {
        return text.replaceAll("[\\\\;,]", "\\\\$0").replaceAll("\\R", "\\\\n");
    }

    private static String folded(String line) {
        return line.getBytes(UTF_8).length <= 75 ? line : line.replaceAll("(.{" + FOLD_AFTER + "})(?=.)", "$1\r\n ");
    }
}
