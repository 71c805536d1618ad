package org.gantryris.dicom.wire.net;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.util.concurrent.ScheduledFuture;
import java.io.IOException;
import java.net.SocketOption;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.gantryris.dicom.wire.net.pdu.MalformedPduException;
import org.gantryris.dicom.wire.net.pdu.Pdu;
import org.gantryris.dicom.wire.net.pdu.PduReader;
import org.gantryris.dicom.wire.net.pdu.PduWriter;
import org.jspecify.annotations.Nullable;

/** The transport under an association: socket options, framing of PDUs, writing, and one timer. */
abstract class Connection extends ByteToMessageDecoder {
    private static final @Nullable ChannelOption<Boolean> QUICK_ACK = quickAck();

    final Channel channel;
    final Settings settings;
    private @Nullable ScheduledFuture<?> timer;
    private boolean outOfStep;

    Connection(Channel channel, Settings settings) {
        this.channel = channel;
        this.settings = settings;
        channel.config().setOption(ChannelOption.TCP_NODELAY, true);
        channel.config().setOption(ChannelOption.SO_KEEPALIVE, true);
    }

    abstract void received(Pdu pdu) throws MalformedPduException;

    abstract void violated(MalformedPduException violation);

    abstract boolean isInsideMessage();

    /** After each round of reading, with the bytes of a PDU that has not all come. */
    abstract void paused(int unread);

    /** The connection is being closed without a word to the peer. */
    abstract void lost(String why);

    @Override
    protected final void decode(ChannelHandlerContext context, ByteBuf in, List<Object> unused) {
        try {
            while (!outOfStep) {
                Pdu pdu = PduReader.read(in, settings.maxPduLength());
                if (pdu == null) {
                    return;
                }
                received(pdu);
            }
        } catch (MalformedPduException e) {
            outOfStep = true;
            violated(e);
        }
        in.skipBytes(in.readableBytes());
    }

    /** Not the decoder's own version, which reads on even when reading has been paused. */
    @Override
    public final void channelReadComplete(ChannelHandlerContext context) {
        discardSomeReadBytes();
        paused(actualReadableBytes());
        // A peer that uses Nagle's algorithm holds back the rest of a message until its start is acknowledged.
        if (QUICK_ACK != null && channel.isActive() && (actualReadableBytes() > 0 || isInsideMessage())) {
            channel.config().setOption(QUICK_ACK, true);
        }
    }

    @Override
    public final void channelInactive(ChannelHandlerContext context) throws Exception {
        super.channelInactive(context);
        stopTimer();
        lost("the peer closed the connection");
    }

    @Override
    public final void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
        failed(failure);
    }

    private void failed(Throwable failure) {
        Throwable cause = failure.getCause() instanceof SSLException tls ? tls : failure;
        if (cause instanceof NotSslRecordException) {
            // Its message would quote the bytes received.
            drop("the peer does not speak TLS");
        } else if (cause instanceof ClosedChannelException) {
            drop("the peer closed the connection");
        } else if (cause instanceof IOException) {
            drop((cause instanceof SSLException ? "TLS failed: " : "the connection failed: ") + cause.getMessage());
        } else {
            Log.failure("The connection with " + channel.remoteAddress() + " failed", failure);
            drop("an internal error occurred");
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A close that fails leaves nothing to do.
    final void drop(String why) {
        lost(why);
        channel.close();
    }

    /** Writes with one flush, and drops a peer that does not take it in time. */
    final ChannelFuture write(List<Pdu> pdus) {
        ByteBuf out = channel.alloc().ioBuffer(pdus.size() * 512);
        pdus.forEach(pdu -> PduWriter.write(pdu, out));
        ChannelFuture written = channel.writeAndFlush(out).addListener(done -> {
            if (!done.isSuccess()) {
                failed(done.cause());
            }
        });
        if (written.isDone()) {
            return written;
        }
        ScheduledFuture<?> watchdog = schedule(() -> drop("the peer has stopped reading"), settings.responseTimeout());
        return written.addListener(done -> watchdog.cancel(false));
    }

    final void startTimer(Duration timeout, Runnable expired) {
        stopTimer();
        timer = channel.isOpen() ? schedule(expired, timeout) : null;
    }

    final void stopTimer() {
        if (timer != null) {
            timer.cancel(false);
            timer = null;
        }
    }

    final ScheduledFuture<?> schedule(Runnable task, Duration delay) {
        return channel.eventLoop().schedule(task, delay.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Queues a task for the connection's thread; false if that has been shut down, which closes the connection. */
    final boolean post(Runnable task) {
        try {
            channel.eventLoop().execute(task);
            return true;
        } catch (RejectedExecutionException e) {
            return false;
        }
    }

    final void setReading(boolean reading) {
        if (channel.config().isAutoRead() != reading) {
            channel.config().setAutoRead(reading);
        }
    }

    static String words(Duration duration) {
        return duration.toMillis() % 1000 == 0 ? duration.toSeconds() + " s" : duration.toMillis() + " ms";
    }

    /** Looked up by name, because only Linux has it and an application server may hide the JDK module that names it. */
    @SuppressWarnings("unchecked")
    private static @Nullable ChannelOption<Boolean> quickAck() {
        try (SocketChannel probe = SocketChannel.open()) {
            return probe.supportedOptions().stream()
                    .filter(option -> option.name().equals("TCP_QUICKACK"))
                    .map(option -> NioChannelOption.of((SocketOption<Boolean>) option))
                    .findFirst()
                    .orElse(null);
        } catch (IOException e) {
            return null;
        }
    }
}
