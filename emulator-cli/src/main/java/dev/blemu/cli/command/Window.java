package dev.blemu.cli.command;

import dev.blemu.core.value.Format;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Verdict;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The {@code within TIME} or {@code for TIME} of an expectation.
 *
 * @param time the word to blame if that much time cannot pass
 */
record Window(boolean throughout, long nanos, Word time) {
    /** Takes one that starts with any of {@code keywords}. */
    static Optional<Window> take(Words words, String... keywords) {
        return words.takeIf(keywords).map(keyword -> {
            Word time = words.take("the time");
            return new Window(keyword.is("for"), time.read(Values::nanos), time);
        });
    }

    String text() {
        return (throughout ? " for " : " within ") + Format.nanos(nanos);
    }

    /** What a failure says of a value that was seen this long after the start. */
    static String after(long elapsed) {
        return ", after " + Format.nanos(elapsed);
    }

    /** Judges a comparison that the bench watches, with no traffic. The bench then stands at the moment that decided it. */
    Outcome watch(Remote remote, Comparison comparison) {
        RemoteMonitor monitor = comparison.watch(remote, OptionalLong.of(nanos), !throughout, false);
        Verdict verdict;
        try (monitor) {
            remote.clock().advanceTo(monitor.start() + nanos, Stops.at(monitor), time);
            verdict = monitor.stop();
        }
        return comparison.outcome(
                verdict.holds(),
                text(),
                comparison.show(verdict.value()),
                throughout ? after(verdict.at() - monitor.start()) : "");
    }
}
