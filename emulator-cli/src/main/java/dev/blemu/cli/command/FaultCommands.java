package dev.blemu.cli.command;

import dev.blemu.cli.view.StatusView;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.Scalar;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** {@code inject}, {@code clear} and {@code faults}. */
final class FaultCommands {
    private FaultCommands() {}

    static Command inject(Words words) {
        Word kind = words.take("the kind of fault");
        Map<String, Scalar> values = new LinkedHashMap<>();
        Map<String, Word> keys = new HashMap<>();
        while (!words.isEmpty()) {
            Map.Entry<Word, Word> pair = words.takePair();
            String key = Names.fold(pair.getKey().text());
            if (key.equals("kind") || values.put(key, Scalar.of(pair.getValue().text())) != null) {
                throw pair.getKey().error(Names.quote(key) + " is given twice");
            }
            keys.put(key, pair.getKey());
        }
        return new Command() {
            @Override
            public Outcome run(Remote remote) {
                BenchRequest.FaultId result = remote.call(
                        field -> keys.getOrDefault(field, kind), new BenchRequest.InjectFault(kind.text(), values));
                return Outcome.of(String.valueOf(result.id()), result);
            }

            @Override
            public void check(Remote scratch) {
                run(scratch);
                scratch.call(BenchRequest.ClearFaults.ALL);
            }
        };
    }

    static Command clear(Words words) {
        Word which = words.isEmpty() ? words.peek() : words.take("a kind or an id");
        boolean byId = Values.looksNumeric(which.text());
        if (byId) {
            which.read(text -> Values.whole(text, 1, Integer.MAX_VALUE));
        }
        return new Command() {
            @Override
            public Outcome run(Remote remote) {
                return Outcome.silent(remote.call(
                        field -> which,
                        byId
                                ? new BenchRequest.ClearFaults(given(which).map(Scalar::of), Optional.empty())
                                : new BenchRequest.ClearFaults(Optional.empty(), given(which))));
            }

            @Override
            public void check(Remote scratch) {
                // Which ids there will be depends on how often loops run.
                if (!byId) {
                    run(scratch);
                }
            }
        };
    }

    static Command list(Words words) {
        Word kind = words.isEmpty() ? words.peek() : words.take("a kind");
        return new ListCommand<>(
                "faults",
                remote -> remote.call(field -> kind, new BenchRequest.ListFaults(Optional.empty(), given(kind))),
                BenchRequest.FaultList::faults,
                StatusView::fault,
                fault -> 1);
    }

    private static Optional<String> given(Word word) {
        return Optional.of(word.text()).filter(text -> !text.isEmpty());
    }
}
