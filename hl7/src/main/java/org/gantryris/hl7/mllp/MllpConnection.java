package org.gantryris.hl7.mllp;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.timeout.IdleStateEvent;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.logging.Logger;
import javax.net.ssl.SSLException;

/** Answers one sender's frames one at a time, in order. All its state belongs to the channel's event loop. */
final class MllpConnection extends SimpleChannelInboundHandler<ByteBuf> {
    /** How often a silent connection is looked at. */
    static final int TICK_SECONDS = 3;

    private static final Logger LOG = Logger.getLogger(MllpConnection.class.getName());
    private static final int TICKS_IN_FRAME = 20;
    private static final int MAX_BYTES_BEFORE_FRAME = 64 << 10;

    private final FrameScanner scanner;
    private final Executor executor;
    private final Receiver receiver;
    private final Deque<Frame> waiting = new ArrayDeque<>();
    private boolean working;
    private boolean closing;
    private boolean hadFrame;
    private long bytesRead;
    private int silentTicks;
    private long lastRead = System.nanoTime();

    MllpConnection(FrameScanner scanner, Executor executor, Receiver receiver) {
        this.scanner = scanner;
        this.executor = executor;
        this.receiver = receiver;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf read) {
        silentTicks = 0;
        lastRead = System.nanoTime();
        bytesRead += read.readableBytes();
        scanner.scan(ByteBufUtil.getBytes(read), frame -> {
            hadFrame = true;
            waiting.add(frame);
        });
        if (!hadFrame && !scanner.isInFrame() && bytesRead > MAX_BYTES_BEFORE_FRAME) {
            hangUp(context, "it sends no MLLP frames");
        }
        next(context);
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent) {
            closing = true;
            next(context);
        } else if (event instanceof MllpServer.Stopping) {
            // What is not begun stays unanswered, so the sender sends it again.
            forgetWaiting();
            closing = true;
            next(context);
        } else if (event instanceof IdleStateEvent && !working) {
            silentTicks++;
            if (!hadFrame && !scanner.isInFrame() && scanner.hasSkippedText()) {
                hangUp(context, "it sends no MLLP frames");
            } else if (scanner.isInFrame() && silentTicks >= TICKS_IN_FRAME) {
                hangUp(context, "a frame has no end");
            }
        }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        next(context);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        scanner.drop();
        forgetWaiting();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        // The message of a NotSslRecordException would quote the bytes received.
        hangUp(
                context,
                cause.getCause() instanceof NotSslRecordException
                        ? "it does not speak TLS"
                        : cause.getCause() instanceof SSLException tls
                                ? "TLS failed: " + tls.getMessage()
                                : cause.getClass().getSimpleName());
    }

    private void next(ChannelHandlerContext context) {
        // A sender that does not wait, or does not read its answers, is slowed down by TCP rather than queued here.
        while (!working && !waiting.isEmpty() && context.channel().isWritable()) {
            begin(context, waiting.remove());
        }
        context.channel().config().setAutoRead(waiting.isEmpty() && !closing);
        if (closing && !working && waiting.isEmpty()) {
            context.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
        }
    }

    private void begin(ChannelHandlerContext context, Frame frame) {
        String address = address(context);
        try {
            executor.execute(() -> {
                List<byte[]> replies = null;
                try {
                    replies = receiver.receive(frame, address);
                } finally {
                    List<byte[]> answer = replies == null ? receiver.turnAway(frame) : replies;
                    context.executor().execute(() -> {
                        reply(context, frame, answer);
                        working = false;
                        next(context);
                    });
                }
            });
            working = true;
        } catch (RejectedExecutionException e) {
            reply(context, frame, receiver.turnAway(frame));
        }
    }

    private void reply(ChannelHandlerContext context, Frame frame, List<byte[]> replies) {
        scanner.release(frame);
        for (byte[] reply : replies) {
            context.writeAndFlush(Unpooled.wrappedBuffer(Frame.wrap(reply)))
                    .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
        }
    }

    private void forgetWaiting() {
        waiting.forEach(scanner::release);
        waiting.clear();
    }

    long idleNanos() {
        return working ? 0 : System.nanoTime() - lastRead;
    }

    static void hangUp(ChannelHandlerContext context, String why) {
        LOG.info("Closing the HL7 connection from " + address(context) + ": " + why);
        context.close().addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    }

    static String address(ChannelHandlerContext context) {
        return context.channel().remoteAddress() instanceof InetSocketAddress remote
                ? remote.getAddress().getHostAddress()
                : "";
    }
}
