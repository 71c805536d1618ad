package org.gantryris.server.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.net.Association;
import org.gantryris.dicom.wire.net.Destination;
import org.gantryris.dicom.wire.net.DicomClient;
import org.gantryris.dicom.wire.net.DicomServer;
import org.gantryris.dicom.wire.net.Proposal;
import org.gantryris.dicom.wire.net.Response;
import org.gantryris.dicom.wire.net.Settings;
import org.gantryris.hl7.mllp.MllpClient;
import org.gantryris.scenarios.DoseReports;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.platform.Database;

/**
 * A busy department. Each visit is a CT order with its MPPS and dose report, an MR order with its booking, and an order by FHIR whose arrival is taken back; an HIS and an archive hear of it. Requests go to the nodes in turn. Like real senders, the workers repeat what got no answer or a passing refusal, and never what was acknowledged. The nodes need the tests' site and no other work meanwhile.
 */
final class Load implements AutoCloseable {
    private static final int WORKERS = 4;
    private static final String NAME = "Load^Lou";
    private static final String MPPS = Uid.MODALITY_PERFORMED_PROCEDURE_STEP;
    private static final Instant FIRST_SLOT = Instant.parse("2042-01-06T00:00:00Z");
    private static final Duration PATIENCE = Duration.ofMinutes(5);
    /** A known limit, in docs/operations.md: WildFly's own answer early in its boot. Gantry's 404 is JSON. */
    private static final String STILL_BOOTING =
            "<html><head><title>Error</title></head><body>404 - Not Found</body></html>";

    private final Database database;
    private final List<GantryServer> nodes;
    private final Hl7Sink receiver = new Hl7Sink();
    private final EventLoopGroup loops = DicomServer.newEventLoops(1, Executors.defaultThreadFactory());
    private final ExecutorService threads = Executors.newFixedThreadPool(WORKERS);
    private final List<Future<?>> workers = new ArrayList<>();
    private final List<Visit> visits = new CopyOnWriteArrayList<>();
    private final List<String> surprises = new CopyOnWriteArrayList<>();
    private final AtomicInteger turn = new AtomicInteger();
    private final AtomicInteger freeSlot = new AtomicInteger();
    private final AtomicInteger conflicts = new AtomicInteger();
    private final AtomicInteger unconfirmed = new AtomicInteger();
    private volatile boolean running = true;

    /** All of it was acknowledged. */
    private record Visit(Exam ct, String performedUid, Exam mr, Instant booked, String placerOfFhirOrder) {}
    /** Returns whether the request is settled. */
    private interface Request {
        boolean send(GantryServer node, boolean again) throws IOException, SQLException, InterruptedException;
    }

    Load(Database database, GantryServer... nodes) throws Exception {
        this.database = database;
        this.nodes = new CopyOnWriteArrayList<>(nodes);
        for (String role : List.of("his", "archive")) {
            new Api(nodes[0])
                    .ok(
                            "PUT",
                            "set-up/hl7Destinations/" + role.toUpperCase(Locale.ROOT) + "2",
                            "{'host':'127.0.0.1','port':%d,'role':'%s'}".formatted(receiver.port(), role));
        }
        visit();
        check();
        for (int i = 0; i < WORKERS; i++) {
            workers.add(threads.submit(() -> {
                while (running) {
                    visit();
                }
                return null;
            }));
        }
    }
    /** Returns in the midst of work, once so many more visits are through. */
    void awaitVisits(int more) throws Exception {
        int wanted = visits.size() + more;
        await().atMost(PATIENCE)
                .until(() -> visits.size() >= wanted || workers.stream().anyMatch(Future::isDone));
        for (Future<?> worker : workers) {
            if (worker.isDone()) {
                worker.get();
            }
        }
    }
    /** As a load balancer does once a node's health fails. */
    void avoid(GantryServer node) {
        nodes.remove(node);
    }
    /** Ends the work, checks that all of it is there once, and returns a summary. */
    String finish() throws Exception {
        running = false;
        for (Future<?> worker : workers) {
            worker.get();
        }
        check();
        List<String> heard = receiver.messages();
        long distinct = heard.stream().distinct().count();
        return "%d orders, %d performed steps, and as many bookings, dose reports and corrections, %d slots lost to another; %d MPPS requests had been applied without an answer; %d events, %d sent again"
                .formatted(
                        3 * visits.size(),
                        visits.size(),
                        conflicts.get(),
                        unconfirmed.get(),
                        distinct,
                        heard.size() - distinct);
    }

