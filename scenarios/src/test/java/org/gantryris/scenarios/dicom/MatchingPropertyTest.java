package org.gantryris.scenarios.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gantryris.scenarios.Messages.message;
import static org.gantryris.scenarios.Messages.pid;
import static org.gantryris.scenarios.Messages.segment;
import static org.gantryris.scenarios.Messages.unique;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.scenarios.Device;
import org.gantryris.scenarios.ExamScenario;
import org.junit.jupiter.api.Test;

/** Random queries, answered in SQL and by a plain reading of PS3.4 C.2.2.2. Few letters make many near misses. */
class MatchingPropertyTest extends ExamScenario {
    private static final DateTimeFormatter DAY = DateTimeFormatter.BASIC_ISO_DATE;

    /** The clocks go back in the night after the second of the four days. */
    private static final LocalDate FIRST_DAY = LocalDate.of(2041, 10, 25);

    private final Random random = new Random(20_411_027);
    private final String cohort = unique("Q");

    private record Step(
            String uid,
            String patientId,
            String name,
            LocalDate born,
            String location,
            String modality,
            List<String> stations,
            String protocol,
            LocalDateTime start) {}

    @Test
    void sqlAgreesWithThePlainRules() {
        List<Step> steps = IntStream.range(0, 60).mapToObj(this::randomStep).toList();
        steps.forEach(this::order);
        Device scanner = device("FINDSCU");
        int telling = 0;
        for (int i = 0; i < 600; i++) {
            DataSet item = new DataSet().setEmpty(Tag.MODALITY);
            DataSet keys = new DataSet()
                    .setCharacterSet(SpecificCharacterSet.UNICODE)
                    .setString(Tag.PATIENT_ID, cohort + "-*")
                    .setEmpty(Tag.STUDY_INSTANCE_UID)
                    .setSequence(Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE, List.of(item));
            Predicate<Step> rule = step -> true;
            List<Integer> kinds = new ArrayList<>(List.of(0, 1, 2, 3, 4, 5, 6, 7));
            Collections.shuffle(kinds, random);
            for (int kind : kinds.subList(0, 1 + random.nextInt(2))) {
                rule = rule.and(restrict(kind, keys, item, steps));
            }
            List<String> found = scanner.find(Uid.MODALITY_WORKLIST_FIND, keys).values(Tag.STUDY_INSTANCE_UID);
            assertThat(found)
                    .as("%s", keys)
                    .isEqualTo(steps.stream()
                            .filter(rule)
                            .sorted(Comparator.comparing(Step::start))
                            .map(Step::uid)
                            .toList());
            telling += found.isEmpty() || found.size() == steps.size() ? 0 : 1;
        }
        assertThat(telling).as("queries that match some steps but not all").isGreaterThan(250);
    }

    private Predicate<Step> restrict(int kind, DataSet keys, DataSet item, List<Step> steps) {
        return switch (kind) {
            case 0 -> {
                String pattern = word("aAáb?*%_", 3) + pick("", "*", "^" + word("ab", 1) + "*");
                keys.setString(Tag.PATIENT_NAME, pattern);
                yield step -> fits(plain(step.name()), plain(pattern));
            }
            case 1 -> {
                String pattern = word("aAb?**%_", 3);
                keys.setString(Tag.CURRENT_PATIENT_LOCATION, pattern);
                yield step -> fits(step.location(), pattern);
            }
            case 2 -> {
                List<String> uids = List.of(
                        steps.get(random.nextInt(60)).uid(),
                        steps.get(random.nextInt(60)).uid(),
                        "1.2.3");
                keys.setStrings(Tag.STUDY_INSTANCE_UID, uids);
                yield step -> uids.contains(step.uid());
            }
            case 3 -> {
                String pattern = pick("R1", "R2", "R_", "R?", "r1", "*3");
                item.setString(Tag.SCHEDULED_STATION_AE_TITLE, pattern);
                yield step -> step.stations().stream().anyMatch(station -> fits(station, pattern));
            }
            case 4 -> {
                String pattern = pick("XA", "RF", "?A", "*");
                item.setString(Tag.MODALITY, pattern);
                yield step -> fits(step.modality(), pattern);
            }
            case 5 -> {
                String pattern = word("ab?*", 2);
                item.setSequence(
                        Tag.SCHEDULED_PROTOCOL_CODE_SEQUENCE,
                        List.of(new DataSet().setString(Tag.CODE_VALUE, pattern)));
                yield step -> fits(step.protocol(), pattern);
            }
            case 6 -> {
                LocalDate bound = LocalDate.of(1980, 1, 1 + random.nextInt(4));
                int side = random.nextInt(3) - 1;
                keys.setString(
                        Tag.PATIENT_BIRTH_DATE, (side < 0 ? "-" : "") + DAY.format(bound) + (side > 0 ? "-" : ""));
                yield step -> step.born() != null
                        && (step.born().equals(bound)
                                || Integer.signum(step.born().compareTo(bound)) == side);
            }
            default -> period(item);
        };
    }

