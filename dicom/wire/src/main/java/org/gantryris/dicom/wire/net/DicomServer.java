package org.gantryris.dicom.wire.net;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.ssl.SslContext;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntSupplier;
import org.gantryris.dicom.wire.data.DataSetLimits;
import org.jspecify.annotations.Nullable;

/**
 * Accepts associations on any number of addresses. The acceptor, the association limit and the services are only ever
 * called on the executor. The event loops and the executor stay the caller's, to shut down after closing the server.
 */
public final class DicomServer implements AutoCloseable {
    final Executor executor;

    /** The bytes that are left for large requests, which all connections share. */
    final AtomicLong budget;

    private final EventLoopGroup eventLoops;
    private final Settings settings;
    private final IntSupplier associationLimit;
    private final Acceptor acceptor;
    private final List<Channel> listeners = new CopyOnWriteArrayList<>();
    private final Map<ServerAssociation, CountDownLatch> connections = new ConcurrentHashMap<>();
    private final AtomicInteger associations = new AtomicInteger();
    private volatile boolean closed;

    public DicomServer(
            EventLoopGroup eventLoops,
            Executor executor,
            Settings settings,
            IntSupplier associationLimit,
            Acceptor acceptor) {
        this.eventLoops = eventLoops;
        this.executor = executor;
        this.settings = settings;
        this.associationLimit = associationLimit;
        this.acceptor = acceptor;
        this.budget = new AtomicLong(4L * Math.max(settings.limits().maxBytes(), DataSetLimits.DEFAULT.maxBytes()));
    }

    /** Event loops of the kind that server and client need; they may share them. */
    public static EventLoopGroup newEventLoops(int threads, ThreadFactory factory) {
        return new MultiThreadIoEventLoopGroup(threads, factory, NioIoHandler.newFactory());
    }

    /** Returns the address bound, which tells the port if 0 was asked for. */
    public InetSocketAddress listen(InetSocketAddress address) throws BindException {
        return listen(address, null);
    }

    /** Listens with TLS if a context is given. */
    public synchronized InetSocketAddress listen(InetSocketAddress address, @Nullable SslContext tls)
            throws BindException {
        if (closed) {
            throw new IllegalStateException("The server has been closed");
        }
        ChannelFuture bound = new ServerBootstrap()
                .group(eventLoops)
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.SO_REUSEADDR, true)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        connected(channel, tls);
                    }
                })
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            String cause =
                    address.isUnresolved() ? "unknown host" : bound.cause().getMessage();
            BindException failure = new BindException(
                    "Cannot listen for DICOM on " + address.getHostString() + ":" + address.getPort() + ": " + cause);
            failure.initCause(bound.cause());
            throw failure;
        }
        listeners.add(bound.channel());
        return (InetSocketAddress) bound.channel().localAddress();
    }

    /** Whether every address that was bound is still being listened on. */
    public boolean isListening() {
        return !listeners.isEmpty() && listeners.stream().allMatch(Channel::isActive);
    }

    /** The associations that are established or being decided. */
    public int associationCount() {
        return associations.get();
    }

    /** Stops listening, lets requests in progress finish within the shutdown timeout, and aborts what remains. */
    @Override
    public synchronized void close() {
        closed = true;
        listeners.forEach(listener -> listener.close().awaitUninterruptibly());
        connections.keySet().forEach(connection -> connection.link.post(connection::shutDown));
        long deadline = System.nanoTime() + settings.shutdownTimeout().toNanos();
        connections.forEach((connection, gone) -> {
            if (!awaitUntil(gone, deadline)) {
                connection.link.post(() -> {
                    connection.link.abort("the server could wait no longer to shut down");
                    connection.link.drop("");
                });
            }
        });
    }

    private static boolean awaitUntil(CountDownLatch latch, long deadline) {
        try {
            return latch.await(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Adding a listener returns the same future.
    private void connected(Channel channel, @Nullable SslContext tls) {
        ServerAssociation connection = new ServerAssociation(this, channel, settings);
        if (tls != null) {
            channel.pipeline().addLast(tls.newHandler(channel.alloc()));
        }
        channel.pipeline().addLast(connection.link);
        connections.put(connection, new CountDownLatch(1));
        channel.closeFuture().addListener(done -> connection.leaveIfDone());
        connection.link.awaitRequest();
        if (closed) {
            connection.shutDown();
        }
    }

    int count(int change) {
        return associations.addAndGet(change);
    }

    /** The rank is the number of associations that there were when this one came, itself included. */
    Acceptor.Decision decide(AssociationRequest request, int rank) {
        try {
            boolean full = rank > associationLimit.getAsInt();
            return full ? Rejection.LOCAL_LIMIT_EXCEEDED : Objects.requireNonNull(acceptor.decide(request));
        } catch (Throwable e) {
            Log.failure("Deciding on an association from " + request.callingAeTitle() + " failed", e);
            return Rejection.TRY_LATER;
        }
    }

    void forget(ServerAssociation connection) {
        CountDownLatch gone = connections.remove(connection);
        if (gone != null) {
            gone.countDown();
        }
    }
}
