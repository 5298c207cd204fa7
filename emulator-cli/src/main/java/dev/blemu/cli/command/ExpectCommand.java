package dev.blemu.cli.command;

import java.util.List;
import java.util.Optional;

/** {@code expect}: judges what a command gives, once or over a stretch of bench time. */
public final class ExpectCommand implements Command {
    private static final List<Verb> SUBJECTS =
            List.of(Verb.READ, Verb.WRITE, Verb.TRANSFER, Verb.GET, Verb.FAULTS, Verb.WARNINGS);

    private final Check check;
    private final Optional<Window> window;

    ExpectCommand(Words words) {
        check = Check.take("expect", SUBJECTS, words);
        window = Window.take(words, "within", "for");
    }

    /** Whether it has {@code within} or {@code for}. */
    public boolean isTimed() {
        return window.isPresent();
    }

    @Override
    public void check(Remote scratch) {
        check.on(scratch);
        check.subject().check(scratch);
    }

    @Override
    public Outcome run(Remote remote) {
        Comparison comparison = check.on(remote);
        return window.map(span -> over(span, remote, comparison))
                .orElseGet(() -> once(comparison))
                .noting(comparison.notes());
    }

    private static Outcome once(Comparison comparison) {
        Observable.Sample sample = comparison.sample();
        return comparison.outcome(comparison.holds(sample), "", sample.text(), "");
    }

    private Outcome over(Window span, Remote remote, Comparison comparison) {
        if (check.verb() != Verb.GET) {
            return new Polling(remote, check.verb(), comparison, span).run();
        }
        Outcome outcome = span.watch(remote, comparison);
        // A recording holds readings and no verdicts, so this gives its replay something to compare.
        comparison.sample();
        return outcome;
    }
}
