package dev.blemu.server.trace;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Observer;
import dev.blemu.core.bus.BusWires;
import dev.blemu.core.bus.Symbol;
import dev.blemu.core.event.Event;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;
import dev.blemu.core.value.Values;
import dev.blemu.server.file.OutputFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Draws a bench into a VCD file as its time passes. It only reads the bench, on the thread that runs it. */
public final class Tracer implements Observer {
    /** The most that a file may hold. */
    public static final long LIMIT = 256 << 20;

    /** The most events that are drawn of one run of cycles that the bench skips. */
    private static final int MAX_SKIPPED_EVENTS = 200_000;

    /** Analog values are sampled at each event, this long after it, and then ever more seldom. */
    private static final long FIRST_SAMPLE = 20 * Nanos.MICROSECOND;

    private static final int SAMPLES_PER_AGE = 32;

    /** With this many ticks in a period, a duty is drawn to half a step of an 8-bit brightness. */
    private static final int TICKS_PER_PERIOD = 512;

    /** How far a trace still follows its bench once the process has been told to end. */
    private static final int LAST_STEPS = 500_000;

    private static final int SCL = 0;
    private static final int SDA = 1;

    /** The first channel that is read from the bench. */
    private static final int FIRST = 2;

    private final Bench bench;
    private final VcdFile file;
    private final BusLines lines = new BusLines();
    private final List<TracedSignal> own;
    private final long[] lastChange;
    private final Map<Integer, Wave> waves = new LinkedHashMap<>();
    private boolean[] wireLevels = {true, true};
    private @Nullable Bench copy;
    private List<TracedSignal> copyChannels = List.of();
    /** Whether a chip has acted since the last drawing, and whether anything at all has happened. */
    private boolean changed = true;

    private boolean stale;
    private long changedAt;
    private long sampleStep;
    private long nextSample;
    private long nextEdge = Nanos.NEVER;

    /** The file's time less the bench's, which goes back on a reset. */
    private long offset;

    /** The file's time that the bench has reached. */
    private long reached;

    private volatile boolean hurried;
    private int stepsLeft = LAST_STEPS;

    /** Starts to draw a new bench. */
    public Tracer(Bench bench, OutputFile out, String version, long limit) {
        this.bench = bench;
        own = channels(bench);
        lastChange = new long[own.size()];
        Arrays.fill(lastChange, -Nanos.SECOND);
        file = new VcdFile(out, version, own, limit);
        bench.events().listen(this::hear);
        bench.observe(this);
    }

    @Override
    public void changed() {
        changed = true;
    }

    @Override
    public void passing(long until) {
        draw(bench, own, until);
    }

    /** A second bench walks through the cycles, so that the traced one does just what it would do untraced. */
    @Override
    public void skipping(long until) {
        if (!file.isOpen()) {
            return;
        }
        if (copy == null) {
            copy = new Bench(bench.settings());
            copyChannels = channels(copy);
        }
        Bench walker = copy;
        walker.restore(bench.snapshot());
        for (int events = 0; walker.now() < until && events < MAX_SKIPPED_EVENTS && file.isOpen(); events++) {
            long next = Math.min(until, walker.nextEvent());
            draw(walker, copyChannels, next);
            walker.advanceTo(next, Long.MAX_VALUE);
            changed = true;
        }
        if (walker.now() < until) {
            for (int index = FIRST; index < own.size(); index++) {
                file.set(walker.now() + offset, index, Double.NaN);
            }
        }
        reached = until + offset;
    }

    @Override
    public boolean watchesBus() {
        return true;
    }

    @Override
    public void carrying(Symbol symbol, long start, long nanos) {
        if (file.isOpen()) {
            if (symbol == Symbol.START) {
                file.refine(nanos / BusLines.STEPS_PER_BIT);
            }
            lines.plan(symbol, start, nanos);
        }
    }

    /** Hands what has been drawn to the operating system. */
    public void flush() {
        file.flush();
    }

    /** Cuts a long wait's drawing short, so that the file can be closed soon. Any thread may call this. */
    public void hurry() {
        hurried = true;
    }

    /** Draws the present instant, and closes the file. */
    public void close() {
        draw(bench, own, bench.now() + 1);
        file.close(bench.now() + offset);
    }

    private List<TracedSignal> channels(Bench source) {
        List<TracedSignal> channels = new ArrayList<>();
        channels.add(TracedSignal.plain("SCL", TracedSignal.Kind.WIRE, now -> lines.scl() && wireLevels[SCL] ? 1 : 0));
        channels.add(TracedSignal.plain("SDA", TracedSignal.Kind.WIRE, now -> lines.sda() && wireLevels[SDA] ? 1 : 0));
        channels.addAll(TracedSignal.of(source));
        channels.add(TracedSignal.plain("time-offset", TracedSignal.Kind.REAL, now -> Nanos.seconds(offset)));
        return channels;
    }

