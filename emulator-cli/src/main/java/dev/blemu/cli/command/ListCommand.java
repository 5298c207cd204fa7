package dev.blemu.cli.command;

import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Fields;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/** A command that prints a list, a line each. To {@code expect}, its value is how many things there are. */
record ListCommand(
        Function<Remote, Fields> fetch, String member, Function<Fields, String> line, ToIntFunction<Fields> weight)
        implements Observable {
    @Override
    public Outcome run(Remote remote) {
        Fields result = fetch.apply(remote);
        return Outcome.of(
                result.list(member).isEmpty()
                        ? "no " + member
                        : result.objects(member).stream().map(line).collect(Collectors.joining("\n")),
                result);
    }

    @Override
    public Gauge gauge(Remote remote, List<Word> expected, Optional<Word> mask) {
        int wanted = Observable.single(expected, mask).read(text -> (int) Values.whole(text, 0, Integer.MAX_VALUE));
        return new Gauge(Optional.of(Unit.COUNT), wanted, String.valueOf(wanted), () -> {
            List<Fields> items = fetch.apply(remote).objects(member);
            int count = items.stream().mapToInt(weight).sum();
            return new Sample(
                    count - wanted,
                    count
                            + items.stream()
                                    .map(item -> "\n  " + line.apply(item))
                                    .collect(Collectors.joining()));
        });
    }
}
