package org.gantryris.atna;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.gantryris.outbox.Courier;

/** One connection to a syslog receiver: messages of RFC 5424 in the frames of RFC 5425. */
final class SyslogLine implements Courier.Line {
    private static final Logger LOG = Logger.getLogger(SyslogLine.class.getName());
    /** Facility 10 and severity 5, with the message ID of IHE's transaction ITI-20 and the mark of UTF-8. */
    private static final String HEADER = "<85>1 %s %s Gantry - IHE+RFC-3881 - \uFEFF";
    /** In TLS 1.3 a receiver's refusal of our certificate comes only after our side of the handshake has ended. */
    private static final int FIRST_LOOK_MILLIS = 1000;

    private static final int WRITE_SECONDS = 60;
    private final Socket socket;
    private final AtnaMessages messages;
    private final ScheduledExecutorService timer;

    SyslogLine(Socket socket, AtnaMessages messages, ScheduledExecutorService timer) throws IOException {
        this.socket = socket;
        this.messages = messages;
        this.timer = timer;
        requireOpen(FIRST_LOOK_MILLIS);
    }

    @Override
    public void deliver(byte[] content) throws IOException {
        QueuedRecord record = QueuedRecord.read(content);
        ByteArrayOutputStream frames = new ByteArrayOutputStream();
        for (String xml : messages.of(record)) {
            byte[] message =
                    (HEADER.formatted(record.at(), socket.getLocalAddress().getHostAddress()) + xml).getBytes(UTF_8);
            frames.writeBytes((message.length + " ").getBytes(UTF_8));
            frames.writeBytes(message);
        }
        requireOpen(1);
        // A socket has no time limit for writing.
        Future<?> limit = timer.schedule(this::close, WRITE_SECONDS, TimeUnit.SECONDS);
        try {
            frames.writeTo(socket.getOutputStream());
        } finally {
            limit.cancel(false);
        }
    }

    /** Nothing is acknowledged, and the first write to a closed connection succeeds: only reading shows that the receiver has gone. */
    private void requireOpen(int millis) throws IOException {
        socket.setSoTimeout(millis);
        try {
            throw socket.getInputStream().read() < 0
                    ? new EOFException("it has closed the connection")
                    : new IOException("it answers, which no syslog receiver does");
        } catch (SocketTimeoutException silent) {
            LOG.finest("The audit repository is still connected");
        }
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            LOG.log(Level.FINE, "Closing the connection to the audit repository", e);
        }
    }
}
