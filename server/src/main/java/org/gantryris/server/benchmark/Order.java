package org.gantryris.server.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.concurrent.atomic.AtomicLong;
import org.gantryris.common.Uids;
import org.gantryris.hl7.mllp.MllpClient;

/** A new order of a new patient, months ahead and for no station, so that it changes no answer that is checked. */
record Order(long number, String studyUid) {
    static final String MODALITY = "XA";

    private static final AtomicLong NUMBERS = new AtomicLong(System.currentTimeMillis() % 100_000_000 * 100_000);

    static Order next() {
        return new Order(NUMBERS.incrementAndGet(), Uids.next());
    }

    String patientId() {
        return "N" + number;
    }

    String accessionNumber() {
        return "B" + number;
    }

    /** Returns once it is acknowledged. */
    void place(MllpClient connection) throws IOException {
        Person person = Person.of(number, 0);
        String day = DateTimeFormatter.BASIC_ISO_DATE.format(
                LocalDate.now(Department.ZONE).plusDays(300 + number % 60));
        connection.send(String.join(
                        "\r",
                        "MSH|^~\\&|HIS|HOSP|GANTRY|RAD|" + day + "080000||ORM^O01|" + number
                                + "|P|2.3.1||||||UNICODE UTF-8",
                        "PID|||" + patientId() + "^^^HOSP||De " + person.name() + "||"
                                + DateTimeFormatter.BASIC_ISO_DATE.format(person.birthDate()) + "|" + person.sex()
                                + "|||1 Example Street^^Sampleton",
                        "PV1||O||||||^Quill^Ada|||||||||||W" + number + "^^^HOSP",
                        "ORC|NW|Q" + number + "^HIS|||||^^^" + day + "0900^^R",
                        "OBR|1|Q" + number + "^HIS||ANGIO^Angiography^L|||||||||Pain for six weeks|||^Varga^Ivo||"
                                + accessionNumber() + "|R" + number + "|S1||||" + MODALITY,
                        "ZDS|" + studyUid + "\r")
                .getBytes(UTF_8));
        String answer = new String(connection.receive(Duration.ofMinutes(1)).orElse(new byte[0]), UTF_8);
        if (!answer.contains("MSA|AA|" + number)) {
            throw new IOException("an order was answered " + answer.replace('\r', ' '));
        }
    }

    static MllpClient connect(Server server) throws IOException {
        return new MllpClient("127.0.0.1", Server.HL7_PORT + server.portOffset(), Duration.ofSeconds(10));
    }
}
