package dev.blemu.cli.command;

import dev.blemu.cli.view.EventView;
import dev.blemu.cli.view.RegisterView;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Method;
import dev.blemu.protocol.Protocol;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** {@code read}: an SMBus read byte. */
final class ReadCommand implements Observable {
    private final boolean explain;
    private final RegisterAccess access;
    private final Optional<Word> field;

    ReadCommand(Words words) {
        explain = words.flag("--explain");
        Optional<Word> address = words.option("--address");
        Word name = words.take("the register");
        int dot = name.text().indexOf('.');
        access = new RegisterAccess(dot < 0 ? name : new Word(name.text().substring(0, dot), name.column()), address);
        field = dot < 0
                ? Optional.empty()
                : Optional.of(new Word(name.text().substring(dot + 1), name.column() + dot + 1));
    }

    @Override
    public Outcome run(Remote remote) {
        Optional<RegisterView.Field> part = part(remote);
        Fields result = read(remote);
        return Outcome.ofTransfer(result, () -> {
            int value = result.integer("value");
            Optional<RegisterView> view = explain ? access.view(remote) : Optional.empty();
            view.ifPresent(register -> result.members().put("fields", register.fieldValues(value)));
            part.ifPresent(only -> result.members().put("field", only.of(value)));
            return part.map(only -> only.show(value)).orElse(Format.hex(value))
                    + view.map(register -> "\n" + register.explain(value)).orElse("");
        });
    }

    @Override
    public Gauge gauge(Remote remote, List<Word> expected, Optional<Word> maskWord) {
        Word word = Observable.single(expected);
        Optional<RegisterView.Field> part = part(remote);
        if (!Values.looksNumeric(word.text())) {
            if (Protocol.STATUSES.stream().noneMatch(word::is)
                    && Names.nearest(word.text(), Protocol.STATUSES).isEmpty()) {
                throw word.error(Names.quote(word.text()) + " is neither a number nor a bus status ("
                        + String.join(", ", Protocol.STATUSES)
                        + "); to judge one field, write it like fault.BL_STAT == 1");
            }
            if (maskWord.isPresent()) {
                throw maskWord.get().error("a bus status has no bits to mask");
            }
            return Observable.ofStatus(word, () -> read(remote));
        }
        int full = part.map(only -> only.of(0xFF)).orElse(0xFF);
        int mask = maskWord.map(given -> given.read(text -> (int) Values.whole(text, 1, full)))
                .orElse(full);
        int wanted = word.read(text -> (int) Values.whole(text, 0, full));
        if ((wanted & ~mask) != 0) {
            throw word.error(Format.hex(wanted) + " has bits outside the mask " + Format.hex(mask));
        }
        Optional<RegisterView> view = access.view(remote);
        IntFunction<String> decoded =
                value -> view.map(register -> register.brief(value)).orElse(Format.hex(value));
        return new Gauge(
                Optional.of(Unit.COUNT), wanted, part.isPresent() ? word.text() : decoded.apply(wanted), () -> {
                    Fields result = read(remote);
                    if (!result.has("value")) {
                        return new Sample(Double.NaN, EventView.status(result));
                    }
                    int value = result.integer("value");
                    int actual = part.map(only -> only.of(value)).orElse(value) & mask;
                    String narrowed = part.isPresent()
                            ? actual + ", in "
                            : maskWord.isPresent() ? Format.hex(actual) + ", in " : "";
                    return new Sample(actual - wanted, narrowed + decoded.apply(value));
                });
    }

    private Fields read(Remote remote) {
        return access.call(remote, Method.READ_BYTE_DATA, Optional.empty());
    }

    private Optional<RegisterView.Field> part(Remote remote) {
        return field.map(name -> {
            RegisterView register = access.view(remote)
                    .orElseThrow(() -> name.error(
                            "register " + Names.quote(access.register().text()) + " has no fields"));
            return name.read(register::field);
        });
    }
}
