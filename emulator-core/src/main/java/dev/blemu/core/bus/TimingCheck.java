package dev.blemu.core.bus;

import dev.blemu.core.spec.Spec;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Format;
import dev.blemu.core.warning.Mistake;
import java.util.function.BiConsumer;

/** Holds a master's edges against a chip's timing table. Each row warns once from one stop to the next. */
public final class TimingCheck implements Stateful {
    /** No clock is exact, and a measured one less so. */
    private static final double FREQUENCY_TOLERANCE = 0.05;

    private final BusTiming table;
    private final long slack;
    private final BiConsumer<Spec, Mistake.Made> warnings;
    private boolean scl = true;
    private boolean sda = true;
    private long rose = Nanos.NEVER;
    private long fell = Nanos.NEVER;

    // Each of these is forgotten at the next edge of SCL.
    private long dataChanged = Nanos.NEVER;
    private long started = Nanos.NEVER;
    private long stopped = Nanos.NEVER;

    private int risesSinceStart;
    private long firstRise = Nanos.NEVER;
    private long addressNanos;
    private int warned;

    /** {@code slack} is by how much a time may have been measured too short. {@code warnings} hears the row too. */
    public TimingCheck(BusTiming table, long slack, BiConsumer<Spec, Mistake.Made> warnings) {
        this.table = table;
        this.slack = slack;
        this.warnings = warnings;
    }

    /** The clock of the last address byte. One that may well be within the table's range is given as that. */
    public double hertz() {
        double periods = Byte.SIZE - 1;
        double least = periods / Nanos.seconds(Math.max(1, addressNanos + slack));
        double most = periods / Nanos.seconds(Math.max(1, addressNanos - slack));
        boolean fits = least <= table.hertz().max() * (1 + FREQUENCY_TOLERANCE)
                && most >= table.hertz().min() * (1 - FREQUENCY_TOLERANCE);
        double measured = periods / Nanos.seconds(Math.max(1, addressNanos));
        return fits ? table.hertz().clamp(measured) : measured;
    }

    /** The master has brought the wires to these levels. If both have changed, SDA is taken to have done so while SCL was low. */
    public void see(long now, boolean nextScl, boolean nextSda) {
        if (scl && !nextScl) {
            fall(now);
        }
        if (sda != nextSda) {
            changeData(now, nextSda);
        }
        if (!scl && nextScl) {
            rise(now);
        }
    }

    /** Takes on these levels without judging the change. */
    public void assume(boolean nextScl, boolean nextSda) {
        scl = nextScl;
        sda = nextSda;
    }

    /** The same for SDA alone. */
    public void assumeData(boolean nextSda) {
        sda = nextSda;
    }

    private void fall(long now) {
        require(
                started == Nanos.NEVER ? table.high() : table.startHold(),
                started == Nanos.NEVER ? rose : started,
                now);
        scl = false;
        fell = now;
        started = Nanos.NEVER;
        stopped = Nanos.NEVER;
    }

    private void rise(long now) {
        require(table.low(), fell, now);
        require(table.dataSetUp(), dataChanged, now);
        scl = true;
        rose = now;
        dataChanged = Nanos.NEVER;
        risesSinceStart = Math.min(risesSinceStart + 1, Byte.SIZE + 1);
        firstRise = risesSinceStart == 1 ? now : firstRise;
        addressNanos = risesSinceStart == Byte.SIZE ? now - firstRise : addressNanos;
    }

    private void changeData(long now, boolean nextSda) {
        sda = nextSda;
        if (!scl) {
            require(table.dataHold(), fell, now);
            dataChanged = now;
        } else if (sda) {
            require(table.stopSetUp(), rose, now);
            stopped = now;
            warned = 0;
        } else {
            require(
                    stopped == Nanos.NEVER ? table.startSetUp() : table.busFree(),
                    stopped == Nanos.NEVER ? rose : stopped,
                    now);
            started = now;
            risesSinceStart = 0;
        }
    }

    private void require(Spec row, long since, long now) {
        long least = Nanos.of(row.min());
        if (since == Nanos.NEVER || now - since + slack >= least) {
            return;
        }
        int bit = 1 << table.times().indexOf(row);
        if ((warned & bit) == 0) {
            warned |= bit;
            warnings.accept(
                    row,
                    Mistake.BUS_TIMING.made("the " + row.source() + " was " + Format.nanos(now - since)
                            + ", and must be at least " + Format.nanos(least)));
        }
    }

    @Override
    public void state(Tape tape) {
        scl = tape.value(scl);
        sda = tape.value(sda);
        rose = tape.time(rose);
        fell = tape.time(fell);
        dataChanged = tape.time(dataChanged);
        started = tape.time(started);
        stopped = tape.time(stopped);
        risesSinceStart = tape.value(risesSinceStart);
        firstRise = tape.time(firstRise);
        addressNanos = tape.value(addressNanos);
        warned = tape.value(warned);
    }
}
