package dev.blemu.core.chip;

import dev.blemu.core.value.Unit;
import java.util.List;

/** One step of a data sheet's design procedure, worked out for one set of {@link Conditions}. */
public sealed interface Criterion {
    /** The rule's name, which tools may match on. */
    String rule();

    Grade grade();

    /** What is measured, in a few words. */
    String subject();

    /** The room left, as a share of the limit; negative once the rule is broken. */
    double margin();

    default boolean isBroken() {
        return margin() < 0;
    }

    /** What it takes for a broken rule to fail a board rather than earn a warning. */
    enum Grade {
        /** The circuit does not work: it fails when broken at the board's own supply and ambient, with typical parts. */
        FUNCTION,
        /** A part is overstressed: it fails when broken anywhere in the board's ranges, with typical parts. */
        RATING,
        /** It never fails. */
        ADVICE;

        public Criterion atMost(String rule, String subject, Unit unit, double value, double max) {
            return between(rule, subject, unit, value, new Component.Range(Double.NEGATIVE_INFINITY, max));
        }

        public Criterion atLeast(String rule, String subject, Unit unit, double value, double min) {
            return between(rule, subject, unit, value, new Component.Range(min, Double.POSITIVE_INFINITY));
        }

        public Criterion between(String rule, String subject, Unit unit, double value, Component.Range allowed) {
            return new Bounded(rule, this, subject, unit, value, allowed);
        }
    }

    record Bounded(String rule, Grade grade, String subject, Unit unit, double value, Component.Range allowed)
            implements Criterion {
        /** A value that is at its limit but for rounding keeps the rule. */
        private static final double ROUNDING = 1e-9;

        @Override
        public double margin() {
            return Math.min(above(), below()) + ROUNDING;
        }

        /** The bound that the value is nearest to, or past. */
        public double limit() {
            return above() < below() ? allowed.min() : allowed.max();
        }

        private double above() {
            return room(value - allowed.min(), allowed.min());
        }

        private double below() {
            return room(allowed.max() - value, allowed.max());
        }

        private double room(double gap, double bound) {
            return Double.isInfinite(bound) ? Double.POSITIVE_INFINITY : gap / Math.max(Math.abs(bound), 1e-12);
        }
    }

    record Choice(String rule, Grade grade, String subject, String value, List<String> allowed) implements Criterion {
        @Override
        public double margin() {
            return allowed.contains(value) ? 1 : -1;
        }
    }

    /** A rule that this board gives nothing to judge by; the subject says what is missing. */
    record Skipped(String rule, String subject) implements Criterion {
        @Override
        public Grade grade() {
            return Grade.ADVICE;
        }

        @Override
        public double margin() {
            return Double.POSITIVE_INFINITY;
        }
    }
}
