package dev.blemu.core.monitor;

import dev.blemu.core.value.Expected;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Operator;

/** A comparison of a trace with a number or a word. */
public sealed interface Condition {
    Trace trace();

    boolean holds(Object value);

    /** A value of the trace, for people. */
    String show(Object value);

    /** A failed read gives a word, which fails every comparison with a number. Only the bits of {@code mask} count. */
    record OnRegister(Trace trace, int mask, int shift, Operator operator, Expected expected) implements Condition {
        @Override
        public boolean holds(Object value) {
            return value instanceof Double bits && operator.accepts(expected.side((bits.intValue() & mask) >> shift));
        }

        @Override
        public String show(Object value) {
            return value instanceof Double bits ? Format.hex(bits.intValue()) : value.toString();
        }
    }

    record OnQuantity(Trace trace, Operator operator, Expected expected) implements Condition {
        @Override
        public boolean holds(Object value) {
            return operator.accepts(expected.side((Double) value));
        }

        @Override
        public String show(Object value) {
            return Format.quantity((Double) value, expected.unit());
        }
    }

    record OnWord(Trace trace, Operator operator, String expected) implements Condition {
        @Override
        public boolean holds(Object value) {
            return operator.accepts(expected.equals(value) ? 0 : 1);
        }

        @Override
        public String show(Object value) {
            return value.toString();
        }
    }
}
