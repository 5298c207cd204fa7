package dev.blemu.cli.stress;

import dev.blemu.client.Blemu;
import dev.blemu.client.RequestException;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.codec.JsonRpc;
import dev.blemu.protocol.contract.Fields;
import dev.blemu.protocol.contract.Messages;
import dev.blemu.server.Server;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufAllocatorMetricProvider;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/** Loads a server in this process, over loopback, and fails if a reply is wrong, memory grows or a bench is left behind. */
public final class Soak {
    private static final int STAGES = 10;
    private static final long MIB = 1 << 20;

    /** Over the second half of 10 million transfers, this is less than one byte for each. */
    private static final long HEAP_SLACK = 4 * MIB;

    /** Netty's pool grows by whole chunks. */
    private static final long BUFFER_SLACK = 16 * MIB;

    private static final int DEAF_CLIENTS = 4;
    private static final int SNAPSHOTS_PER_BENCH = 200;
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    /** Transfers count only once their replies have been checked. */
    record Tally(AtomicLong transfers, AtomicLong faults, AtomicLong disconnects) {}

    private record Memory(long heap, long buffers) {}

    private final ErrorLog errors = ErrorLog.install();
    private final Tally tally = new Tally(new AtomicLong(), new AtomicLong(), new AtomicLong());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<AutoCloseable> connections = new ArrayList<>();

    private Soak() {}

    /** Takes the number of connections, the number of transfers, and a seed. */
    public static void main(String[] args) throws Exception {
        Soak soak = new Soak();
        try (Server server = Server.onLoopback()) {
            soak.run(server.address(), Integer.parseInt(args[0]), Long.parseLong(args[1]), Long.parseLong(args[2]));
        } finally {
            soak.threads.shutdownNow();
        }
    }

    private void run(InetSocketAddress server, int count, long transfers, long seed) throws Exception {
        List<SoakClient> clients = new ArrayList<>();
        while (clients.size() < count) {
            clients.add(new SoakClient(server, clients.size(), seed, tally));
        }
        connections.addAll(clients);
        List<SocketChannel> deaf = new ArrayList<>();
        while (deaf.size() < DEAF_CLIENTS) {
            deaf.add(deafSubscriber(server));
        }
        ByteBuffer flood = ByteBuffer.wrap(line("bench.status").repeat(1 << 14).getBytes(StandardCharsets.UTF_8));
        List<ByteBuffer> floods = deaf.stream().map(each -> flood.duplicate()).toList();

        System.out.println(" transfers   faults  disconnects  heap MiB  buffers MiB");
        List<Memory> memory = new ArrayList<>();
        for (int stage = 1; stage <= STAGES; stage++) {
            for (int index = 0; index < DEAF_CLIENTS; index++) {
                ByteBuffer left = floods.get(index);
                deaf.get(index).write(left.hasRemaining() ? left : left.rewind());
            }
            load(clients, transfers * stage / STAGES);
            errors.check();
            memory.add(measure());
        }
        requireFlat("the heap", memory, Memory::heap, HEAP_SLACK);
        requireFlat("Netty's buffers", memory, Memory::buffers, BUFFER_SLACK);
        for (AutoCloseable connection : connections) {
            connection.close();
        }
        awaitOnlyTheDefaultBench(server);
        fillTheHeap(server);
        eventually(server, "the heap is still full", Soak::canCreate);
        errors.check();
        System.out.println("The soak passed, with " + count + " connections.");
    }

    /** A client that subscribes to the shared bench, and from then on only sends. */
    private SocketChannel deafSubscriber(InetSocketAddress server) throws IOException {
        SocketChannel channel = SocketChannel.open(server);
        connections.add(channel);
        channel.write(StandardCharsets.UTF_8.encode(line("events.subscribe")));
        channel.configureBlocking(false);
        return channel;
    }

    private void load(List<SoakClient> clients, long until) throws InterruptedException, ExecutionException {
        List<Callable<Void>> work = new ArrayList<>();
        clients.forEach(client -> work.add(() -> {
            // Each sends at least once, so none is idle for a whole stage.
            do {
                client.burst();
            } while (tally.transfers.get() < until);
            return null;
        }));
        for (Future<Void> done : threads.invokeAll(work)) {
            done.get();
        }
    }

    private Memory measure() {
        System.gc();
        Memory now = new Memory(
                ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed(),
                ((ByteBufAllocatorMetricProvider) ByteBufAllocator.DEFAULT)
                        .metric()
                        .usedDirectMemory());
        System.out.printf(
                Locale.ROOT,
                "%10d %8d %12d %9.1f %12.1f%n",
                tally.transfers.get(),
                tally.faults.get(),
                tally.disconnects.get(),
                now.heap / (double) MIB,
                now.buffers / (double) MIB);
        return now;
    }

    private static void requireFlat(String what, List<Memory> samples, ToLongFunction<Memory> bytes, long slack) {
        long early = samples.stream().limit(STAGES / 2).mapToLong(bytes).max().orElseThrow();
        long late = samples.stream().skip(STAGES / 2).mapToLong(bytes).max().orElseThrow();
        if (late > early + slack) {
            throw new AssertionError(what + " grew from " + early + " to " + late + " bytes");
        }
    }

    /** The limits on benches and snapshots allow far more than this heap holds. */
    private static void fillTheHeap(InetSocketAddress server) {
        try (Blemu client = connect(server)) {
            for (int snapshots = 0; ; snapshots++) {
                try {
                    if (snapshots % SNAPSHOTS_PER_BENCH == 0) {
                        client.call("bench.create", Map.of("board", "lt3596"));
                    }
                    client.call("bench.snapshot", Map.of("name", "s" + snapshots));
                } catch (RequestException e) {
                    System.out.println("After " + snapshots + " snapshots: " + e.getMessage());
                    if (!e.getMessage().contains("heap")) {
                        throw e;
                    }
                    return;
                }
            }
        }
    }

    private static void awaitOnlyTheDefaultBench(InetSocketAddress server) {
        eventually(
                server,
                "benches have outlived their clients",
                client -> new Fields(client.call("bench.list", Map.of()))
                                .list("benches")
                                .size()
                        == 1);
    }

    private static boolean canCreate(Blemu client) {
        try {
            return client.call("bench.create", Map.of()).containsKey("bench");
        } catch (RequestException e) {
            return false;
        }
    }

    private static void eventually(InetSocketAddress server, String otherwise, Predicate<Blemu> holds) {
        try (Blemu client = connect(server)) {
            long deadline = System.nanoTime() + PATIENCE.toNanos();
            while (!holds.test(client)) {
                if (System.nanoTime() - deadline > 0) {
                    throw new AssertionError(otherwise);
                }
            }
        }
    }

    private static Blemu connect(InetSocketAddress server) {
        return Blemu.connect(Server.hostAndPort(server), PATIENCE);
    }

    private static String line(String method) {
        return Json.write(JsonRpc.request(1, Messages.request(method))) + "\n";
    }
}
