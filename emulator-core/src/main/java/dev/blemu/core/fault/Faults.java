package dev.blemu.core.fault;

import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.bus.Disturbance;
import dev.blemu.core.bus.Message;
import dev.blemu.core.event.Event;
import dev.blemu.core.event.Events;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.spec.Dice;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A bench's faults, pending and in force, in the order of their injection. */
public final class Faults implements Stateful {
    public static final int MAX_FAULTS = 1024;

    /**
     * An injected fault.
     *
     * @param matched how many transfers it has matched
     * @param struck how many of those it has struck
     * @param pulses how many clock pulses it has seen
     */
    public record Entry(
            int id, Fault fault, long start, long end, boolean active, long matched, long struck, long pulses) {
        long nextChange() {
            return active ? end : start;
        }
    }

    private final long seed;
    private final Events events;
    private Set<Integer> matchedInTransfer = Set.of();
    private List<Entry> entries = List.of();
    private int lastId;
    private boolean onBus;
    private long nextChange = Nanos.NEVER;

    public Faults(long seed, Events events) {
        this.seed = seed;
        this.events = events;
    }

    public List<Entry> list() {
        return entries;
    }

    /** Adds a fault, and gives its id. */
    public int inject(Fault fault, long now) {
        if (entries.size() >= MAX_FAULTS) {
            throw new InputException("the bench already has " + MAX_FAULTS + " faults, which is the limit; clear some");
        }
        long start = now + fault.delay();
        Entry entry = new Entry(++lastId, fault, start, Nanos.plus(start, fault.length()), fault.delay() == 0, 0, 0, 0);
        keep(Stream.concat(entries.stream(), Stream.of(entry)));
        report(now, entry, Event.Fault.Change.INJECTED);
        return entry.id;
    }

    /** The id of the last fault injected, whether or not it still holds. */
    public int lastId() {
        return lastId;
    }

    /** Removes the faults that match, and says how many there were. */
    public int clear(Predicate<Entry> which, long now) {
        List<Entry> cleared = entries.stream().filter(which).toList();
        keep(entries.stream().filter(which.negate()));
        cleared.forEach(entry -> report(now, entry, Event.Fault.Change.CLEARED));
        return cleared.size();
    }

    /** When a fault next begins or ends by time. */
    public long nextChange() {
        return nextChange;
    }

    /** Begins and ends the faults whose time has come. */
    public void update(long now) {
        for (Entry entry : entries) {
            if (entry.active && entry.end <= now) {
                end(entry, now);
            } else if (!entry.active && entry.start <= now) {
                replace(new Entry(entry.id, entry.fault, entry.start, entry.end, true, 0, 0, 0));
                report(now, entry, Event.Fault.Change.BEGAN);
            }
        }
    }

    /** What the faults in force do to the circuit of the chip at this index. */
    public Damage damage(int chip) {
        Damage sum = Damage.NONE;
        for (Entry entry : entries) {
            if (entry.active && entry.fault.effect() instanceof Fault.OnCircuit on && on.chip() == chip) {
                sum = sum.plus(on.damage());
            }
        }
        return sum;
    }

    public void beginTransfer() {
        matchedInTransfer = Set.of();
    }

    /** Whether a fault holds the wire low whose being stuck gives this status. */
    public boolean holdsWire(BusStatus status) {
        return onBus
                && entries.stream()
                        .anyMatch(entry -> entry.active
                                && entry.fault.effect() instanceof Fault.OnBus on
                                && on.alwaysGives(status));
    }

    /** A master has given a clock pulse, which ends the faults that have had enough of them. */
    public void clocked(long now) {
        for (Entry entry : entries) {
            if (entry.active && entry.fault.effect() instanceof Fault.OnBus on && on.clocks() != Long.MAX_VALUE) {
                replace(new Entry(
                        entry.id,
                        entry.fault,
                        entry.start,
                        entry.end,
                        true,
                        entry.matched,
                        entry.struck,
                        entry.pulses + 1));
                if (entry.pulses + 1 >= on.clocks()) {
                    end(entry, now);
                }
            }
        }
    }

    /**
     * What the faults in force do to a message. A fault gets one chance in each transfer, at the first message that it
     * matches; once one has cut the message off, the later ones do not see it.
     */
    public List<Disturbance> strike(Message message, int index, int register, long now) {

        if (!onBus) {
            return List.of();
        }
        List<Disturbance> disturbances = new ArrayList<>();
        for (Entry entry : entries) {
            if (!(entry.active
                    && entry.fault.effect() instanceof Fault.OnBus on
                    && on.matches(message, index, register)
                    && !matchedInTransfer.contains(entry.id))) {
                continue;
            }
            matchedInTransfer = Stream.concat(matchedInTransfer.stream(), Stream.of(entry.id))
                    .collect(Collectors.toUnmodifiableSet());
            boolean strikes = entry.matched >= on.skip() && Dice.roll(seed, entry.id, entry.matched) < on.probability();
            replace(new Entry(
                    entry.id,
                    entry.fault,
                    entry.start,
                    entry.end,
                    true,
                    entry.matched + 1,
                    entry.struck + (strikes ? 1 : 0),
                    entry.pulses));
            if (strikes) {
                disturbances.add(on.disturbance());
                report(now, entry, Event.Fault.Change.STRUCK);
                if (entry.struck + 1 >= on.count()) {
                    end(entry, now);
                }
                if (on.disturbance() instanceof Disturbance.Abort) {
                    break;
                }
            }
        }
        return disturbances;
    }

    /** What the faults that no longer spare any transfer would do to a message. This changes nothing. */
    public List<Disturbance> preview(Message message, int index, int register) {
        List<Disturbance> disturbances = new ArrayList<>();
        for (Entry entry : entries) {
            if (entry.active
                    && entry.fault.effect() instanceof Fault.OnBus on
                    && on.matches(message, index, register)
                    && (on.skip() == 0 || entry.struck > 0)
                    && on.probability() == 1) {
                disturbances.add(on.disturbance());
            }
        }
        return disturbances;
    }

    private void end(Entry ended, long now) {
        keep(entries.stream().filter(entry -> entry.id != ended.id));
        report(now, ended, Event.Fault.Change.ENDED);
    }

    private void replace(Entry changed) {
        keep(entries.stream().map(entry -> entry.id == changed.id ? changed : entry));
    }

    private void keep(Stream<Entry> kept) {
        entries = kept.toList();
        onBus = entries.stream().anyMatch(entry -> entry.active && entry.fault.effect() instanceof Fault.OnBus);
        nextChange = entries.stream().mapToLong(Entry::nextChange).min().orElse(Nanos.NEVER);
    }

    private void report(long now, Entry entry, Event.Fault.Change change) {
        events.emit(new Event.Fault(now, entry.id, Names.word(entry.fault.kind()), change));
    }

    @Override
    public void state(Tape tape) {
        entries = tape.value(entries);
        lastId = tape.value(lastId);
        onBus = tape.value(onBus);
        matchedInTransfer = tape.value(matchedInTransfer);
        nextChange = tape.time(nextChange);
    }
}
