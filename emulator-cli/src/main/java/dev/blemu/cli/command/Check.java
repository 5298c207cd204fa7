package dev.blemu.cli.command;

import dev.blemu.core.value.Expected;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Operator;
import dev.blemu.core.value.Unit;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A command and a comparison, as they follow {@code expect} and {@code always}: {@code COMMAND [& MASK] OP VALUE [+- TOLERANCE]}. */
record Check(
        Verb verb,
        Observable subject,
        Optional<Word> mask,
        Word operator,
        List<Word> expected,
        Optional<Word> tolerance) {
    private static final String[] OPERATORS =
            Arrays.stream(Operator.values()).map(Operator::symbol).toArray(String[]::new);
    private static final String[] PLUS_MINUS = {"+-", "+/-", "±"};

    /** Takes the words up to any {@code within} or {@code for}. {@code keyword} is the one before them. */
    static Check take(String keyword, List<Verb> subjects, Words words) {
        Verb verb =
                words.take("a command").read(text -> Names.pick("command for " + keyword, text, subjects, Verb::word));
        Words own = words.takeUntil(
                word -> Arrays.stream(OPERATORS).anyMatch(word::is) || word.is("&") || word.is("mask") || word.is("="));
        Optional<Word> mask = words.takeIf("&", "mask").map(sign -> words.take("the mask"));
        Word operator = words.takeIf(OPERATORS)
                .orElseThrow(() -> words.peek()
                        .error(
                                words.peek().is("=")
                                        ? "'=' is no comparison; did you mean '=='?"
                                        : "the comparison is missing; allowed: " + String.join(" ", OPERATORS)));
        Observable subject = (Observable) verb.parse(own);
        List<Word> expected = words.takeUntil(word -> word.is("within")
                        || word.is("for")
                        || Arrays.stream(PLUS_MINUS).anyMatch(word::is))
                .takeAll();
        if (expected.isEmpty()) {
            throw words.peek().error("the expected value is missing");
        }
        expected.stream()
                .skip(1)
                .filter(word -> word.is("&"))
                .skip(1)
                .findFirst()
                .ifPresent(word -> {
                    throw word.error("a line has one comparison; write one line for each");
                });
        Optional<Word> tolerance = words.takeIf(PLUS_MINUS).map(sign -> words.take("the tolerance"));
        if (tolerance.isPresent() && !Operator.of(operator.text()).isEquality()) {
            throw tolerance.get().error("a tolerance goes with == or !=");
        }
        return new Check(verb, subject, mask, operator, expected, tolerance);
    }

    /** Reads the expected value against the board of {@code remote}. */
    Comparison on(Remote remote) {
        Observable.Gauge gauge = subject.gauge(remote, expected, mask);
        Operator how = Operator.of(operator.text());
        if (gauge.number().isEmpty() && (!how.isEquality() || tolerance.isPresent())) {
            throw tolerance
                    .orElse(operator)
                    .error(Names.quote(gauge.expectedText())
                            + " is not a number, so it takes only == or != and no tolerance");
        }
        Expected exact = gauge.number().orElse(Expected.of(0, Unit.COUNT));
        Expected band = tolerance
                .map(word -> word.read(text -> verb == Verb.READ
                        ? exact.withTolerance(
                                text,
                                expected.get(0).text(),
                                gauge.span().orElseThrow().max())
                        : exact.withTolerance(text)))
                .orElse(exact);
        return new Comparison(gauge, how, band, expected.get(0), tolerance, subject.neverEquals(expected));
    }
}
