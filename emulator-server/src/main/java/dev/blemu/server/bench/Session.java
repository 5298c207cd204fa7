package dev.blemu.server.bench;

import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Json;
import dev.blemu.protocol.Method;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Reply;
import dev.blemu.protocol.Request;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the server knows of one client: the bench that it has selected, those that it owns, and its subscription. */
public final class Session implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Session.class);
    /** Longer than a silent USB/IP host keeps the bus, and shorter than the clients' timeouts. */
    private static final long MAX_BUS_WAIT = 4 * Nanos.SECOND;

    private final Benches benches;
    private final Subscription subscription;

    /** Held weakly, so that one that another client deletes takes no memory. */
    private final Set<HostedBench> owned = Collections.newSetFromMap(new WeakHashMap<>());

    private final Token token;
    private boolean admitted;
    private HostedBench selected;

    /** {@code onEvents} is called, on any thread, when {@link #subscription()} has something to send. */
    public Session(Benches benches, Token token, Runnable onEvents) {
        this.token = token;
        this.admitted = !token.isSet();
        this.benches = benches;
        this.subscription = new Subscription(onEvents);
        this.selected = benches.named(Benches.DEFAULT);
    }

    public Subscription subscription() {
        return subscription;
    }

    /** Starts a request. Whatever goes wrong, in {@code request} too, comes back as an error reply. */
    public Progress execute(Supplier<Request> request) {
        return guarded(() -> dispatch(request.get()));
    }

    @Override
    public void close() {
        subscription.close();
        owned.forEach(benches::delete);
        owned.clear();
    }

    private Progress dispatch(Request request) {
        Fields params = request.params();
        admitted |= request.method() == Method.HELLO
                && token.matches(params.optionalText("token").orElse(""));
        if (!admitted) {
            throw new ProtocolException(
                    ProtocolException.UNAUTHORIZED,
                    params.has("token")
                            ? "the token is wrong"
                            : "this server needs a token: send it in hello, which blemu does for BLEMU_TOKEN or --token-file");
        }
        return switch (request.method()) {
            case HELLO -> Progress.result(Documents.hello());
            case BENCH_CREATE -> {
                HostedBench created = benches.create(params);
                if (!params.flag("keep")) {
                    owned.add(created);
                }
                select(created);
                yield Progress.result(Json.object(
                        "bench",
                        created.name(),
                        "warnings",
                        created.settings().board().warnings()));
            }
            case BENCH_USE -> {
                select(benches.named(params.text("bench")));
                yield Progress.result(Json.object("bench", selected.name()));
            }
            case BENCH_DELETE -> {
                HostedBench doomed = benches.named(params.text("bench"));
                benches.delete(doomed);
                owned.remove(doomed);
                yield Progress.result(Json.object("bench", doomed.name()));
            }
            case BENCH_LIST ->
                Progress.result(Json.object(
                        "benches",
                        benches.list().stream().map(Documents::summary).toList()));
            case EVENTS_SUBSCRIBE ->
                Progress.result(Json.object(
                        "types",
                        subscription.subscribe(
                                selected, params.has("types") ? params.texts("types") : EventDocuments.TYPES)));
            case CLOCK_ADVANCE_TO_PIN -> waitFor(params).forPin();
            case CLOCK_ADVANCE -> waitFor(params).out();
            case BENCH_SNAPSHOT, FAULT_INJECT -> {
                benches.requireRoom();
                yield perform(selected, request, 0);
            }
            default -> perform(selected, request, 0);
        };
    }

    private void select(HostedBench bench) {
        subscription.follow(bench);
        selected = bench;
    }

    /** A transfer waits its turn while a USB/IP host holds the bus, and looks less often the longer it has waited. */
    private static Progress perform(HostedBench hosted, Request request, long waited) {
        return hosted.whenCaughtUp(bench -> {
            if (request.method().isTransfer() && hosted.isBusHeld() && waited < MAX_BUS_WAIT) {
                long pause = Math.max(Nanos.MILLISECOND, waited / 16);
                return new Progress.Paused(pause, () -> perform(hosted, request, waited + pause));
            }
            return Progress.result(BenchRequests.execute(hosted, bench, request));
        });
    }

    private Wait waitFor(Fields params) {
        return new Wait(selected, InputException.inField("by", () -> Values.nanos(params.text("by"))), Wait.MAX_EVENTS);
    }

    private static Progress guarded(Supplier<Progress> work) {
        ProtocolException error;
        try {
            Progress progress = work.get();
            return progress instanceof Progress.Paused paused
                    ? new Progress.Paused(paused.nanos(), () -> guarded(paused.rest()))
                    : progress;
        } catch (ProtocolException e) {
            error = e;
        } catch (InputException e) {
            error = new ProtocolException(
                    e.field().isPresent() ? ProtocolException.INVALID_PARAMS : ProtocolException.REFUSED,
                    e.getMessage(),
                    e.field().orElse(null));
        } catch (RuntimeException e) {
            LOG.error("a request ran into a bug in blemu", e);
            error = new ProtocolException(
                    ProtocolException.INTERNAL_ERROR,
                    "this is a bug in blemu, and the server's log has the details: " + e);
        }
        return new Progress.Done(new Reply.Failure(error));
    }
}
