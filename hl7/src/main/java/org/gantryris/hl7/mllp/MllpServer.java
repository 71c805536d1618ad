package org.gantryris.hl7.mllp;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.timeout.IdleStateHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Listens for MLLP. Connections may stay open and idle for ever, as hospital feeds do. */
public final class MllpServer implements AutoCloseable {
    public static final int MOST_CONNECTIONS = 512;
    private static final int STOP_SECONDS = 10;

    private final EventLoopGroup eventLoops;
    private final ChannelGroup connections;
    private final Channel listener;

    /** Tells a connection to finish the message in hand and close. */
    record Stopping() {}

    public MllpServer(
            InetSocketAddress address,
            @Nullable SslContext tls,
            ThreadFactory threads,
            Executor executor,
            Receiver receiver)
            throws IOException {
        eventLoops = new MultiThreadIoEventLoopGroup(1, threads, NioIoHandler.newFactory());
        connections = new DefaultChannelGroup(eventLoops.next());
        AtomicLong budget = new AtomicLong(2L * Frame.MAX_BYTES);
        ChannelFuture bound = new ServerBootstrap()
                .group(eventLoops)
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.SO_REUSEADDR, true)
                .childOption(ChannelOption.TCP_NODELAY, true)
                .childOption(ChannelOption.SO_KEEPALIVE, true)
                .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        makeRoom();
                        connections.add(channel);
                        if (tls != null) {
                            SslHandler handler = tls.newHandler(channel.alloc());
                            // Some senders connect at once, and shake hands only when they have a message.
                            handler.setHandshakeTimeoutMillis(0);
                            channel.pipeline().addLast(handler);
                        }
                        channel.pipeline()
                                .addLast(
                                        new IdleStateHandler(MllpConnection.TICK_SECONDS, 0, 0),
                                        new MllpConnection(new FrameScanner(budget), executor, receiver));
                    }
                })
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            eventLoops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
            throw new IOException(bound.cause().getMessage(), bound.cause());
        }
        listener = bound.channel();
    }

    /** The address with the most connections loses its idlest, so that a sender that leaks them shuts out neither others nor itself. */
    private void makeRoom() {
        if (connections.size() >= MOST_CONNECTIONS) {
            connections.stream()
                    .flatMap(channel -> Stream.ofNullable(channel.pipeline().context(MllpConnection.class)))
                    .collect(Collectors.groupingBy(MllpConnection::address))
                    .values()
                    .stream()
                    .max(Comparator.comparing(List::size))
                    .stream()
                    .flatMap(List::stream)
                    .max(Comparator.comparing(context -> ((MllpConnection) context.handler()).idleNanos()))
                    .ifPresent(context ->
                            MllpConnection.hangUp(context, "there are " + MOST_CONNECTIONS + " connections"));
        }
    }

    public int port() {
        return ((InetSocketAddress) listener.localAddress()).getPort();
    }

    public boolean isListening() {
        return listener.isActive();
    }

    @Override
    public void close() {
        listener.close().awaitUninterruptibly();
        connections.forEach(connection -> connection.pipeline().fireUserEventTriggered(new Stopping()));
        connections.newCloseFuture().awaitUninterruptibly(STOP_SECONDS, TimeUnit.SECONDS);
        eventLoops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}
