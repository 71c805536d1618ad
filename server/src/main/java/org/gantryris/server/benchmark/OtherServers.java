package org.gantryris.server.benchmark;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.gantryris.dicom.wire.net.Destination;
import org.gantryris.server.platform.LaunchException;

/** wlmscpfs and Orthanc, as far as they are installed, serving the current steps. */
final class OtherServers implements AutoCloseable {
    private static final Path PLUGIN = Path.of("/usr/share/orthanc/plugins/libModalityWorklists.so");
    private static final int START_TRIES = 300;

    private final List<Process> processes = new CopyOnWriteArrayList<>();
    private final List<Destination> servers = new ArrayList<>();

    OtherServers() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::close, "benchmark-peers"));
    }

    List<Destination> start(Stage stage) throws IOException, InterruptedException {
        Path folder = stage.server().folder().resolve("peers");
        Path files = folder.resolve("WLMSCPFS");
        WorklistFiles.write(stage.department().currentSteps(), files);
        Optional<String> dcmtk = Programs.find("wlmscpfs");
        if (dcmtk.isPresent()) {
            int port = freePort();
            launch("WLMSCPFS", port, dcmtk.get(), "--quiet", "-dfp", folder.toString(), String.valueOf(port));
        }
        Optional<String> orthanc = Programs.find("Orthanc").filter(program -> Files.exists(PLUGIN));
        if (orthanc.isPresent()) {
            int port = freePort();
            launch(
                    "ORTHANC",
                    port,
                    orthanc.get(),
                    Files.writeString(folder.resolve("orthanc.json"), """
                    {"DicomAet": "ORTHANC", "DicomPort": %d, "HttpServerEnabled": false, "DefaultEncoding": "Utf8",
                     "StorageDirectory": "%2$s", "IndexDirectory": "%2$s", "DicomAlwaysAllowFindWorklist": true,
                     "DicomModalities": {"client": ["%5$s", "127.0.0.1", 104]},
                     "Plugins": ["%3$s"], "Worklists": {"Enable": true, "Database": "%4$s"}}""".formatted(
                                            port, folder.resolve("orthanc"), PLUGIN, files, Department.poller(0)))
                            .toString());
        }
        if (servers.size() < 2) {
            stage.print("Install Debian's dcmtk and orthanc to compare with both.");
        }
        return servers;
    }

    private void launch(String title, int port, String... command) throws IOException, InterruptedException {
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(ProcessBuilder.Redirect.DISCARD);
        builder.environment().put("TCP_NODELAY", "1");
        processes.add(builder.start());
        for (int tries = 0; !listens(port); tries++) {
            if (tries == START_TRIES) {
                throw new LaunchException(command[0] + " did not start.");
            }
            Thread.sleep(100);
        }
        servers.add(new Destination(title, "127.0.0.1", port));
    }

    private static boolean listens(int port) {
        try {
            new Socket(InetAddress.getLoopbackAddress(), port).close();
            return true;
        } catch (IOException notYet) {
            return false;
        }
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    @Override
    public void close() {
        processes.forEach(process -> process.destroyForcibly().onExit().join());
    }
}
