package org.gantryris.hl7.mllp;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.gantryris.tls.Credentials;
import org.jspecify.annotations.Nullable;

/** A blocking MLLP connection. */
public final class MllpClient implements AutoCloseable {
    private final Socket socket;
    private final FrameScanner scanner = new FrameScanner(new AtomicLong(Frame.MAX_BYTES));
    private final Deque<Frame> received = new ArrayDeque<>();

    public MllpClient(String host, int port, Duration timeout) throws IOException {
        this(host, port, null, timeout);
    }

    /** With TLS, if there are credentials. */
    public MllpClient(String host, int port, @Nullable Credentials tls, Duration timeout) throws IOException {
        Socket plain = new Socket();
        try {
            plain.setTcpNoDelay(true);
            plain.connect(new InetSocketAddress(host, port), (int) timeout.toMillis());
        } catch (IOException e) {
            plain.close();
            throw e;
        }
        socket = tls == null ? plain : tls.secure(plain, host, timeout);
    }

    public void send(byte[] message) throws IOException {
        socket.getOutputStream().write(Frame.wrap(message));
    }

    /** The next frame; empty if none comes in time. */
    public Optional<byte[]> receive(Duration timeout) throws IOException {
        socket.setSoTimeout((int) timeout.toMillis());
        byte[] buffer = new byte[8192];
        try {
            while (received.isEmpty()) {
                int count = socket.getInputStream().read(buffer);
                if (count < 0) {
                    throw new EOFException("the connection was closed before an answer came");
                }
                scanner.scan(Arrays.copyOf(buffer, count), received::add);
            }
        } catch (SocketTimeoutException e) {
            if (scanner.hasSkippedText()) {
                throw new IOException("the answer came without an MLLP frame", e);
            }
            return Optional.empty();
        }
        Frame frame = received.remove();
        scanner.release(frame);
        return Optional.of(frame.content());
    }

    /** Says that nothing more will be sent, and returns what arrives until the receiver hangs up or falls silent. */
    public List<byte[]> finish(Duration timeout) throws IOException {
        socket.shutdownOutput();
        List<byte[]> late = new ArrayList<>();
        try {
            for (Optional<byte[]> frame = receive(timeout); frame.isPresent(); frame = receive(timeout)) {
                late.add(frame.get());
            }
            return late;
        } catch (EOFException e) {
            return late;
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
