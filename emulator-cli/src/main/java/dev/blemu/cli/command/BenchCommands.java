package dev.blemu.cli.command;

import dev.blemu.cli.view.StatusView;
import dev.blemu.client.RequestException;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Json;
import dev.blemu.protocol.Method;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The commands that are one plain request each. */
final class BenchCommands {
    private BenchCommands() {}

    static Command set(Words words) {
        Word name = words.take("the signal");
        Word first = words.take("the value");
        String value = Stream.concat(Stream.of(first), words.takeAll().stream())
                .map(Word::text)
                .collect(Collectors.joining(" "));
        return remote -> Outcome.silent(remote.call(
                field -> field.equals("name") ? name : first,
                Method.SIGNAL_SET,
                Json.object("name", name.text(), "value", value)));
    }

    static Command waitFor(Words words) {
        Word time = words.take("the time");
        long nanos = time.read(Values::nanos);
        return new Command() {
            @Override
            public Outcome run(Remote remote) {
                return Outcome.silent(Fields.of("nanos", advance(remote, nanos, time)));
            }

            @Override
            public void check(Remote scratch) {
                // The time has been read, and no board can object to it.
            }
        };
    }

    /** Lets time pass, and gives the bench time after it. */
    static long advance(Remote remote, long nanos, Word blamed) {
        try {
            return remote.client().advance(Duration.ofNanos(nanos)).toNanos();
        } catch (RequestException e) {
            throw blamed.error(e.getMessage().replaceFirst("^by: ", ""));
        }
    }

    static Command status(Words words) {
        return remote -> {
            Fields status = remote.call(Method.BENCH_STATUS);
            return Outcome.of(StatusView.of(status, remote.description()), status);
        };
    }

    static Command warnings(Words words) {
        Optional<Word> code = words.isEmpty() ? Optional.empty() : Optional.of(words.take("a code"));
        return new ListCommand(
                remote -> remote.call(
                        field -> code.orElse(words.peek()),
                        Method.BENCH_WARNINGS,
                        Json.object("code", code.map(Word::text))),
                "warnings",
                StatusView::warning,
                warning -> warning.integer("count"));
    }

    /** Only asks for the events. Whoever runs the command prints them as they come. */
    static Command watch(Words words) {
        boolean off = words.takeIf("off").isPresent();
        List<Word> types = off ? List.of() : words.takeAll();
        return remote -> {
            if (off) {
                remote.stopWatching();
            } else {
                remote.watch(types);
            }
            return Outcome.silent(Fields.of());
        };
    }

    static Command reset(Words words) {
        return remote -> Outcome.silent(remote.call(Method.BENCH_RESET));
    }

    static Command named(Method method, Words words) {
        Word name = words.take("the snapshot's name");
        return remote -> Outcome.silent(remote.call(field -> name, method, Json.object("name", name.text())));
    }
}
