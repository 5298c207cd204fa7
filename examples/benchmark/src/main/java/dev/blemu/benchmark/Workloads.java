package dev.blemu.benchmark;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.board.Boards;
import dev.blemu.core.bus.Smbus;
import dev.blemu.core.bus.TransferResult;
import dev.blemu.core.event.Event;
import dev.blemu.core.monitor.Monitor;
import dev.blemu.core.state.Snapshot;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** What JMH times. Each state checks that its bench has done the work that the row claims. */
public class Workloads {
    static final long TEN_MS = 10 * Nanos.MILLISECOND;
    private static final long MINUTE = 60 * Nanos.SECOND;
    private static final long DAY = 24 * 60 * MINUTE;
    private static final Settings MAX17061 = Settings.of(Boards.builtIn(Boards.DEFAULT));

    /** A MAX17061 that has been lit for a minute. */
    @State(Scope.Thread)
    public static class Lit {
        final Bench bench = new Bench(MAX17061);
        final Smbus chip = bench.smbus(Caller.ADDRESS, false);
        int brightness;

        public Lit() {
            chip.writeByteData(Caller.CONTROL, Caller.SMBUS_MODE_ON);
            bench.advance(MINUTE);
        }

        @TearDown
        public void check() {
            requireLit(bench);
        }
    }

    /** The length of a wait: a minute in even iterations and a day in odd ones, which interleaves the two. */
    @State(Scope.Thread)
    public static class Wait {
        long nanos = DAY;

        public Wait() {}

        @Setup(Level.Iteration)
        public void alternate() {
            nanos = nanos == DAY ? MINUTE : DAY;
        }
    }

    /** A MAX17061 that follows a PWM input, and chops its LEDs in turn. */
    @State(Scope.Thread)
    public static class Dimmed {
        final Bench bench = new Bench(MAX17061);
        final Snapshot settled;

        public Dimmed() {
            bench.signals().set("PWMI", "pwm 10kHz 50%");
            bench.smbus(Caller.ADDRESS, false).writeByteData(Caller.CONTROL, Caller.PWM_MODE_ON);
            bench.advance(MINUTE);
            settled = bench.snapshot();
        }

        @TearDown
        public void check() {
            requireLit(bench);
            require(
                    bench.signals().get("duty") instanceof Double duty && Math.abs(duty - 0.5) < 0.02,
                    "dimmed to half");
        }
    }

    /** A MAX8595X at the instant when its string opens, so that each wait has to find the cycle anew. */
    @State(Scope.Thread)
    public static class Opened {
        final Bench bench = new Bench(Settings.of(Boards.builtIn("max8595x")));
        final Snapshot fresh;

        public Opened() {
            bench.signals().set("CTRL", "1.5V");
            bench.advance(MINUTE);
            bench.inject("led-open", Map.of("string", "1"));
            fresh = bench.snapshot();
        }

        @TearDown
        public void check() {
            List<Event> states = new ArrayList<>();
            bench.events().listen(kind -> kind == Event.State.class, states::add);
            bench.advance(Nanos.SECOND);
            require(
                    states.stream()
                                    .filter(event -> ((Event.State) event).to().equals("overvoltage"))
                                    .count()
                            > 1,
                    "in hiccup");
        }
    }

    public Workloads() {}

    @Benchmark
    public TransferResult read(Lit lit) {
        return lit.chip.readByteData(Caller.FAULT);
    }

    /** The stride is odd, so it visits every code, in jumps of both directions. */
    @Benchmark
    public void brightness(Lit lit) {
        lit.brightness = (lit.brightness + 101) & 0xFF;
        lit.chip.writeByteData(Caller.BRIGHTNESS, lit.brightness);
        lit.bench.advance(TEN_MS);
    }

    /** The bench is made here, as ngspice's time includes reading its netlist. */
    @Benchmark
    public void startUp() {
        Bench bench = new Bench(MAX17061);
        bench.smbus(Caller.ADDRESS, false).writeByteData(Caller.CONTROL, Caller.SMBUS_MODE_ON);
        bench.advance(TEN_MS);
        requireLit(bench);
    }

    @Benchmark
    public long waitSettled(Dimmed dimmed, Wait wait) {
        // Bench time ends after 100 years, which is a millisecond's worth of days.
        if (dimmed.bench.now() > Values.MAX_NANOS - 2 * DAY) {
            dimmed.bench.restore(dimmed.settled);
        }
        dimmed.bench.advance(wait.nanos);
        return dimmed.bench.now();
    }

    @Benchmark
    public long waitWatched(Dimmed dimmed, Wait wait) {
        Bench bench = dimmed.bench;
        Monitor monitor = bench.monitors()
                .start(bench.condition("get light < 60%", false), false, bench.now(), Nanos.NEVER, trip -> {});
        long now = waitSettled(dimmed, wait);
        bench.monitors().stop(monitor);
        require(!monitor.hasTripped(), "dim");
        return now;
    }

    @Benchmark
    public long waitInHiccup(Opened opened, Wait wait) {
        opened.bench.restore(opened.fresh);
        opened.bench.advance(wait.nanos);
        return opened.bench.now();
    }

    private static void requireLit(Bench bench) {
        require(
                bench.smbus(Caller.ADDRESS, false)
                        .readByteData(Caller.FAULT)
                        .data()
                        .equals(List.of(List.of(Caller.LIT))),
                "lit");
    }

    private static void require(boolean holds, String state) {
        if (!holds) {
            throw new IllegalStateException("the bench is not " + state);
        }
    }
}
