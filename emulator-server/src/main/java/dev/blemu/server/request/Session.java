package dev.blemu.server.request;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.InputException;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.Result;
import dev.blemu.protocol.SessionRequest;
import dev.blemu.protocol.StepRequest;
import dev.blemu.protocol.WaitRequest;
import dev.blemu.server.bench.Benches;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.bench.Progress;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One client: checks its token, sends each request to its handler, and turns whatever goes wrong into an error reply. */
public final class Session implements Request.Router<Progress>, AutoCloseable {

    /** Longer than a silent USB/IP host keeps the bus, and shorter than the clients' timeouts. */
    private static final long MAX_BUS_WAIT = 4 * Nanos.SECOND;

    private static final Duration PIPE_PATIENCE = Duration.ofMillis(1);
    private static final long PIPE_PAUSE = 2 * Nanos.MILLISECOND;

    private final Benches benches;
    private final Token token;
    private final Subscription subscription;
    private final SessionHandler handler;
    private final SessionMonitors monitors;
    private final Exchanges exchanges = new Exchanges();
    private @Nullable Wait lastWait;
    private HostedBench selected;
    private boolean admitted;

    /** {@code onEvents} is called, on any thread, when {@link #subscription()} has something to send. */
    public Session(Benches benches, Token token, Runnable onEvents) {
        this.benches = benches;
        this.token = token;
        admitted = !token.isSet();
        subscription = new Subscription(onEvents);
        monitors = new SessionMonitors(subscription);
        handler = new SessionHandler(benches, this, monitors);
        selected = benches.named(Benches.DEFAULT);
    }

    public Subscription subscription() {
        return subscription;
    }

    /** Starts a request. Whatever goes wrong, also while {@code request} decodes it, comes back as an error reply. */
    public Progress execute(Supplier<Request<?>> request) {
        return guarded(() -> admit(request.get()).route(this));
    }

    @Override
    public Progress session(SessionRequest<?> request) {
        return new Progress.Done(request.accept(handler));
    }

    @Override
    public Progress bench(BenchRequest<?> request) {
        if (request.keepsMemory()) {
            benches.requireRoom();
        }
        HostedBench hosted = selected;
        return hosted.whenCaughtUp(bench -> new Progress.Done(BenchHandler.handle(hosted, bench, request)));
    }

    @Override
    public Progress bus(BusRequest<?> request) {
        HostedBench hosted = selected;
        return whenBusIsFree(hosted, bench -> BusHandler.handle(hosted, bench, request), 0);
    }

    @Override
    public Progress step(StepRequest<?> request) {
        HostedBench hosted = selected;
        return whenBusIsFree(
                hosted,
                bench -> StepHandler.handle(hosted, bench, this, request),
                request instanceof StepRequest.Start ? 0 : MAX_BUS_WAIT);
    }

    @Override
    public Progress waitFor(WaitRequest<?> request) {
        closeWait();
        lastWait = new Wait(selected, monitors, Wait.nanos("by", request.by()), Wait.MAX_EVENTS);
        return request.accept(lastWait);
    }

    @Override
    public void close() {
        closeWait();
        selected.heldBus().leave(this);
        monitors.stopAll();
        subscription.close();
        handler.deleteOwned();
    }

    Exchanges exchanges() {
        return exchanges;
    }

    HostedBench selected() {
        return selected;
    }

    void select(HostedBench bench) {
        selected.heldBus().leave(this);
        exchanges.forget();
        subscription.follow(bench);
        selected = bench;
    }

    private void closeWait() {
        if (lastWait != null) {
            lastWait.close();
            lastWait = null;
        }
    }

    /** Holds a reply back until a recording that goes into a pipe has it. A pipe that is being read takes far less than a pause. */
    private Progress onceRecorded(Progress reply, boolean first) {
        return selected.isRecorded(first ? PIPE_PATIENCE : Duration.ZERO)
                ? reply
                : new Progress.Paused(PIPE_PAUSE, () -> onceRecorded(reply, false));
    }

    private Request<?> admit(Request<?> request) {
        if (admitted) {
            return request;
        }
        Optional<String> given = request instanceof SessionRequest.Hello hello ? hello.token() : Optional.empty();
        admitted = given.filter(token::matches).isPresent();
        if (!admitted) {
            throw new ProtocolException(
                    ProtocolException.UNAUTHORIZED,
                    given.isPresent()
                            ? "the token is wrong"
                            : "this server needs a token: send it in hello, which blemu does for BLEMU_TOKEN or --token-file");
        }
        return request;
    }

    /** A transfer waits while another master holds the bus. The longer it has waited, the less often it looks. */
    private Progress whenBusIsFree(HostedBench hosted, Function<Bench, Result> transfer, long waited) {
        return hosted.whenCaughtUp(bench -> {
            if (hosted.heldBus().isHeld() && !hosted.heldBus().isHeldBy(this) && waited < MAX_BUS_WAIT) {
                long pause = Math.max(Nanos.MILLISECOND, waited / 16);
                return new Progress.Paused(pause, () -> whenBusIsFree(hosted, transfer, waited + pause));
            }
            return new Progress.Done(transfer.apply(bench));
        });
    }

    private Progress guarded(Supplier<Progress> work) {
        try {
            Progress progress = work.get();
            return progress instanceof Progress.Paused paused
                    ? new Progress.Paused(paused.nanos(), () -> guarded(paused.rest()))
                    : onceRecorded(progress, true);
        } catch (ProtocolException e) {
            return new Progress.Done(e);
        } catch (InputException e) {
            return new Progress.Done(e.field()
                    .map(field -> ProtocolException.inField(field, e.reason()))
                    .orElseGet(() -> new ProtocolException(ProtocolException.REFUSED, e.reason())));
        } catch (RuntimeException e) {
            log().error("a request ran into a bug in blemu", e);
            return new Progress.Done(new ProtocolException(
                    ProtocolException.INTERNAL_ERROR,
                    "this is a bug in blemu, and the server's log has the details: " + e));
        }
    }

    /** Logback takes a tenth of a short command's time to start, so it is left alone until there is something to log. */
    private static Logger log() {
        return LoggerFactory.getLogger(Session.class);
    }
}
