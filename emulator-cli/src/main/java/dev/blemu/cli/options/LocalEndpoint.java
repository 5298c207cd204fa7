package dev.blemu.cli.options;

import dev.blemu.client.link.Endpoint;
import dev.blemu.client.link.LinkException;
import dev.blemu.protocol.Notification;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.Result;
import dev.blemu.server.PrivateServer;
import dev.blemu.server.bench.Progress;
import dev.blemu.server.request.Session;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Reaches a command's own server with no socket and no encoding. Each request runs on its caller's thread. */
final class LocalEndpoint implements Endpoint {
    private final PrivateServer server;
    private final Semaphore news = new Semaphore(0);
    private final Session session;
    private final Deque<Notification> events = new ArrayDeque<>();
    private boolean closed;

    LocalEndpoint(PrivateServer server) {
        this.server = server;
        session = server.open(news::release);
    }

    @Override
    @SuppressWarnings("unchecked") // A handler gives the result type of its request.
    public synchronized <R extends Result> R call(Request<R> request, Duration extra) {
        requireOpen();
        Progress progress = session.execute(() -> request);
        while (progress instanceof Progress.Paused paused) {
            long end = System.nanoTime() + paused.nanos();
            for (long left = paused.nanos(); left > 0; left = end - System.nanoTime()) {
                takeEvents();
                awaitNews(left);
            }
            requireOpen();
            progress = paused.rest().get();
        }
        takeEvents();
        // Once the server has ended, a recording no longer gets the result, so the user must not see it.
        requireOpen();
        return (R) ((Progress.Done) progress).reply().orThrow();
    }

    @Override
    public <R extends Result> R callAsFrame(Request<R> request, Duration extra) {
        return call(request, extra);
    }

    @Override
    public Optional<Notification> nextEvent(Duration wait) {
        Optional<Notification> event = poll();
        if (event.isEmpty() && !wait.isZero()) {
            awaitNews(wait.toNanos());
            event = poll();
        }
        return event;
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            session.close();
        }
    }

    private synchronized Optional<Notification> poll() {
        requireOpen();
        if (events.isEmpty()) {
            takeEvents();
        }
        return Optional.ofNullable(events.poll());
    }

    /** The subscription's queue is bounded, so it is emptied whenever there is a chance. */
    private void takeEvents() {
        news.drainPermits();
        for (int left = session.subscription().backlog(); left > 0; left--) {
            session.subscription().poll().ifPresent(events::add);
        }
    }

    private void awaitNews(long nanos) {
        try {
            boolean unused = news.tryAcquire(nanos, TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new LinkException("blemu is ending");
        }
    }

    private void requireOpen() {
        if (closed || server.isClosed()) {
            throw new LinkException("the connection to blemu's own server is closed");
        }
    }
}
