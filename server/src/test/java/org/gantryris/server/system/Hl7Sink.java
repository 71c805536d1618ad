package org.gantryris.server.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.gantryris.server.platform.FreePorts;

/** An HL7 destination that accepts everything, and keeps it in the order of arrival. */
final class Hl7Sink implements AutoCloseable {
    private final ServerSocket socket =
            new ServerSocket(FreePorts.HL7 + FreePorts.offset(), 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<String> messages = Collections.synchronizedList(new ArrayList<>());

    Hl7Sink() throws IOException {
        threads.execute(this::accept);
    }

    int port() {
        return socket.getLocalPort();
    }

    List<String> messages() {
        return List.copyOf(messages);
    }
    /** Empty if the message lacks it. */
    static String field(String message, String segment, int number) {
        int index = segment.equals("MSH") ? number - 1 : number;
        return message.lines()
                .filter(line -> line.startsWith(segment + "|"))
                .findFirst()
                .map(line -> line.split("\\|", -1))
                .filter(fields -> index < fields.length)
                .map(fields -> fields[index])
                .orElse("");
    }

    private void accept() {
        try {
            while (true) {
                Socket caller = socket.accept();
                threads.execute(() -> answer(caller));
            }
        } catch (IOException closed) {
            threads.shutdown();
        }
    }

    private void answer(Socket caller) {
        try (caller;
                InputStream in = new BufferedInputStream(caller.getInputStream())) {
            var frame = new ByteArrayOutputStream();
            for (int next = in.read(); next >= 0 && !socket.isClosed(); next = in.read()) {
                if (next == 0x0B) {
                    frame.reset();
                } else if (next == 0x1C) {
                    String message = frame.toString(UTF_8);
                    messages.add(message);
                    caller.getOutputStream()
                            .write(("\013" + Hospital.message("ACK", "MSA|AA|" + field(message, "MSH", 10)) + "\034\r")
                                    .getBytes(UTF_8));
                } else {
                    frame.write(next);
                }
            }
        } catch (IOException senderWasKilled) {
            /* It sends again what was not answered. */
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
