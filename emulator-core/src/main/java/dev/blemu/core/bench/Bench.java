package dev.blemu.core.bench;

import dev.blemu.core.board.Board;
import dev.blemu.core.bus.Disturbance;
import dev.blemu.core.bus.I2cBus;
import dev.blemu.core.bus.I2cTarget;
import dev.blemu.core.bus.Message;
import dev.blemu.core.bus.RegisterFile;
import dev.blemu.core.bus.Smbus;
import dev.blemu.core.bus.Symbol;
import dev.blemu.core.bus.TransferResult;
import dev.blemu.core.event.Event;
import dev.blemu.core.event.Events;
import dev.blemu.core.fault.Fault;
import dev.blemu.core.fault.FaultKind;
import dev.blemu.core.fault.Faults;
import dev.blemu.core.monitor.Condition;
import dev.blemu.core.monitor.Monitors;
import dev.blemu.core.signal.Input;
import dev.blemu.core.state.Snapshot;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Values;
import dev.blemu.core.warning.Mistake;
import java.util.LinkedHashMap;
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
    private final Input busSpeed;
    private final I2cBus bus;
    // Most of a server's benches never need these two, which are larger than all the rest.
    private transient @Nullable Signals signals;
    private transient @Nullable Snapshot fresh;

    private transient long eventsRun;
    private transient long wireEvents;

    public Bench(Settings settings) {
        this.settings = settings;
        Board board = settings.board();
        circuit = new Circuit(settings, events);
        faults = new Faults(settings.seed(), events);
        busSpeed = new Input(Board.BUS_SPEED, board.logicVolts(), Double.toString(board.busHertz()));
        bus = new I2cBus(
                new BusHost(),
                circuit.slots().stream()
                        .flatMap(slot -> slot.chip().target().stream())
                        .toList());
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
            bus.showBits();
        }
    }

    public Signals signals() {
        if (signals == null) {
            signals = new Signals(settings.board(), circuit, busSpeed, events);
        }
        return signals;
    }

    public I2cBus bus() {
        return bus;
    }

    public Smbus smbus(int address, boolean pec) {
        return new Smbus(bus, address, pec);
    }

    public RegisterMap registers() {
        Map<String, RegisterFile> files = new LinkedHashMap<>();
        for (ChipSlot slot : circuit.slots()) {
            slot.chip()
                    .target()
                    .flatMap(I2cTarget::registers)
                    .ifPresent(file -> files.put(slot.config().name(), file));
        }
        return new RegisterMap(files);
    }

    /** Bench time, in nanoseconds. */
    public long now() {
        return circuit.now();
    }

    /** When something next happens by itself; {@link Nanos#NEVER} on a settled bench. */
    public long nextEvent() {
        return Math.min(circuit.nextEvent(), faults.nextChange());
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
            if (circuit.step(Math.min(time, faults.nextChange()))) {
                continue;
            }
            if (faults.nextChange() > time) {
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
                    Math.min(time, monitors().tripBy(Nanos.first(time, circuit.nextEvent() - 1, faults.nextChange())));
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
        return wireEvents;
    }

    /** Injects a fault, and gives its id. */
    public int inject(String kind, Map<String, String> keys) {
        Fault fault = faultKind(kind)
                .parse(keys, settings.board().chips(), text -> registers().number(text));
        int id = faults.inject(fault, now());
        if (fault.effect() instanceof Fault.OnBus on && on.address() >= 0) {
            bus.reviewAddress(on.address(), "the fault strikes only messages to ");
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
        circuit.changed();
    }

    private void state(Tape tape) {
        List.of(circuit, faults, busSpeed, bus).forEach(part -> part.state(tape));
    }

    private final class BusHost implements I2cBus.Host {
        @Override
        public double busHertz() {
            return busSpeed.at(now());
        }

        @Override
        public void pass(long nanos) {
            long until = now() + nanos;
            // Most bits go by with no event, and this much is small enough to be inlined.
            if (until < nextEvent()) {
                circuit.moveTo(until);
                return;
            }
            long before = eventsRun;
            advanceTo(until, Long.MAX_VALUE);
            wireEvents += eventsRun - before;
        }

        @Override
        public long wireEvents() {
            return wireEvents;
        }

        @Override
        public void carry(Symbol symbol, long delay, long nanos) {
            circuit.observer().carrying(symbol, now() + delay, nanos);
        }

        @Override
        public List<Disturbance> strike(Message message, int index, int register) {
            List<Disturbance> disturbances = faults.strike(message, index, register, now());
            if (!disturbances.isEmpty()) {
                // The fault may have used up its count.
                circuit.changed();
            }
            return disturbances;
        }

        @Override
        public void warn(Mistake.Made made) {
            events.warn(now(), made);
        }

        @Override
        public void ended(List<Message> messages, TransferResult result) {
            if (events.isHeard(Event.Transfer.class)) {
                events.emit(new Event.Transfer(now(), List.copyOf(messages), result));
            }
        }
    }
}
