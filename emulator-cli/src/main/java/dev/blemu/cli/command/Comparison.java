package dev.blemu.cli.command;

import dev.blemu.core.value.Expected;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Operator;
import dev.blemu.core.value.Unit;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.SessionRequest;
import dev.blemu.protocol.Time;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A check that has been read against a board.
 *
 * @param value the first word of the expected value
 * @param neverEqual see {@link Observable#neverEquals}
 */
record Comparison(
        Observable.Gauge gauge,
        Operator operator,
        Expected expected,
        Word value,
        Optional<Word> tolerance,
        Optional<String> neverEqual) {
    /** What {@code --json} prints. */
    private record Json(boolean holds, String expected, String actual) {}

    Observable.Sample sample() {
        return gauge.sampler().get();
    }

    boolean holds(Observable.Sample sample) {
        return !Double.isNaN(sample.value()) && operator.accepts(expected.side(sample.value()));
    }

    boolean canBeWatched() {
        return gauge.watched().isPresent();
    }

    /** Has the bench watch it, as {@link SessionRequest.StartMonitor} describes. */
    RemoteMonitor watch(Remote remote, OptionalLong nanos, boolean until, boolean overBus) {
        String subject = gauge.watched()
                .orElseThrow(() -> value.error("the board has no such register to watch"))
                .subject();
        String wanted = expected.unit() == Unit.COUNT
                        && gauge.number().isPresent()
                        && !value.text().endsWith("%")
                ? Format.quantity(expected.value(), Unit.COUNT)
                : value.text();
        return new RemoteMonitor(
                remote,
                value,
                new SessionRequest.StartMonitor(
                        subject + " " + operator.symbol() + " " + wanted + toleranceText(),
                        nanos.stream().<Time>mapToObj(Time.Exact::new).findFirst(),
                        until,
                        overBus));
    }

    /** A value that the bench has found while it watched, for people. */
    String show(Scalar found) {
        return gauge.watched().orElseThrow().show().apply(found);
    }

    /** A note if it accepts every value that there is, or nearly so. */
    List<String> notes() {
        Optional<String> whole = gauge.span()
                .filter(span -> gauge.number().isPresent() && expected.acceptsAll(operator, span.min(), span.max()))
                .map(span -> "it holds for any " + span.name() + " from " + Format.quantity(span.min(), expected.unit())
                        + (Double.isInfinite(span.max())
                                ? " up"
                                : " to " + Format.quantity(span.max(), expected.unit())
                                        + ", which is all that a sound circuit gives"));
        return whole
                .or(() -> neverEqual.filter(why -> operator == Operator.NOT_EQUAL))
                .map(why -> "this comparison cannot fail: " + why)
                .or(this::toleranceWithoutUnit)
                .stream()
                .toList();
    }

    /** As in {@code 20mA +- 0.5}, which means half an ampere. */
    private Optional<String> toleranceWithoutUnit() {
        double band = expected.tolerance().orElse(0);
        return tolerance
                .filter(word -> isBare(word)
                        && !isBare(value)
                        && expected.unit() != Unit.COUNT
                        && expected.value() != 0
                        && band > Math.abs(expected.value()))
                .map(word -> "the tolerance " + word.text() + " has no unit, so it means "
                        + Format.quantity(band, expected.unit()) + ", which is more than the value itself");
    }

    private static boolean isBare(Word word) {
        return word.text().matches("[\\d.]+");
    }

    /**
     * The verdict.
     *
     * @param span what follows the comparison, such as {@code " for 1 s"}
     * @param when what follows the actual value in a failure
     */
    Outcome outcome(boolean holds, String span, String actual, String when) {
        String wanted = (operator == Operator.EQUAL ? "" : operator.symbol() + " ")
                + gauge.expectedText()
                + toleranceText()
                + span;
        Outcome.Failure failure = new Outcome.Failure(
                "expected " + wanted + ", but got " + actual + when,
                "expected " + wanted + "\nactual   " + actual + when);
        return new Outcome(
                "", new Json(holds, wanted, actual), holds ? Optional.empty() : Optional.of(failure), List.of());
    }

    private String toleranceText() {
        return tolerance.map(word -> " +- " + word.text()).orElse("");
    }
}
