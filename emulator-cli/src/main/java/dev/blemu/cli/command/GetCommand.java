package dev.blemu.cli.command;

import dev.blemu.cli.view.StatusView;
import dev.blemu.cli.view.Table;
import dev.blemu.core.value.Expected;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.Scalar;
import dev.blemu.server.scope.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** {@code get}: pins and probes, all at one instant. */
final class GetCommand implements Observable {
    private final List<Word> names = new ArrayList<>();

    GetCommand(Words words) {
        names.add(words.take("a signal"));
        names.addAll(words.takeAll());
    }

    @Override
    public Outcome run(Remote remote) {
        List<Description.Signal> signals =
                names.stream().map(name -> describe(remote, name)).toList();
        BenchRequest.SignalValues values = read(remote);
        Table table = new Table("");
        for (int index = 0; index < names.size(); index++) {
            String value = StatusView.value(
                    signals.get(index), values.of(names.get(index).text()));
            table.row(
                    names.size() == 1
                            ? List.of(value)
                            : List.of(signals.get(index).name(), value));
        }
        return Outcome.of(table.toString(), values);
    }

    @Override
    public Gauge gauge(Remote remote, List<Word> expected, Optional<Word> mask) {
        if (names.size() > 1) {
            throw names.get(1).error("expect takes one signal at a time");
        }
        Word word = Observable.single(expected, mask);
        Description.Signal signal = describe(remote, names.get(0));
        Supplier<Scalar> value = () -> read(remote).of(names.get(0).text());
        Optional<Unit> unit = Unit.withSymbol(signal.unit());
        Optional<Watched> watched =
                Optional.of(new Watched("get " + signal.name(), found -> StatusView.value(signal, found)));
        if (unit.isEmpty()) {
            String wanted = word.read(
                    text -> Names.pick(signal.name(), text, signal.words().orElse(List.of()), known -> known));
            return Gauge.ofWords(
                    wanted,
                    () -> {
                        String actual = value.get().text();
                        return Sample.matching(actual.equals(wanted), actual);
                    },
                    watched);
        }
        Expected wanted = word.read(text -> Expected.parse(text, unit.get()));
        return new Gauge(
                Optional.of(wanted),
                StatusView.value(signal, new Scalar(wanted.value())),
                () -> {
                    double actual = value.get().number();
                    return new Sample(actual, StatusView.value(signal, new Scalar(actual)));
                },
                Optional.of(SignalSpans.of(signal, unit.get())),
                watched);
    }

    private BenchRequest.SignalValues read(Remote remote) {
        return remote.call(
                field -> names.get(0),
                new BenchRequest.GetSignals(names.stream().map(Word::text).toList()));
    }

    private static Description.Signal describe(Remote remote, Word name) {
        return remote.call(field -> name, new BenchRequest.DescribeSignal(name.text()));
    }
}