    private void hear(Event event) {
        // Where cycles are skipped depends on how a wait was split, and the file must not.
        stale |= !(event instanceof Event.Repeat);
        changed |= event instanceof Event.Rewind;
        if (event instanceof Event.Rewind && file.isOpen()) {
            // Whole microseconds keep the edges that follow on the same ticks as before.
            offset = -Math.floorDiv(event.nanos() - reached, Nanos.MICROSECOND) * Nanos.MICROSECOND;
            reached = event.nanos() + offset;
            lines.release();
            if (reached > Values.MAX_NANOS) {
                file.abandon("it has reached the end of its time, 100 years");
            }
        }
    }

    /** Draws from the present of {@code source} up to, but not including, {@code until}. */
    private void draw(Bench source, List<TracedSignal> channels, long until) {
        if ((changed || stale) && file.isOpen()) {
            startOver(source, channels);
        }
        while (file.isOpen()) {
            long time = Nanos.first(lines.next(), nextEdge, nextSample);
            if (time >= until) {
                break;
            }
            if (time == lines.next()) {
                lines.moveTo(time);
                sample(channels, SCL, time);
                sample(channels, SDA, time);
            }
            if (time == nextEdge) {
                waves.keySet().forEach(index -> sample(channels, index, time));
                planEdge(time);
            }
            if (time == nextSample) {
                sampleAll(source, channels, time, false);
            }
            if (hurried && --stepsLeft < 0) {
                file.abandon("blemu was stopped while it drew a long wait");
            }
        }
        reached = until + offset;
    }

    private void startOver(Bench source, List<TracedSignal> channels) {
        long now = source.now();
        if (changed) {
            changedAt = now;
            sampleStep = 0;
        }
        changed = false;
        stale = false;
        lines.moveTo(now);
        boolean[] levels = {
            source.wires().isHigh(BusWires.Line.SCL), source.wires().isHigh(BusWires.Line.SDA)
        };
        if (!Arrays.equals(levels, wireLevels)) {
            // A master's own edges are drawn where they are, since their times are what it is judged by.
            for (long tick = file.tick(); tick > 1 && (now + offset) % tick != 0; tick /= 10) {
                file.refine(tick / 10);
            }
        }
        wireLevels = levels;
        waves.clear();
        for (int index = FIRST; index < channels.size(); index++) {
            Optional<Wave> wave = channels.get(index).wave().get().filter(Wave::hasEdges);
            if (wave.isPresent()) {
                waves.put(index, wave.get());
                file.refine(tickFor(wave.get()));
            }
        }
        planEdge(now);
        sampleAll(source, channels, now, true);
    }

    private void planEdge(long after) {
        nextEdge = Nanos.NEVER;
        for (Wave wave : waves.values()) {
            nextEdge = Math.min(nextEdge, wave.nextEdge(after));
        }
    }

    /** Between events, a wire of the chip's changes only at the edges of its wave. */
    private void sampleAll(Bench source, List<TracedSignal> channels, long time, boolean atEvent) {
        boolean moving = false;
        for (int index = 0; index < channels.size(); index++) {
            if (atEvent || channels.get(index).kind() != TracedSignal.Kind.WIRE) {
                moving |= sample(channels, index, time);
            }
        }
        long age = time - changedAt;
        // While nothing moves in any digit that is written, the step doubles.
        sampleStep =
                Math.max(Math.max(FIRST_SAMPLE, age / SAMPLES_PER_AGE), moving ? 0 : Math.min(age, 2 * sampleStep));
        nextSample = Math.min(Nanos.plus(time, sampleStep), source.nextTurn(time));
    }

    private boolean sample(List<TracedSignal> channels, int index, long time) {
        TracedSignal channel = channels.get(index);
        double value = channel.reader().applyAsDouble(time);
        long at = time + offset;
        if (channel.kind() == TracedSignal.Kind.HOST_WIRE && !waves.containsKey(index) && file.isChange(index, value)) {
            // A pulse that the host makes by hand is meant, however short.
            file.refine(at - lastChange[index]);
            lastChange[index] = at;
        }
        return file.set(at, index, value);
    }

    /** The coarsest tick that draws the wave exactly, or else closely and with no pulse lost. */
    private long tickFor(Wave wave) {
        long close = Nanos.first(wave.period() / TICKS_PER_PERIOD, wave.high(), wave.period() - wave.high());
        long exact = file.tick();
        while (wave.period() % exact != 0 || wave.high() % exact != 0) {
            exact /= 10;
        }
        return Math.max(close, exact);
    }
}
