package dev.blemu.core.bench;

import dev.blemu.core.board.Boards;
import dev.blemu.core.board.Node;
import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.bus.Message;
import dev.blemu.core.bus.SteppedTransfer;
import dev.blemu.core.bus.TransferResult;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The three ways in which a master can send a transfer. Each gives the transfer's status and the bytes of its reads. */
public final class Master {
    /** Twice the data sheet's least times, by the conformance table's names for them. */
    private final Map<String, Long> times = new HashMap<>(Map.of(
            "Bus free time",
            9400L,
            "START hold time",
            8000L,
            "START setup time",
            9400L,
            "STOP setup time",
            8000L,
            "SDA hold time",
            600L,
            "SCL low period",
            9400L,
            "SCL high period",
            8000L));

    private final Bench bench;

    public record Outcome(BusStatus status, List<List<Integer>> data) {}

    public Master(Bench bench) {
        this.bench = bench;
    }

    /** Keeps one of the eight times to exactly this. */
    public Master with(String time, long nanos) {
        if (time.equals("SDA setup time")) {
            times.put("SDA hold time", times.get("SCL low period") - nanos);
        } else {
            times.put(time, nanos);
        }
        return this;
    }

    public Outcome whole(List<Message> messages) {
        TransferResult result = bench.bus().transfer(messages);
        return new Outcome(result.status(), result.data());
    }

    public Outcome inSteps(List<Message> messages) {
        SteppedTransfer steps = bench.bus().inSteps();
        Outcome outcome = send(messages, steps::start, steps::write, steps::read);
        return new Outcome(steps.stop(), outcome.data);
    }

    public Outcome asEdges(List<Message> messages) {
        Outcome outcome = send(messages, this::start, this::write, this::read);
        stop();
        return outcome;
    }

    public void start() {
        if (isHigh("SCL")) {
            pass("Bus free time");
        } else {
            rise(true);
            pass("START setup time");
        }
        set("SDA", false);
        pass("START hold time");
        set("SCL", false);
    }

    public void stop() {
        rise(false);
        pass("STOP setup time");
        set("SDA", true);
    }

    public boolean write(int value) {
        for (int bit = 7; bit >= 0; bit--) {
            clock((value >> bit & 1) != 0);
        }
        return !clock(true);
    }

    public int read(boolean ack) {
        int value = 0;
        for (int bit = 0; bit < 8; bit++) {
            value = value << 1 | (clock(true) ? 1 : 0);
        }
        clock(!ack);
        return value;
    }

    /** One pulse with this on SDA; it gives what SDA showed. */
    public boolean clock(boolean bit) {
        rise(bit);
        boolean seen = isHigh("SDA");
        pass("SCL high period");
        set("SCL", false);
        return seen;
    }

    public boolean isHigh(String wire) {
        return (Double) bench.signals().get(wire) > 1;
    }

    private static Outcome send(
            List<Message> messages, Runnable start, IntPredicate write, Function<Boolean, Integer> read) {
        List<List<Integer>> data = new ArrayList<>();
        for (Message message : messages) {
            start.run();
            if (!write.test(message.addressByte())) {
                return new Outcome(BusStatus.ADDRESS_NACK, data);
            }
            if (!message.data().stream().allMatch(write::test)) {
                return new Outcome(BusStatus.DATA_NACK, data);
            }
            if (message.isRead()) {
                data.add(IntStream.rangeClosed(1, message.length())
                        .mapToObj(count -> read.apply(count < message.length()))
                        .toList());
            }
        }
        return new Outcome(BusStatus.OK, data);
    }

    private void rise(boolean bit) {
        pass("SDA hold time");
        set("SDA", bit);
        bench.advance(times.get("SCL low period") - times.get("SDA hold time"));
        set("SCL", true);
        for (int waits = 0; !isHigh("SCL") && waits < 1000; waits++) {
            bench.advance(100_000);
        }
    }

    private void pass(String time) {
        bench.advance(times.get(time));
    }

    private void set(String wire, boolean high) {
        bench.signals().set(wire, high ? "open" : "low");
    }

    /** A board with a sensor, and two panels behind a switch. */
    public static Settings crowdedBoard() {
        Map<?, ?> chips =
                (Map<?, ?>) ((Map<?, ?>) Boards.builtInDocument("max17061-4x10").plain()).get("chips");
        Function<String, Object> on = channel -> {
            Map<Object, Object> chip =
                    new HashMap<>((Map<?, ?>) chips.values().iterator().next());
            chip.put("bus", channel);
            return chip;
        };
        return Settings.of(Boards.of(Node.of(Map.of(
                "format",
                1,
                "chips",
                new TreeMap<>(Map.of("left", on.apply("mux:0"), "right", on.apply("mux:1"))),
                "devices",
                Map.of(
                        "mux",
                        Map.of("type", "pca9548", "address", "0x70"),
                        "sensor",
                        Map.of("type", "registers", "address", "0x23", "values", Map.of("0x10", "0x40")))))));
    }

    /** One to four messages for that board. A read has at least one byte, since on real wires the target then holds SDA. */
    public static List<Message> randomTransfer(Random random) {
        return Stream.generate(() -> {
                    int address = List.of(0x2C, 0x2C, 0x2C, 0x23, 0x70, 0x31).get(random.nextInt(6));
                    return random.nextInt(3) == 0
                            ? Message.read(address, 1 + random.nextInt(3))
                            : Message.write(
                                    address,
                                    IntStream.range(0, random.nextInt(4))
                                            .mapToObj(at -> at == 0 ? random.nextInt(6) : 2 * random.nextInt(128))
                                            .toList());
                })
                .limit(1 + random.nextInt(4))
                .toList();
    }
}
