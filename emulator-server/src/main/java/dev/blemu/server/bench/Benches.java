package dev.blemu.server.bench;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.board.Boards;
import dev.blemu.core.time.Clock;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.BoardSource;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.SessionRequest.CreateBench;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A server's benches, by name. */
public final class Benches {
    public static final String DEFAULT = "default";
    public static final List<String> CLOCKS = List.of("manual", "realtime");

    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_.-]{0,63}");

    private final ScheduledExecutorService timers;
    private final Consumer<HostedBench> onCreate;
    private final Limits limits;
    private final Map<String, HostedBench> byName = new LinkedHashMap<>();
    private final Heap heap = Heap.ofThisProcess();
    private long created;

    /** Makes the bench {@code default}. {@code onCreate} gets each new bench before any client can, and may refuse it by throwing. */
    public Benches(
            ScheduledExecutorService timers, CreateBench defaultBench, Consumer<HostedBench> onCreate, Limits limits) {
        this.timers = timers;
        this.onCreate = onCreate;
        this.limits = limits;
        add(defaultBench.withName(DEFAULT));
    }

    /** A bench on the manual clock that is in no server. It sets no timer, so the executor never starts a thread. */
    public static HostedBench alone(CreateBench request) {
        return new Benches(Executors.newSingleThreadScheduledExecutor(), request, created -> {}, Limits.DEFAULT)
                .named(DEFAULT);
    }

    public Limits limits() {
        return limits;
    }

    public HostedBench create(CreateBench request) {
        requireRoom();
        return add(request);
    }

    /** Throws unless there is memory for one more thing that a client wants kept. */
    public void requireRoom() {
        heap.requireRoom();
    }

    public HostedBench named(String name) {
        return named("bench", name);
    }

    private synchronized HostedBench named(String field, String name) {
        HostedBench bench = byName.get(Names.fold(name));
        if (bench == null) {
            throw new InputException(
                    field,
                    Names.unknown(
                            "bench",
                            name,
                            list().stream().map(HostedBench::name).toList()));
        }
        return bench;
    }

    public synchronized List<HostedBench> list() {
        return List.copyOf(byName.values());
    }

    public void delete(HostedBench bench) {
        if (bench.name().equals(DEFAULT)) {
            throw new InputException("bench", "'default' cannot be deleted; bench.reset makes it as new");
        }
        synchronized (this) {
            byName.remove(Names.fold(bench.name()), bench);
        }
        bench.close();
    }

    static String checkName(String name) {
        if (!NAME.matcher(name).matches()) {
            throw new InputException(
                    "name",
                    Names.quote(name) + " cannot be a name; allowed: 1 to 64 letters, digits, '.', '_' and '-'");
        }
        return name;
    }

    private HostedBench add(CreateBench request) {
        request.name().ifPresent(Benches::checkName);
        boolean realtime = InputException.inField(
                        "clock", () -> Names.pick("clock", request.clock().orElse("manual"), CLOCKS, known -> known))
                .equals("realtime");
        Optional<HostedBench> like = request.like().map(other -> named("like", other));
        Bench bench = new Bench(BenchSettings.of(request, like.map(HostedBench::settings)));
        BoardSource board =
                request.board().or(() -> like.map(HostedBench::board)).orElse(new BoardSource.BuiltIn(Boards.DEFAULT));
        synchronized (this) {
            if (byName.size() >= limits.benches()) {
                throw new ProtocolException(
                        ProtocolException.REFUSED,
                        "the server holds " + limits.benches() + " benches, which is the limit; delete some");
            }
            String name = request.name().orElseGet(this::freeName);
            if (byName.containsKey(Names.fold(name))) {
                throw new InputException(
                        "name",
                        "there is already a bench " + Names.quote(name)
                                + "; select it with bench.use, or choose another name");
            }
            HostedBench hosted = new HostedBench(
                    name,
                    board,
                    bench,
                    realtime ? new Clock.Realtime(System::nanoTime) : new Clock.Manual(),
                    timers,
                    limits);
            onCreate.accept(hosted);
            // The first look starts a realtime bench's timer.
            hosted.use(Bench::now);
            byName.put(Names.fold(name), hosted);
            return hosted;
        }
    }

    private String freeName() {
        String name;
        do {
            name = "bench-" + ++created;
        } while (byName.containsKey(name));
        return name;
    }
}
