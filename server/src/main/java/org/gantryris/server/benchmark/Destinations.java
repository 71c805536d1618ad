package org.gantryris.server.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.net.Acceptance;
import org.gantryris.dicom.wire.net.DicomServer;
import org.gantryris.dicom.wire.net.DicomService;
import org.gantryris.dicom.wire.net.Request;
import org.gantryris.dicom.wire.net.Response;
import org.gantryris.dicom.wire.net.Settings;
import org.gantryris.hl7.mllp.Frame;
import org.gantryris.hl7.mllp.MllpServer;
import org.gantryris.hl7.mllp.Receiver;
import org.gantryris.server.platform.LaunchException;

/** A hospital system and an archive that acknowledge whatever Gantry tells them. */
final class Destinations implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private final AtomicLong heard = new AtomicLong();
    private final EventLoopGroup loops = DicomServer.newEventLoops(1, Executors.defaultThreadFactory());
    private final MllpServer hl7;
    private final DicomServer dicom;

    private final Server server;
    private final Browser api;

    Destinations(Server server) throws IOException, InterruptedException {
        this.server = server;
        api = new Browser(server);
        InetSocketAddress anyPort = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
        hl7 = new MllpServer(anyPort, null, Executors.defaultThreadFactory(), Runnable::run, new Acknowledging());
        dicom = new DicomServer(
                loops,
                Runnable::run,
                Settings.DEFAULT,
                () -> 10,
                request -> Acceptance.of(Map.of(Uid.MODALITY_PERFORMED_PROCEDURE_STEP, new TakingMpps())));
        int dicomPort = dicom.listen(anyPort).getPort();
        api.put(
                "/api/v1/set-up/dicomPeers/PACS",
                "{\"role\": \"archive\", \"host\": \"127.0.0.1\", \"port\": " + dicomPort + ", \"send\": [\"mpps\"]}");
        connect();
    }

    private final class Acknowledging implements Receiver {
        @Override
        public List<byte[]> receive(Frame frame, String address) {
            heard.incrementAndGet();
            String controlId = new String(frame.content(), UTF_8).split("\\|", 11)[9];
            return List.of(
                    ("MSH|^~\\&|||||||ACK|" + controlId + "|P|2.5.1\rMSA|AA|" + controlId + "\r").getBytes(UTF_8));
        }

        @Override
        public List<byte[]> turnAway(Frame frame) {
            return List.of();
        }
    }

    private static final class TakingMpps implements DicomService {
        @Override
        public Response create(Request request) {
            return Response.success();
        }

        @Override
        public Response set(Request request) {
            return Response.success();
        }
    }

    /** Puts both into the set-up, as HL7 destinations. */
    void connect() throws IOException, InterruptedException {
        for (String role : List.of("his", "archive")) {
            api.put(path(role), "{\"role\": \"" + role + "\", \"host\": \"127.0.0.1\", \"port\": " + hl7.port() + "}");
        }
    }

    void disconnect() throws IOException, InterruptedException {
        for (String role : List.of("his", "archive")) {
            api.delete(path(role));
        }
    }

    private static String path(String role) {
        return "/api/v1/set-up/hl7Destinations/" + role.toUpperCase(Locale.ROOT);
    }

    /** HL7 messages so far. */
    long heard() {
        return heard.get();
    }

    void awaitDelivery() throws SQLException, InterruptedException {
        Instant deadline = Instant.now().plus(PATIENCE);
        try (Connection connection = server.database().connect();
                PreparedStatement waiting = connection.prepareStatement("select from outbox limit 1")) {
            while (hasRow(waiting)) {
                if (Instant.now().isAfter(deadline)) {
                    throw new LaunchException("Not every message has reached its destination.");
                }
                Thread.sleep(20);
            }
        }
    }

    private static boolean hasRow(PreparedStatement query) throws SQLException {
        try (ResultSet row = query.executeQuery()) {
            return row.next();
        }
    }

    @Override
    public void close() {
        hl7.close();
        dicom.close();
        loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}
