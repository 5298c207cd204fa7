package dev.blemu.cli.command;

import dev.blemu.core.value.Expected;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Result;
import dev.blemu.server.scope.Sample;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/**
 * A command that prints a list, a line each. To {@code expect}, its value is how many things there are.
 *
 * @param what the things, in the plural
 * @param count how many things one item stands for
 */
record ListCommand<R extends Result, T>(
        String what,
        Function<Remote, R> fetch,
        Function<R, List<T>> items,
        Function<T, String> line,
        ToLongFunction<T> count)
        implements Observable {
    @Override
    public Outcome run(Remote remote) {
        R result = fetch.apply(remote);
        List<T> all = items.apply(result);
        return Outcome.of(
                all.isEmpty() ? "no " + what : all.stream().map(line).collect(Collectors.joining("\n")), result);
    }

    @Override
    public Gauge gauge(Remote remote, List<Word> expected, Optional<Word> mask) {
        int wanted = Observable.single(expected, mask).read(text -> (int) Values.whole(text, 0, Integer.MAX_VALUE));
        return new Gauge(
                Optional.of(Expected.of(wanted, Unit.COUNT)),
                String.valueOf(wanted),
                () -> {
                    List<T> all = items.apply(fetch.apply(remote));
                    long total = all.stream().mapToLong(count).sum();
                    return new Sample(
                            (double) total,
                            total
                                    + all.stream()
                                            .map(item -> "\n  " + line.apply(item))
                                            .collect(Collectors.joining()));
                },
                Optional.of(new Span("number of " + what, 0, Double.POSITIVE_INFINITY)),
                Optional.empty());
    }
}