    private void visit() throws InterruptedException {
        String patient = Hospital.unique("LOAD");
        // Gantry has to make the accession numbers.
        Exam ct = new Exam(patient, NAME, Hospital.unique("PL"), "", Uids.next());
        Exam mr = new Exam(patient, NAME, Hospital.unique("PL"), "", Uids.next());
        String uid = Uids.next();
        DataSet begun = ct.begun();
        DataSet ended = Exam.ended("COMPLETED", 2);
        order(ct.order("NW"));
        order(mr.order("NW", 4, "MRKNEE"));
        Instant booked = book(mr);
        repeat((node, again) -> {
            try (Association scanner = associate(node, MPPS)) {
                return settles(scanner.create(MPPS, uid, begun), again, 0x0111);
            }
        });
        repeat((node, again) -> {
            try (Association scanner = associate(node, MPPS)) {
                return settles(scanner.set(MPPS, uid, ended), again, 0x0110);
            }
        });
        DataSet dose = DoseReports.of(ct, 100, 200);
        repeat((node, again) -> {
            String sopClass = dose.getString(Tag.SOP_CLASS_UID, "");
            try (Association scanner = associate(node, sopClass)) {
                Response stored = scanner.store(sopClass, dose.getString(Tag.SOP_INSTANCE_UID, ""), dose);
                return stored.isSuccess() || refused(stored.status() == 0xA700, stored.describe());
            }
        });
        String byFhir = Hospital.unique("PL");
        orderByFhir(patient, byFhir);
        arriveByMistake(byFhir);
        visits.add(new Visit(ct, uid, mr, booked, byFhir));
    }

    private void order(String message) throws InterruptedException {
        repeat((node, again) -> {
            try (MllpClient client = new Hospital(node).connect()) {
                client.send(message.getBytes(UTF_8));
                String answer = new String(client.receive(Duration.ofMinutes(1)).orElseThrow(IOException::new), UTF_8);
                return answer.contains("MSA|AA|") || refused(answer.contains("MSA|AR|"), answer);
            }
        });
    }

    private void orderByFhir(String patient, String placer) throws InterruptedException {
        call("POST", "/fhir/ServiceRequest", false, """
     {'resourceType': 'ServiceRequest', 'status': 'active', 'intent': 'order', 'identifier': [{'value': '%s'}],
      'code': {'coding': [{'code': 'CTHEAD'}]}, 'subject': {'identifier': {'value': '%s'}}}""".formatted(placer, patient));
    }

    private void arriveByMistake(String placer) throws InterruptedException {
        String ofStep =
                " from scheduled_step s join requested_procedure r on r.id = s.procedure_id join imaging_order o on o.id = r.order_id where placer_number = '"
                        + placer + "'";
        String path = "/api/v1/steps/" + value("select s.id" + ofStep);
        call(
                "PUT",
                path + "/status",
                true,
                "{'status': 'ARRIVED', 'version': " + value("select s.version" + ofStep) + "}");
        call(
                "POST",
                path + "/reopening",
                true,
                "{'reason': 'Wrong click', 'version': " + value("select s.version" + ofStep) + "}");
    }

