package dev.blemu.core.bench;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.board.Board;
import dev.blemu.core.chip.Chip;
import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.chip.ChipContext;
import dev.blemu.core.event.Event;
import dev.blemu.core.event.Events;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.signal.Drive;
import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.signal.Probe;
import dev.blemu.core.spec.Reading;
import dev.blemu.core.spec.Tolerances;
import dev.blemu.core.state.CycleFinder;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Unit;
import dev.blemu.core.warning.Mistake;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** One chip on a bench: its inputs, the damage to its circuit, and when it runs next. */
final class ChipSlot implements ChipContext, Stateful {
    private final Circuit circuit;
    private final Settings settings;
    private final Events events;
    private final ChipConfig config;
    private final Tolerances tolerances;
    private final String prefix;
    private final Map<String, Input> inputs;
    private final Chip chip;
    private final List<Probe> probes;
    private final List<Probe> watched;
    private final RatingMonitor monitor;
    private final CycleFinder cycles;
    private final Object[] seen;
    private Damage damage = Damage.NONE;
    private long next;

    ChipSlot(Circuit circuit, Settings settings, Events events, ChipConfig config, int index) {
        this.circuit = circuit;
        this.settings = settings;
        this.events = events;
        this.config = config;
        tolerances = new Tolerances(settings.corner(), settings.seed(), index);
        prefix = settings.board().signalName(config, "");
        inputs = config.inputs(settings.board().logicVolts());
        chip = config.type().factory().apply(config, this);
        monitor = new RatingMonitor(inputs.values(), chip.ratings());
        probes = chip.probes().stream()
                .map(probe -> circuit.wiring().asSeen(new Board.Terminal(index, probe.name()), probe))
                .toList();
        watched = probes.stream().filter(Probe::isWatched).toList();
        seen = chip.probes().stream()
                .filter(Probe::isWatched)
                .map(probe -> probe.read(0))
                .toArray();
        cycles = new CycleFinder(this::cyclicState);
    }

    ChipConfig config() {
        return config;
    }

    Chip chip() {
        return chip;
    }

    /** A pin's or probe's name on this bench. */
    String label(String name) {
        return prefix + name;
    }

    Collection<Input> inputs() {
        return inputs.values();
    }

    Input input(String pin) {
        return requireNonNull(inputs.get(pin), pin);
    }

    @Override
    public Input input(Pin pin) {
        return input(pin.name());
    }

    List<Probe> probes() {
        return probes;
    }

    long next() {
        return next;
    }

    CycleFinder cycles() {
        return cycles;
    }

    /** Takes on the damage, and says whether it is new. */
    boolean setDamage(Damage newDamage) {
        boolean differs = !newDamage.equals(damage);
        damage = newDamage;
        return differs;
    }

    RatingMonitor monitor() {
        return monitor;
    }

    /** Reads one of its inputs at any time up to the next update. */
    double read(Input input, long time) {
        if (input.drive() instanceof Drive.Tied) {
            chip.seek(time);
        }
        return input.at(time);
    }

    /** Something outside has changed the chip. */
    void disturb() {
        cycles.disturb();
        monitor.touch();
    }

    /** The first update. Nobody listens yet, so a board that starts past a rating is looked at again a moment later. */
    void start() {
        next = chip.update(0, damage);
        next = monitor.findsAny(0) ? 1 : next;
    }

    /** Has the chip look at its inputs by {@code time}. */
    void wake(long time) {
        disturb();
        next = Math.min(next, time);
    }

    void update(long now) {
        next = chip.update(now, damage);
        if (next <= now) {
            throw new IllegalStateException(config.name() + " at " + now + " ns scheduled itself for " + next + " ns");
        }
        monitor.check(now, this::warn);
        report(now);
    }

    /** Emits an event for each watched probe that has changed. */
    void report(long now) {
        for (int index = 0; index < seen.length; index++) {
            Probe probe = watched.get(index);
            Object before = seen[index];
            seen[index] = probe.read(now);
            if (!seen[index].equals(before)
                    && events.isHeard(before instanceof Double ? Event.Pin.class : Event.State.class)) {
                events.emit(
                        seen[index] instanceof Double volts
                                ? new Event.Pin(now, label(probe.name()), volts, Format.quantity(volts, Unit.VOLT))
                                : new Event.State(now, label(probe.name()), before.toString(), seen[index].toString()));
            }
        }
    }

    @Override
    public Tolerances tolerances() {
        return tolerances;
    }

    @Override
    public boolean isFlipped(Reading reading) {
        return settings.flipped().contains(reading);
    }

    @Override
    public Input ambient() {
        return circuit.ambient();
    }

    @Override
    public void changed() {
        circuit.touch(this);
    }

    @Override
    public void warn(Mistake.Made made) {
        events.warn(circuit.now(), prefix.isEmpty() ? made : made.mistake().made(prefix + " " + made.message()));
    }

    private void cyclicState(Tape tape) {
        chip.state(tape);
        monitor.state(tape);
        next = tape.time(next);
        Arrays.setAll(seen, index -> tape.value(seen[index]));
    }

    @Override
    public void state(Tape tape) {
        cyclicState(tape);
        inputs.values().forEach(input -> input.state(tape));
        cycles.state(tape);
        damage = tape.value(damage);
    }
}
