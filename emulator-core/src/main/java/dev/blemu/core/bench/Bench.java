package dev.blemu.core.bench;

import dev.blemu.core.board.Board;
import dev.blemu.core.bus.BusTiming;
import dev.blemu.core.bus.BusWires;
import dev.blemu.core.bus.I2cBus;
import dev.blemu.core.bus.Smbus;
import dev.blemu.core.event.Event;
import dev.blemu.core.event.Events;
import dev.blemu.core.fault.Fault;
import dev.blemu.core.fault.FaultKind;
import dev.blemu.core.fault.Faults;
import dev.blemu.core.monitor.Condition;
import dev.blemu.core.monitor.Monitors;
import dev.blemu.core.state.Snapshot;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Values;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One board, with its own time, bus, signals and faults. What it does is a function of its {@link Settings} and its timed
 * inputs alone: neither reading it nor the way a wait is split changes anything. One thread may use it at a time.
 */
public final class Bench {
    private final Settings settings;
    private final Events events = new Events();
    private final Circuit circuit;
    private final Faults faults;
    private final BusSide busSide;
    // Most of a server's benches never need these two, which are larger than all the rest.
    private transient @Nullable Signals signals;
    private transient @Nullable Snapshot fresh;

    private transient long eventsRun;

    public Bench(Settings settings) {
        this.settings = settings;
        Board board = settings.board();
        circuit = new Circuit(settings, events);
        faults = new Faults(settings.seed(), events);
        busSide = new BusSide(board, circuit, faults, events, this::passUntil);
    }

    public Settings settings() {
        return settings;
    }

    public Events events() {
        return events;
    }

    /** Has {@code observer} see the bench from now on, beside any before it. */
    public void observe(Observer observer) {
        circuit.observe(circuit.observer().and(observer));
        if (observer.watchesBus()) {
            bus().showBits();
        }
    }

    public Signals signals() {
        if (signals == null) {
            signals = new Signals(settings.board(), circuit, busSide, events);
        }
        return signals;
    }

    public I2cBus bus() {
        return busSide.bus();
    }

    public Smbus smbus(int address, boolean pec) {
        return new Smbus(bus(), address, pec);
    }

    public RegisterMap registers() {
        return busSide.registers();
    }

    public BusWires wires() {
        return busSide.wires();
    }

    /** The timing table of the chips on the bus, if any has one. */
    public Optional<BusTiming> busTiming() {
        return busSide.timing();
    }

    /** Bench time, in nanoseconds. */
    public long now() {
        return circuit.now();
    }

    /** When something next happens by itself; {@link Nanos#NEVER} on a settled bench. */
    public long nextEvent() {
        return Math.min(circuit.nextEvent(), nextOutsideChange());
    }

    /**
     * The next time after {@code time} at which a signal changes course without an event, as an output does under fast
     * PWM. It holds up to the next event.
     */
    public long nextTurn(long time) {
        long next = Nanos.NEVER;
        for (ChipSlot slot : circuit.slots()) {
            next = Math.min(next, slot.chip().nextTurn(time));
        }
        return next;
    }

    /** The time {@code nanos} from now, which must be within a bench's life. */
    public long after(long nanos) {
        if (nanos < 0 || nanos > Values.MAX_NANOS - now()) {
            throw new InputException("a wait of " + Format.nanos(nanos)
                    + " would pass the end of bench time, 100 years; reset the bench");
        }
        return now() + nanos;
    }

    public void advance(long nanos) {
        advanceTo(after(nanos), Long.MAX_VALUE);
    }

    /** Moves towards {@code time} through at most {@code maxEvents} events, and says whether it got there. */
    public boolean advanceTo(long time, long maxEvents) {
        if (time < now()) {
            throw new IllegalArgumentException("cannot go back from " + now() + " ns to " + time + " ns");
        }
        for (long done = 0; done < maxEvents; done++, eventsRun++) {
            if (circuit.step(Math.min(time, nextOutsideChange()))) {
                continue;
            }
            if (nextOutsideChange() > time) {
                return true;
            }
            faults.update(now());
            applyDamage();
        }
        return false;
    }

