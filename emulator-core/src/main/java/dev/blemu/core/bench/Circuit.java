package dev.blemu.core.bench;

import dev.blemu.core.board.Board;
import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.event.Event;
import dev.blemu.core.event.Events;
import dev.blemu.core.monitor.Monitors;
import dev.blemu.core.signal.Input;
import dev.blemu.core.spec.Dice;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A board's chips and wires, moving through time from one event to the next. */
final class Circuit implements Stateful {
    /** Fault ids count from 1, which leaves this sequence of the dice to the LEDs. */
    private static final long SPREAD_DICE = 0;

    private final Events events;
    private final Input ambient;
    private final List<ChipSlot> slots = new ArrayList<>();
    private final Wiring wiring;
    private transient Observer observer = Observer.NONE;
    /** Null until the first monitor, which most benches never have. */
    private transient @Nullable Monitors monitors;

    private long now;

    /** The chip that runs next. Time moves a dozen times in each transfer, far more often than this changes. */
    private ChipSlot first;

    Circuit(Settings settings, Events events) {
        this.events = events;
        Board board = settings.board();
        ambient = new Input(Board.AMBIENT, board.logicVolts(), Double.toString(board.ambientCelsius()));
        wiring = new Wiring(board);
        Iterator<Integer> rolls = Stream.iterate(0, roll -> roll + 1).iterator();
        for (ChipConfig config : board.chips()) {
            ChipConfig built = settings.seed() == 0
                    ? config
                    : config.spreadBy(() -> 2 * Dice.roll(settings.seed(), SPREAD_DICE, rolls.next()) - 1);
            slots.add(new ChipSlot(this, settings, events, built, slots.size()));
        }
        wiring.connect(slots);
        slots.forEach(ChipSlot::start);
        for (ChipSlot slot : slots) {
            slot.report(0);
            wiring.carry(slot, 0);
        }
        first = slots.get(0);
        findFirst();
    }

    Wiring wiring() {
        return wiring;
    }

    long now() {
        return now;
    }

    Observer observer() {
        return observer;
    }

    void observe(Observer next) {
        observer = next;
    }

    Monitors monitors() {
        if (monitors == null) {
            monitors = new Monitors();
        }
        return monitors;
    }

    /** Something that monitors may watch has changed with no update of a chip. */
    void changed() {
        if (monitors != null) {
            monitors.changed(now);
        }
    }

    /** A restore has set the time, which was {@code from}. */
    void rewound(long from) {
        if (monitors != null) {
            monitors.rewound(from, now);
        }
    }

    Input ambient() {
        return ambient;
    }

    List<ChipSlot> slots() {
        return slots;
    }

    long nextEvent() {
        return first.next();
    }

    /** Updates a chip that something outside has changed. */
    void touch(ChipSlot slot) {
        slot.disturb();
        observer.touched();
        update(slot);
    }

    /** Runs the next event if it is due by {@code horizon}, and otherwise moves there. False once there. */
    boolean step(long horizon) {
        if (first.next() > horizon) {
            moveTo(horizon);
            return false;
        }
        run(first, horizon);
        return true;
    }

    private void run(ChipSlot due, long horizon) {
        moveTo(due.next());
        update(due);
        long period = due.next() == Nanos.NEVER ? 0 : due.cycles().afterStep(now, due.next() - now);
        // Another chip's event could reach this one over a wire, so a skip ends short of it.
        long times =
                period == 0 ? 0 : (skipLimit(due, period, Math.min(horizon, nextEventBut(due) - 1)) - now) / period;
        if (times > 0) {
            observer.skipping(now + times * period);
            now += times * period;
            due.cycles().jumpTo(now);
            changed();
            events.emit(new Event.Repeat(now, due.config().name(), period, times));
        }
        findFirst();
    }

    private long skipLimit(ChipSlot cycling, long period, long until) {
        return monitors == null ? until : monitors.skipLimit(cycling.config().name(), now, period, until);
    }

    private void findFirst() {
        first = slots.get(0);
        for (ChipSlot slot : slots) {
            first = slot.next() < first.next() ? slot : first;
        }
    }

    /** Moves to a time that no event comes before. */
    void moveTo(long time) {
        if (time > now) {
            observer.passing(time);
            if (monitors != null) {
                monitors.passing(time, time >= first.next());
            }
        }
        now = time;
    }

    private long nextEventBut(ChipSlot left) {
        long next = Nanos.NEVER;
        for (ChipSlot slot : slots) {
            next = slot == left ? next : Math.min(next, slot.next());
        }
        return next;
    }

    private void update(ChipSlot slot) {
        slot.update(now);
        wiring.carry(slot, now);
        findFirst();
        observer.changed();
        if (monitors != null) {
            monitors.updated(slot.config().name(), now);
        }
    }

    @Override
    public void state(Tape tape) {
        now = tape.time(now);
        ambient.state(tape);
        slots.forEach(slot -> slot.state(tape));
        findFirst();
    }
}