    private Predicate<Step> period(DataSet item) {
        LocalDate from = FIRST_DAY.plusDays(random.nextInt(3));
        LocalDate to = from.plusDays(random.nextInt(2));
        int first = random.nextInt(24);
        int last = from.equals(to) ? first + random.nextInt(24 - first) : random.nextInt(24);
        boolean dated = first > last || random.nextInt(4) > 0;
        boolean timed = !dated || random.nextBoolean();
        item.setString(Tag.SCHEDULED_PROCEDURE_STEP_START_DATE, dated ? DAY.format(from) + "-" + DAY.format(to) : "");
        item.setString(Tag.SCHEDULED_PROCEDURE_STEP_START_TIME, timed ? "%02d00-%02d".formatted(first, last) : "");
        return step -> dated
                ? !step.start().isBefore(from.atTime(timed ? first : 0, 0))
                        && !step.start().isAfter(to.atTime(timed ? last : 23, 59))
                : step.start().getHour() >= first && step.start().getHour() <= last;
    }

    /** Nothing but stars fits everything; otherwise an empty value fits nothing. */
    private static boolean fits(String value, String pattern) {
        String regex = pattern.chars()
                .mapToObj(c -> c == '*' ? ".*" : c == '?' ? "." : Pattern.quote(Character.toString(c)))
                .collect(Collectors.joining());
        return pattern.matches("\\*+") || (!value.isEmpty() && value.matches(regex));
    }

    private static String plain(String name) {
        return name.toLowerCase(Locale.ROOT).replace('á', 'a');
    }

    private Step randomStep(int number) {
        return new Step(
                Uids.next(),
                cohort + "-" + number,
                word("aAáb%_", 2) + pick("", "^" + word("aáb", 2)),
                random.nextInt(5) == 0 ? null : LocalDate.of(1980, 1, 1 + random.nextInt(4)),
                pick("", word("aAb%_", 2), word("ab", 2)),
                pick("XA", "RF"),
                List.of(pick("R1", "R2", "R_", "R1~R3").split("~")),
                pick("", word("ab", 2)),
                FIRST_DAY.atStartOfDay().plusMinutes(30L * random.nextInt(4 * 48)));
    }

    private void order(Step step) {
        accepted(message(
                "OMI^O23",
                pid(step.patientId(), step.name(), step.born() == null ? "" : DAY.format(step.born())),
                segment("PV1", 3, step.location()),
                "ORC|NW|" + unique("PL"),
                segment("TQ1", 7, DateTimeFormatter.ofPattern("uuuuMMddHHmm").format(step.start())),
                "OBR|1|||X^Any",
                segment(
                        "IPC",
                        3,
                        step.uid(),
                        5,
                        step.modality(),
                        6,
                        step.protocol().isEmpty() ? "" : step.protocol() + "^Protocol^L",
                        9,
                        String.join("~", step.stations()))));
    }

    private String word(String letters, int longest) {
        return random.ints(1 + random.nextInt(longest), 0, letters.length())
                .mapToObj(i -> letters.substring(i, i + 1))
                .collect(Collectors.joining());
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