    /** The repeat of a request with a version finds that the first has been applied. */
    private void call(String method, String path, boolean hasVersion, String json) throws InterruptedException {
        repeat((node, again) -> {
            HttpResponse<String> answer = node.send(HttpRequest.newBuilder(node.uri(path))
                    .header("Authorization", new Api(node).authorization())
                    .header("Content-Type", "application/json")
                    .method(method, HttpRequest.BodyPublishers.ofString(json.replace('\'', '"'))));
            int status = answer.statusCode();
            return status / 100 == 2
                    || (again && hasVersion && status == 409)
                    || refused(status == 503 || answer.body().equals(STILL_BOOTING), status + " " + answer.body());
        });
    }

    private String value(String query) throws InterruptedException {
        var value = new AtomicReference<String>();
        repeat((node, again) -> {
            value.set(Sql.value(database, query));
            return true;
        });
        assertThat(value.get()).as("the step of an acknowledged order").isNotNull();
        return value.get();
    }

    /** All workers want the same slot, and the losers the next. */
    private Instant book(Exam exam) throws InterruptedException {
        String step = value(
                "select s.id from scheduled_step s join requested_procedure r on r.id = s.procedure_id where study_uid = '"
                        + exam.studyUid() + "'");
        while (true) {
            int slot = freeSlot.get();
            Instant start = FIRST_SLOT.plus(Duration.ofMinutes(30L * slot));
            var status = new AtomicInteger();
            repeat((node, again) -> {
                HttpResponse<String> answer = node.send(HttpRequest.newBuilder(
                                node.uri("/api/v1/steps/" + step + "/booking"))
                        .header("Authorization", new Api(node).authorization())
                        .header("Content-Type", "application/json")
                        .PUT(HttpRequest.BodyPublishers.ofString("{\"station\":\"MR1\",\"start\":\"" + start + "\"}")));
                status.set(answer.statusCode());
                return status.get() == 200
                        || status.get() == 409
                        || refused(
                                status.get() == 503 || answer.body().equals(STILL_BOOTING),
                                status + " " + answer.body());
            });
            freeSlot.compareAndSet(slot, slot + 1);
            if (status.get() == 200) {
                return start;
            }
            conflicts.incrementAndGet();
        }
    }

    private Association associate(GantryServer node, String sopClass) throws IOException {
        return new DicomClient(loops, Settings.DEFAULT)
                .connect(
                        "CT1",
                        new Destination("GANTRY", "127.0.0.1", node.dicomPort()),
                        List.of(Proposal.asScu(sopClass)));
    }

    private boolean settles(Response response, boolean again, int alreadyDone) {
        if (again && response.status() == alreadyDone) {
            unconfirmed.incrementAndGet();
            return true;
        }
        return response.isSuccess() || refused(response.status() == 0x0213, response.describe());
    }

    private boolean refused(boolean invitesRetry, String answer) {
        if (!invitesRetry) {
            surprises.add(answer);
        }
        return false;
    }

    private void repeat(Request request) throws InterruptedException {
        Instant deadline = Instant.now().plus(PATIENCE);
        Exception last = null;
        for (boolean again = false; Instant.now().isBefore(deadline); again = true) {
            GantryServer[] up = nodes.toArray(GantryServer[]::new);
            try {
                if (request.send(up[turn.getAndIncrement() % up.length], again)) {
                    return;
                }
            } catch (IOException | SQLException down) {
                last = down;
            }
            Thread.sleep(300);
        }
        throw new AssertionError(
                "A request was never acknowledged: "
                        + surprises.stream().distinct().toList(),
                last);
    }

