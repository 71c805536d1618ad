package org.gantryris.scenarios.outbound;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.gantryris.store.Sql;

/** An HL7 destination. Its name is its application. */
record Hl7Peer(String name, Sql sql) {
    /** A message, split here and not by the parser under test. */
    record Heard(String text) {
        /** A place such as OBR-4 gives the field as written, and OBR-4.2 that component. */
        List<String> all(String place) {
            String[] parts = place.split("[-.]");
            int field = Integer.parseInt(parts[1]) - (parts[0].equals("MSH") ? 1 : 0);
            return text.lines()
                    .filter(line -> line.startsWith(parts[0] + "|"))
                    .map(line -> part(line, "\\|", field))
                    .map(value -> parts.length == 2 ? value : part(value, "\\^", Integer.parseInt(parts[2]) - 1))
                    .toList();
        }

        private static String part(String text, String separator, int index) {
            return Stream.of(text.split(separator)).skip(index).findFirst().orElse("");
        }

        String get(String place) {
            return all(place).stream().findFirst().orElse("");
        }

        List<String> get(String... places) {
            return Stream.of(places).map(this::get).toList();
        }

        /** Such as "ORM^O01 NW SC". */
        String gist() {
            return String.join(" ", get("MSH-9.1") + "^" + get("MSH-9.2"), get("ORC-1"), get("ORC-5"), get("OBR-25"))
                    .replaceAll(" +", " ")
                    .strip();
        }
    }

    /** The message as this system would send it. */
    String own(String message) {
        return message.replace("|HIS|MAIN|", "|" + name + "|MAIN|");
    }

    /** All that it is to hear of the patient must be this. */
    List<Heard> hasHeard(String patientId, String... gists) {
        List<Heard> heard = Queued.contents(sql, name).stream()
                .map(Hl7Peer::read)
                .filter(each -> each.get("PID-3.1").equals(patientId))
                .toList();
        assertThat(heard).extracting(Heard::gist).containsExactly(gists);
        return heard;
    }

    private static Heard read(byte[] content) {
        Heard latin = new Heard(new String(content, ISO_8859_1));
        return latin.get("MSH-18").equals("8859/1") ? latin : new Heard(new String(content, UTF_8));
    }
}
