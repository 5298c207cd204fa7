package dev.blemu.cli.command;

import dev.blemu.core.value.Format;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** {@code expect}: runs a command, once or over a stretch of bench time, and judges what it gives. */
final class ExpectCommand implements Command {
    private static final List<String> OPERATORS = List.of("==", "!=", "<", "<=", ">", ">=");
    private static final String[] PLUS_MINUS = {"+-", "+/-", "±"};
    private static final List<Verb> SUBJECTS =
            List.of(Verb.READ, Verb.WRITE, Verb.TRANSFER, Verb.GET, Verb.FAULTS, Verb.WARNINGS);
    /** Polls start this far apart at most, and then spread to a hundredth of the time gone by. */
    private static final long FIRST_POLLS = 10_000;

    /** What {@code --json} prints. */
    private record Verdict(boolean holds, String expected, String actual) {}

    private final Observable subject;
    private final Optional<Word> mask;
    private final Word operator;
    private final List<Word> expected;
    private final Optional<Word> tolerance;
    private final Optional<Word> span;
    private final long nanos;

    ExpectCommand(Words words) {
        Verb verb = words.take("a command").read(text -> Names.pick("command for expect", text, SUBJECTS, Verb::word));
        Words own = words.takeUntil(
                word -> OPERATORS.contains(word.text()) || word.is("&") || word.is("mask") || word.is("="));
        mask = words.takeIf("&", "mask").map(sign -> words.take("the mask"));
        operator = words.takeIf(OPERATORS.toArray(String[]::new))
                .orElseThrow(() -> words.peek()
                        .error(
                                words.peek().is("=")
                                        ? "'=' is no comparison; did you mean '=='?"
                                        : "the comparison is missing; allowed: " + String.join(" ", OPERATORS)));
        subject = (Observable) verb.parse(own);
        expected = words.takeUntil(word -> word.is("within")
                        || word.is("for")
                        || Arrays.stream(PLUS_MINUS).anyMatch(word::is))
                .takeAll();
        if (expected.isEmpty()) {
            throw words.peek().error("the expected value is missing");
        }
        tolerance = words.takeIf(PLUS_MINUS).map(sign -> words.take("the tolerance"));
        if (tolerance.isPresent() && !isEquality()) {
            throw tolerance.get().error("a tolerance goes with == or !=");
        }
        span = words.takeIf("within", "for");
        nanos = span.isEmpty() ? 0 : words.take("the time").read(Values::nanos);
    }

    @Override
    public void check(Remote scratch) {
        Observable.Gauge gauge = gauge(scratch);
        slack(gauge);
        subject.check(scratch);
    }

    @Override
    public Outcome run(Remote remote) {
        Observable.Gauge gauge = gauge(remote);
        double slack = slack(gauge);
        boolean throughout = span.filter(word -> word.is("for")).isPresent();
        long start = span.isEmpty() ? 0 : remote.now();
        long elapsed = 0;
        while (true) {
            Observable.Sample sample = gauge.sampler().get();
            boolean holds = holds(gauge, sample, slack);
            if (holds != throughout || elapsed >= nanos) {
                return verdict(gauge, sample, holds, throughout ? ", after " + Format.nanos(elapsed) : "");
            }
            remote.pump(Duration.ZERO);
            elapsed = remote.now() - start;
            long step = Math.max(Math.min(FIRST_POLLS, nanos / 100 + 1), elapsed / 100);
            elapsed = remote.advance(Math.max(0, Math.min(step, nanos - elapsed)), operator) - start;
        }
    }

    private Observable.Gauge gauge(Remote remote) {
        Observable.Gauge gauge = subject.gauge(remote, expected, mask);
        if (gauge.unit().isEmpty() && (!isEquality() || tolerance.isPresent())) {
            throw tolerance
                    .orElse(operator)
                    .error(Names.quote(gauge.expectedText())
                            + " is not a number, so it takes only == or != and no tolerance");
        }
        return gauge;
    }

    /** A percentage is a share of the expected value, unless that is a ratio itself. */
    private double slack(Observable.Gauge gauge) {
        if (tolerance.isEmpty()) {
            return 0;
        }
        Unit unit = gauge.unit().orElseThrow();
        boolean relative = unit != Unit.RATIO && tolerance.get().text().endsWith("%");
        return tolerance
                .get()
                .read(text -> relative
                        ? Math.abs(gauge.expected()) * Values.quantity(text, Unit.RATIO, 0, 10)
                        : Values.quantity(text, unit, 0, 1e9));
    }

    private boolean holds(Observable.Gauge gauge, Observable.Sample sample, double slack) {
        double difference = sample.difference();
        // With no tolerance, two numbers are equal if they print alike.
        boolean equal = Math.abs(difference) <= slack * (1 + 1e-9)
                || (tolerance.isEmpty() && sample.actualText().equals(gauge.expectedText()));
        return !Double.isNaN(difference)
                && switch (operator.text()) {
                    case "==" -> equal;
                    case "!=" -> !equal;
                    case "<" -> difference < 0 && !equal;
                    case "<=" -> difference < 0 || equal;
                    case ">" -> difference > 0 && !equal;
                    default -> difference > 0 || equal;
                };
    }

    private Outcome verdict(Observable.Gauge gauge, Observable.Sample sample, boolean holds, String when) {
        String wanted = (operator.is("==") ? "" : operator.text() + " ")
                + gauge.expectedText()
                + tolerance.map(word -> " +- " + word.text()).orElse("")
                + span.map(word -> " " + Names.fold(word.text()) + " " + Format.nanos(nanos))
                        .orElse("");
        String actual = sample.actualText() + when;
        Outcome.Failure failure = new Outcome.Failure(
                "expected " + wanted + ", but got " + actual, "expected " + wanted + "\nactual   " + actual);
        return new Outcome(
                "", new Verdict(holds, wanted, sample.actualText()), holds ? Optional.empty() : Optional.of(failure));
    }

    private boolean isEquality() {
        return operator.is("==") || operator.is("!=");
    }
}