    private void check() throws SQLException {
        await().atMost(PATIENCE)
                .ignoreExceptions()
                .until(() -> Sql.value(database, "select count(*) from outbox").equals("0"));
        String ours =
                " from patient p join imaging_order o on o.patient_id = p.id join requested_procedure r on r.order_id = o.id join scheduled_step s on s.procedure_id = r.id where p.name = '"
                        + NAME + "'";
        assertThat(rows(
                        "select concat_ws(' ', p.patient_id, placer_number, s.status, case when reserved then extract(epoch from start_at)::bigint end, (select string_agg(uid || ' ' || (select count(*) from performed_series where performed_id = id), ' ') from performed_step join performed_link on performed_id = id where step_id = s.id))"
                                + ours))
                .as("the steps")
                .containsExactlyInAnyOrderElementsOf(visits.stream()
                        .flatMap(visit -> Stream.of(
                                String.join(
                                        " ",
                                        visit.ct().patientId(),
                                        visit.ct().placer(),
                                        "COMPLETED",
                                        visit.performedUid(),
                                        "1"),
                                String.join(
                                        " ",
                                        visit.mr().patientId(),
                                        visit.mr().placer(),
                                        "SCHEDULED",
                                        "" + visit.booked().getEpochSecond()),
                                String.join(" ", visit.ct().patientId(), visit.placerOfFhirOrder(), "SCHEDULED")))
                        .toList());
        assertThat(visits)
                .extracting(Visit::booked)
                .as("the slots that were promised")
                .doesNotHaveDuplicates();
        assertThat(rows("select accession_number" + ours)).doesNotContain("").doesNotHaveDuplicates();
        assertThat(rows("select r.procedure_id" + ours)).doesNotContain("").doesNotHaveDuplicates();
        checkEvents();
        assertThat(rows(
                        "select string_agg(event, ' ' order by h.id) from history h join patient p on p.id = h.patient_id where name = '"
                                + NAME + "' group by p.id"))
                .as("each patient's history")
                .hasSameSizeAs(visits)
                .containsOnly(
                        "PATIENT_REGISTERED ORDERED ORDERED BOOKED STARTED COMPLETED DOSE_RECORDED ORDERED ARRIVED REOPENED");
        assertThat(rows(
                        "select (select string_agg(events || ' ' || dlp, ' ') from study_dose where procedure_id = r.id)"
                                + ours + " and s.status = 'COMPLETED'"))
                .as("the doses")
                .hasSameSizeAs(visits)
                .containsOnly("2 300");
        assertThat(surprises).as("refusals that invite no retry").isEmpty();
    }
    /** Each destination must hear of every visit what it heard of the first, which ran alone. A resend is the same bytes. */
    private void checkEvents() {
        List<String> messages = receiver.messages().stream().distinct().toList();
        assertThat(messages)
                .extracting(message -> Hl7Sink.field(message, "MSH", 10))
                .doesNotHaveDuplicates();
        for (String destination : List.of("HIS2", "ARCHIVE2")) {
            Map<String, List<String>> heard = messages.stream()
                    .filter(message -> Hl7Sink.field(message, "MSH", 5).equals(destination))
                    .collect(Collectors.groupingBy(
                            message -> Hl7Sink.field(message, "PID", 3).replaceFirst("\\^.*", ""),
                            Collectors.mapping(
                                    message -> Hl7Sink.field(message, "MSH", 9)
                                            + Hl7Sink.field(message, "ORC", 1)
                                            + Hl7Sink.field(message, "ORC", 5),
                                    Collectors.toList())));
            List<String> alone = heard.get(visits.get(0).ct().patientId());
            assertThat(alone).as(destination).hasSizeGreaterThan(1);
            assertThat(visits)
                    .allSatisfy(visit -> assertThat(heard.get(visit.ct().patientId()))
                            .as(destination)
                            .isEqualTo(alone));
        }
    }

    private List<String> rows(String query) throws SQLException {
        return Sql.value(database, "select string_agg(line, E'\\n') from (" + query + ") q (line)")
                .lines()
                .toList();
    }

    @Override
    public void close() throws IOException {
        running = false;
        threads.shutdownNow();
        loops.shutdownGracefully(0, 1, TimeUnit.SECONDS);
        receiver.close();
    }
}
