package dev.blemu.server.bench;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.board.Board;
import dev.blemu.core.board.Boards;
import dev.blemu.core.board.Node;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.time.Clock;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Json;
import dev.blemu.protocol.ProtocolException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A server's benches, by name. */
public final class Benches {
    public static final String DEFAULT = "default";
    public static final List<String> CLOCKS = List.of("manual", "realtime");
    static final int MAX_BENCHES = 20_000;

    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_.-]{0,63}");

    private final ScheduledExecutorService timers;
    private final Consumer<HostedBench> onCreate;
    private final Map<String, HostedBench> byName = new LinkedHashMap<>();
    private final Heap heap = Heap.ofThisProcess();
    private long created;

    /** {@code defaultBench} holds the parameters of {@code bench.create} for the bench {@code default}. */
    public Benches(ScheduledExecutorService timers, Fields defaultBench) {
        this(timers, defaultBench, bench -> {});
    }

    /** {@code onCreate} gets each new bench before any client can, and may refuse it by throwing. */
    public Benches(ScheduledExecutorService timers, Fields defaultBench, Consumer<HostedBench> onCreate) {
        this.timers = timers;
        this.onCreate = onCreate;
        add(Optional.of(DEFAULT), defaultBench);
    }

    HostedBench create(Fields params) {
        requireRoom();
        return add(params.optionalText("name"), params);
    }

    /** Throws unless there is memory for one more thing that a client wants kept. */
    void requireRoom() {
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

    void delete(HostedBench bench) {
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

    private HostedBench add(Optional<String> wanted, Fields params) {
        wanted.ifPresent(Benches::checkName);
        boolean realtime = InputException.inField(
                        "clock",
                        () -> Names.pick(
                                "clock", params.optionalText("clock").orElse("manual"), CLOCKS, known -> known))
                .equals("realtime");
        Bench bench = new Bench(settings(params));
        Object board = params.has("board")
                ? params.get("board")
                : params.optionalText("like")
                        .map(other -> named("like", other).board())
                        .orElse(Boards.DEFAULT);
        synchronized (this) {
            if (byName.size() >= MAX_BENCHES) {
                throw new ProtocolException(
                        ProtocolException.REFUSED,
                        "the server holds " + MAX_BENCHES + " benches, which is the limit; delete some");
            }
            String name = wanted.orElseGet(this::freeName);
            if (byName.containsKey(Names.fold(name))) {
                throw new InputException(
                        "name",
                        "there is already a bench " + Names.quote(name)
                                + "; select it with bench.use, or choose another name");
            }
            HostedBench hosted = new HostedBench(
                    name, board, bench, realtime ? new Clock.Realtime(System::nanoTime) : new Clock.Manual(), timers);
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

    private Settings settings(Fields params) {
        Settings base = params.optionalText("like")
                .map(other -> named("like", other).settings())
                .orElseGet(() -> Settings.of(Boards.builtIn(Boards.DEFAULT)));
        Settings settings = new Settings(
                params.has("board") ? InputException.inField("board", () -> board(params.get("board"))) : base.board(),
                InputException.inField(
                        "corner",
                        () -> params.optionalText("corner")
                                .map(name -> Names.pick("corner", name, Corner.class))
                                .orElse(base.corner())),
                base.flipped(),
                InputException.inField(
                        "seed",
                        () -> params.optionalText("seed")
                                .map(text -> Values.whole(text, Long.MIN_VALUE, Long.MAX_VALUE))
                                .orElse(base.seed())));
        for (Map.Entry<String, Object> reading :
                params.object("readings").members().entrySet()) {
            Settings before = settings;
            settings = InputException.inField(
                    "readings",
                    () -> before.withReading(
                            reading.getKey(), reading.getValue().toString()));
        }
        return settings;
    }

    private static Board board(Object given) {
        return given instanceof String name ? Boards.builtIn(name) : Boards.of(Node.of(withoutNulls(given)));
    }

    /** A board document says "nothing" with empty text. */
    private static Object withoutNulls(Object json) {
        if (json instanceof Map<?, ?> object) {
            Map<Object, Object> copy = new LinkedHashMap<>();
            object.forEach((key, value) -> copy.put(key, withoutNulls(value)));
            return copy;
        }
        if (json instanceof List<?> array) {
            return array.stream().map(Benches::withoutNulls).toList();
        }
        return json == Json.Null.VALUE ? "" : json;
    }
}
