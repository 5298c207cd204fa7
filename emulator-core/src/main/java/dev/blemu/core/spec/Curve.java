package dev.blemu.core.spec;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** A parameter that the data sheet gives under several conditions, in rising order of the condition. */
public record Curve(List<Point> points) {
    public record Point(double condition, Spec spec) {}

    public static Curve of(Point... points) {
        return new Curve(List.of(points));
    }

    public static Point when(double condition, Spec spec) {
        return new Point(condition, spec);
    }

    /** The chip's value over the typical one: linear between the rows, and level beyond them. */
    public double tolerance(double condition, Tolerances tolerances) {
        return interpolate(condition, spec -> value(spec, tolerances) / spec.typ());
    }

    /** The chip's value: linear between the rows, and level beyond them. */
    public double at(double condition, Tolerances tolerances) {
        return interpolate(condition, spec -> value(spec, tolerances));
    }

    /** The typical value: linear between the rows, and along the nearest two beyond them. */
    public double extended(double condition) {
        int upper = 1;
        while (upper < points.size() - 1 && condition > points.get(upper).condition) {
            upper++;
        }
        Point a = points.get(upper - 1);
        Point b = points.get(upper);
        return a.spec.typ() + (b.spec.typ() - a.spec.typ()) * (condition - a.condition) / (b.condition - a.condition);
    }

    /** The rows are one parameter, so a random chip lies at the same place between the limits of each. */
    private double value(Spec spec, Tolerances tolerances) {
        return tolerances.value(spec, points.get(0).spec);
    }

    private double interpolate(double condition, ToDoubleFunction<Spec> value) {
        Point below = points.get(0);
        for (Point above : points) {
            if (condition <= above.condition) {
                double span = above.condition - below.condition;
                double share = span == 0 ? 0 : (condition - below.condition) / span;
                return (1 - share) * value.applyAsDouble(below.spec) + share * value.applyAsDouble(above.spec);
            }
            below = above;
        }
        return value.applyAsDouble(below.spec);
    }
}
