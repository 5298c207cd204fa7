package dev.blemu.cli.command;

import dev.blemu.cli.view.StatusView;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.Result;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.Status;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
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
                new BenchRequest.SetSignal(name.text(), Scalar.of(value))));
    }

    static Command status(Words words) {
        return remote -> {
            Status status = remote.call(new BenchRequest.GetStatus());
            return Outcome.of(StatusView.of(status, remote.description()), status);
        };
    }

    static Command warnings(Words words) {
        Optional<Word> code = words.isEmpty() ? Optional.empty() : Optional.of(words.take("a code"));
        return new ListCommand<>(
                "warnings",
                remote -> remote.call(
                        field -> code.orElse(words.peek()), new BenchRequest.ListWarnings(code.map(Word::text))),
                BenchRequest.WarningList::warnings,
                StatusView::warning,
                Status.Warning::count);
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
            return Outcome.silent(new Result.Empty());
        };
    }

    static Command reset(Words words) {
        return remote -> Outcome.silent(remote.call(new BenchRequest.Reset()));
    }

    static Command named(Function<String, Request<?>> request, Words words) {
        Word name = words.take("the snapshot's name");
        return remote -> Outcome.silent(remote.call(field -> name, request.apply(name.text())));
    }
}
