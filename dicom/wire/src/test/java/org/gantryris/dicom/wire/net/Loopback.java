package org.gantryris.dicom.wire.net;

import static org.awaitility.Awaitility.await;

import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Uid;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A server and a client on a free loopback port, shut down after each test. */
final class Loopback implements AfterEachCallback {
    static final String HOST = "127.0.0.1";
    static final InetSocketAddress ANY_PORT = new InetSocketAddress(HOST, 0);
    static final String WORKLIST = Uid.MODALITY_WORKLIST_FIND;
    static final String MPPS = Uid.MODALITY_PERFORMED_PROCEDURE_STEP;
    static final String STUDY = Uid.DETACHED_STUDY_MANAGEMENT;
    static final DataSet KEYS = new DataSet().setEmpty(Tag.PATIENT_NAME);
    private static final EventLoopGroup LOOPS = DicomServer.newEventLoops(2, task -> {
        Thread thread = new Thread(task, "network");
        thread.setDaemon(true);
        return thread;
    });

    final ExecutorService workers = Executors.newCachedThreadPool();
    Settings settings = Settings.DEFAULT;
    Settings clientSettings = Settings.DEFAULT;
    volatile int limit = 256;
    DicomServer server;
    int port;

    interface Finder {
        void find(Request request, Matches matches) throws DimseException;
    }

    static DicomService finding(Finder finder) {
        return new DicomService() {
            @Override
            public void find(Request request, Matches matches) throws DimseException {
                finder.find(request, matches);
            }
        };
    }

    static void waitFor(CountDownLatch latch) {
        await().pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(5)).until(() -> latch.getCount() == 0);
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName(HOST))) {
            return socket.getLocalPort();
        }
    }

    void start(Acceptor acceptor) throws IOException {
        server = new DicomServer(LOOPS, workers, settings, () -> limit, acceptor);
        port = server.listen(ANY_PORT).getPort();
    }

    void serve(DicomService service) throws IOException {
        start(request -> Acceptance.of(Map.of(
                        WORKLIST,
                        service,
                        MPPS,
                        service,
                        STUDY,
                        service,
                        Uid.BASIC_STUDY_CONTENT_NOTIFICATION,
                        service))
                .withRequestorAsScp(Set.of(STUDY)));
    }

    DicomClient client() {
        return new DicomClient(LOOPS, clientSettings);
    }

    Association connect() throws IOException {
        return connect(Proposal.asScu(Uid.VERIFICATION), Proposal.asScu(WORKLIST), Proposal.asScu(MPPS));
    }

    Association connect(Proposal... proposals) throws IOException {
        return client().connect("CALLER", new Destination("GANTRY", HOST, port), List.of(proposals));
    }

    /** Waits for a program that is starting up. */
    Association connectWhenUp(Proposal... proposals) {
        return await().atMost(Duration.ofSeconds(30))
                .ignoreException(ConnectException.class)
                .until(() -> connect(proposals), Objects::nonNull);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        if (server != null) {
            server.close();
        }
        workers.shutdownNow();
    }
}
