package dev.blemu.cli.command;

import dev.blemu.cli.view.Description;
import dev.blemu.cli.view.Table;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Json;
import dev.blemu.protocol.Method;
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
        List<Fields> signals =
                names.stream().map(name -> describe(remote, name)).toList();
        Fields values = read(remote);
        Table table = new Table("");
        for (int index = 0; index < names.size(); index++) {
            String value = Description.show(
                    signals.get(index), values.get(names.get(index).text()));
            table.row(
                    names.size() == 1
                            ? List.of(value)
                            : List.of(signals.get(index).text("name"), value));
        }
        return Outcome.of(table.toString(), values);
    }

    @Override
    public Gauge gauge(Remote remote, List<Word> expected, Optional<Word> mask) {
        if (names.size() > 1) {
            throw names.get(1).error("expect takes one signal at a time");
        }
        Word word = Observable.single(expected, mask);
        Fields signal = describe(remote, names.get(0));
        Supplier<Object> value = () -> read(remote).get(names.get(0).text());
        Optional<Unit> unit = Unit.withSymbol(signal.text("unit"));
        if (unit.isEmpty()) {
            String wanted =
                    word.read(text -> Names.pick(signal.text("name"), text, signal.texts("words"), known -> known));
            return new Gauge(unit, 0, wanted, () -> {
                Object actual = value.get();
                return Sample.matching(actual.equals(wanted), actual.toString());
            });
        }
        double wanted = word.read(text -> Values.quantity(text, unit.get()));
        String wantedText = Format.quantity(wanted, unit.get());
        return new Gauge(unit, wanted, wantedText, () -> {
            double actual = ((Number) value.get()).doubleValue();
            return new Sample(actual - wanted, Format.quantity(actual, unit.get()));
        });
    }

    private Fields read(Remote remote) {
        return remote.call(
                field -> names.get(0),
                Method.SIGNAL_GET,
                Json.object("names", names.stream().map(Word::text).toList()));
    }

    private static Fields describe(Remote remote, Word name) {
        return remote.call(field -> name, Method.SIGNAL_DESCRIBE, Json.object("name", name.text()));
    }
}