    /**
     * As {@link #advanceTo(long, long)}, but it ends early once {@code isOver}. That is asked after each event, and at the very
     * moment at which a monitor trips.
     */
    public boolean advanceTo(long time, long maxEvents, BooleanSupplier isOver) {
        for (long done = 0; done < maxEvents; done++) {
            if (isOver.getAsBoolean()) {
                // A wait always runs all the events that are due at its end.
                return advanceTo(now(), Long.MAX_VALUE);
            }
            long stop =
                    Math.min(time, monitors().tripBy(Nanos.first(time, circuit.nextEvent() - 1, nextOutsideChange())));
            if (advanceTo(stop, 1) && stop == time) {
                return true;
            }
        }
        return false;
    }

    public Monitors monitors() {
        return circuit.monitors();
    }

    /**
     * Reads a check such as {@code get light < 20%} or {@code read fault.BL_STAT == 1}.
     *
     * @param overBus whether a register is seen as a read would give it, with the bus faults that would strike that read
     */
    public Condition condition(String check, boolean overBus) {
        return new CheckParser(signals(), registers(), overBus ? Optional.of(faults) : Optional.empty()).parse(check);
    }

    /** How many events have run during transfers so far: a measure of work, and no part of the bench's state. */
    public long wireEvents() {
        return busSide.wireEvents();
    }

    /** Injects a fault, and gives its id. */
    public int inject(String kind, Map<String, String> keys) {
        Fault fault = faultKind(kind)
                .parse(
                        keys,
                        settings.board().chips(),
                        text -> registers().number(text),
                        text -> settings.board().devices().isEmpty()
                                ? -1
                                : registers().addressOf(text));
        int id = faults.inject(fault, now());
        if (fault.effect() instanceof Fault.OnBus on && on.address() >= 0) {
            bus().reviewAddress(on.address(), "the fault strikes only messages to ");
        }
        applyDamage();
        return id;
    }

    /** Clears the faults that have this id and this kind, where given, and says how many there were. */
    public int clear(Optional<String> id, Optional<String> kind) {
        int cleared = faults.clear(matching(id, kind), now());
        applyDamage();
        return cleared;
    }

    public List<Faults.Entry> faults() {
        return faults.list();
    }

    /** The faults that have this id and this kind, where given. */
    public List<Faults.Entry> faults(Optional<String> id, Optional<String> kind) {
        return faults.list().stream().filter(matching(id, kind)).toList();
    }

    public Snapshot snapshot() {
        return new Snapshot(this::state, now());
    }

    /** Goes back, or forward, to a snapshot of a bench with the same settings. */
    public void restore(Snapshot snapshot) {
        long from = now();
        snapshot.load(this::state, snapshot.nanos());
        events.emit(new Event.Rewind(now()));
        circuit.rewound(from);
    }

    /** As new: time 0, no faults, every input as the board has it. */
    public void reset() {
        if (fresh == null) {
            fresh = new Bench(settings).snapshot();
        }
        restore(fresh);
    }

    private Predicate<Faults.Entry> matching(Optional<String> id, Optional<String> kind) {
        Optional<Long> number = id.map(text -> InputException.inField("id", () -> faultId(text)));
        Optional<FaultKind> which = kind.map(Bench::faultKind);
        return entry -> number.orElse((long) entry.id()) == entry.id()
                && which.orElse(entry.fault().kind()) == entry.fault().kind();
    }

    private static FaultKind faultKind(String text) {
        return InputException.inField("kind", () -> Names.pick("fault", text, FaultKind.class));
    }

    private long faultId(String text) {
        if (faults.lastId() == 0) {
            throw new InputException("there is no fault " + Names.quote(text) + "; none has been injected");
        }
        return Values.whole(text, 1, faults.lastId());
    }

    private void applyDamage() {
        for (int chip = 0; chip < circuit.slots().size(); chip++) {
            ChipSlot slot = circuit.slots().get(chip);
            if (slot.setDamage(faults.damage(chip))) {
                circuit.touch(slot);
            }
        }
        busSide.update();
        circuit.changed();
    }

    private void state(Tape tape) {
        List.of(circuit, faults, busSide).forEach(part -> part.state(tape));
    }

    private long nextOutsideChange() {
        return Math.min(faults.nextChange(), busSide.wires().nextChange());
    }

    private long passUntil(long until) {
        // Most bits go by with no event, and this much is small enough to be inlined.
        if (until < nextEvent()) {
            circuit.moveTo(until);
            return 0;
        }
        long before = eventsRun;
        advanceTo(until, Long.MAX_VALUE);
        return eventsRun - before;
    }
}
