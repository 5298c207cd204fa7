package dev.blemu.core.signal;

import dev.blemu.core.time.Nanos;
import dev.blemu.core.time.Wave;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Unit;

/** What an input is connected to. */
public sealed interface Drive {
    /** The drive as a user would type it. */
    String describe(Unit unit);

    /** The level that this drive has at {@code time}, if it is one that changes by itself. */
    default Drive frozenAt(long time) {
        if (this instanceof Pwm pwm) {
            return new Level(pwm.at(time));
        }
        return this instanceof Ramp ramp ? new Level(ramp.at(time)) : this;
    }

    record Level(double value) implements Drive {
        @Override
        public String describe(Unit unit) {
            return Format.quantity(value, unit);
        }
    }

    record Open() implements Drive {
        @Override
        public String describe(Unit unit) {
            return "open";
        }
    }

    /** Tied to the chip's own supply, regulator, reference or output. */
    record Tied(String rail) implements Drive {
        @Override
        public String describe(Unit unit) {
            return rail;
        }
    }

    /** A resistor to ground. */
    record Resistor(double ohms) implements Drive {
        @Override
        public String describe(Unit unit) {
            return Format.quantity(ohms, Unit.OHM);
        }
    }

    record Pwm(Wave wave, double low, double high) implements Drive {
        double at(long now) {
            return wave.isHigh(now) ? high : low;
        }

        @Override
        public String describe(Unit unit) {
            return "pwm " + Format.quantity(wave.hertz(), Unit.HERTZ) + " " + Format.quantity(wave.duty(), Unit.RATIO)
                    + " " + Format.quantity(high, unit);
        }
    }

    /** A straight line in time, which chips see as a fine staircase. */
    record Ramp(double from, double to, long start, long length) implements Drive {
        private static final int STAIRS = 1000;

        double at(long now) {
            return now >= end() ? to : from + (to - from) * ((now - start) / (double) length);
        }

        long end() {
            return start + length;
        }

        long nextStair(long now) {
            long stair = Math.max(1, length / STAIRS);
            return now >= end() ? Nanos.NEVER : Math.min(end(), now + stair - (now - start) % stair);
        }

        @Override
        public String describe(Unit unit) {
            return "ramp " + Format.quantity(to, unit) + " " + Format.nanos(length);
        }
    }
}
