package dev.blemu.cli.command;

import dev.blemu.cli.view.RegisterView;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.BusResult;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.Inline;
import dev.blemu.protocol.TransferStatus;
import dev.blemu.server.scope.Sample;
import dev.blemu.server.text.EventText;
import dev.blemu.server.text.RegisterText;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;

/** {@code read}: an SMBus read byte. */
final class ReadCommand implements Observable {
    /** What {@code --json} prints. */
    private record Decoded(@Inline BusResult result, Optional<Map<String, Integer>> fields, Optional<Integer> field) {}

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
        Optional<Description.Field> part = part(remote);
        BusResult result = access.read(remote);
        if (!(result instanceof BusResult.ByteValue read)) {
            return Outcome.failed(result);
        }
        int value = read.value();
        Optional<Description.Register> layout = explain ? access.layout(remote) : Optional.empty();
        Optional<Integer> fieldValue = part.map(only -> only.of(value));
        return Outcome.of(
                fieldValue.map(String::valueOf).orElse(Format.hex(value))
                        + layout.map(register -> "\n" + RegisterView.explain(register, value))
                                .orElse(""),
                new Decoded(read, layout.map(register -> RegisterView.fieldValues(register, value)), fieldValue));
    }

    @Override
    public Gauge gauge(Remote remote, List<Word> expected, Optional<Word> maskWord) {
        Word word = Observable.single(expected);
        Optional<Description.Field> part = part(remote);
        if (!Values.looksNumeric(word.text())) {
            if (Names.words(TransferStatus.class).stream().noneMatch(word::is)
                    && Names.nearest(word.text(), Names.words(TransferStatus.class))
                            .isEmpty()) {
                throw word.error(Names.quote(word.text()) + " is neither a number nor a bus status ("
                        + String.join(", ", Names.words(TransferStatus.class))
                        + "); to judge one field, write it like fault.BL_STAT == 1");
            }
            if (maskWord.isPresent()) {
                throw maskWord.get().error("a bus status has no bits to mask");
            }
            return Observable.ofStatus(word, () -> access.read(remote));
        }
        int full = part.map(only -> only.of(0xFF)).orElse(0xFF);
        int mask = maskWord.map(given -> given.read(text -> (int) Values.whole(text, 1, full)))
                .orElse(full);
        int wanted = word.read(text -> (int) Values.whole(text, 0, full));
        if ((wanted & ~mask) != 0) {
            throw word.error(Format.hex(wanted) + " has bits outside the mask " + Format.hex(mask));
        }
        Optional<Description.Register> layout = access.layout(remote);
        IntFunction<String> decoded = value ->
                layout.map(register -> RegisterText.brief(register, value)).orElse(Format.hex(value));
        return new Gauge(
                Optional.of(Unit.COUNT), wanted, part.isPresent() ? word.text() : decoded.apply(wanted), () -> {
                    BusResult result = access.read(remote);
                    if (!(result instanceof BusResult.ByteValue read)) {
                        return new Sample(Double.NaN, EventText.status(result));
                    }
                    int value = read.value();
                    int actual = part.map(only -> only.of(value)).orElse(value) & mask;
                    String narrowed = part.isPresent()
                            ? actual + ", in "
                            : maskWord.isPresent() ? Format.hex(actual) + ", in " : "";
                    return new Sample(actual - wanted, narrowed + decoded.apply(value));
                });
    }

    private Optional<Description.Field> part(Remote remote) {
        return field.map(name -> {
            Description.Register register = access.layout(remote)
                    .orElseThrow(() -> name.error(
                            "register " + Names.quote(access.register().text()) + " has no fields"));
            return name.read(text ->
                    Names.pick("field of " + register.name(), text, register.fields(), Description.Field::name));
        });
    }
}
