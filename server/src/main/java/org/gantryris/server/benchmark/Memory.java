package org.gantryris.server.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** What the application server's process takes. */
final class Memory implements Part {
    private static final int TARGET_MEGABYTES = 1000;

    @Override
    public String name() {
        return "memory";
    }

    @Override
    public void measure(Stage stage) throws IOException {
        Path status = Path.of("/proc", String.valueOf(stage.server().pid()), "status");
        if (!Files.exists(status)) {
            stage.print("%nResident memory is measured on Linux only");
            return;
        }
        double megabytes =
                Long.parseLong(Files.readString(status).replaceFirst("(?s).*VmHWM:\\s*(\\d+).*", "$1")) * 1024 / 1e6;
        stage.print(
                "%nThe server's peak resident memory so far: %.0f MB; target under %d MB %s",
                megabytes, TARGET_MEGABYTES, Stage.verdict(megabytes < TARGET_MEGABYTES));
    }

    /** After a full collection; not a number without the JDK's jcmd. */
    static double liveHeapMegabytes(Server server) throws IOException, InterruptedException {
        Optional<String> jcmd = Programs.find("jcmd");
        return jcmd.isEmpty()
                ? Double.NaN
                : Long.parseLong(Programs.run(new ProcessBuilder(
                                        jcmd.get(), String.valueOf(server.pid()), "GC.class_histogram"))
                                .replaceFirst("(?s).*Total +\\d+ +(\\d+).*", "$1"))
                        / 1e6;
    }
}
