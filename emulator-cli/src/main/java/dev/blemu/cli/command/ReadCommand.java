package dev.blemu.cli.command;

import dev.blemu.cli.view.RegisterView;
import dev.blemu.core.value.Codes;
import dev.blemu.core.value.Expected;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.protocol.BusResult;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.Inline;
import dev.blemu.protocol.Scalar;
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

    ReadCommand(Words words) {
        explain = words.flag("--explain");
        access = RegisterAccess.take(words);
    }

    @Override
    public Outcome run(Remote remote) {
        Optional<Description.Field> part = access.field(remote);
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
        Optional<Description.Field> part = access.field(remote);
        Optional<Description.Register> layout = access.layout(remote);
        Optional<String> subject = access.watchable(remote)
                .map(name ->
                        "read " + name + part.map(only -> "." + only.name()).orElse(""));
        if (!Codes.looksLikeOne(word.text()) && !Codes.isSwitch(word.text())) {
            requireStatus(word, maskWord);
            return Observable.ofStatus(
                    word, () -> access.read(remote), subject.map(text -> new Watched(text, Scalar::text)));
        }
        int full = part.map(only -> only.of(0xFF)).orElse(0xFF);
        int mask = maskWord.map(given -> given.read(text -> Codes.of(text, 1, full)))
                .orElse(full);
        boolean isLevel = part.isPresent()
                || layout.filter(register -> register.fields().stream().anyMatch(only -> only.width() == Byte.SIZE))
                        .isPresent();
        int wanted = word.read(text -> Codes.value(text, full, isLevel));
        if ((wanted & ~mask) != 0) {
            throw word.error(Format.hex(wanted) + " has bits outside the mask " + Format.hex(mask));
        }
        IntFunction<String> decoded = value ->
                layout.map(register -> RegisterText.brief(register, value)).orElse(Format.hex(value));
        IntFunction<Sample> sample = value -> {
            int actual = part.map(only -> only.of(value)).orElse(value) & mask;
            String narrowed =
                    part.isPresent() ? actual + ", in " : maskWord.isPresent() ? Format.hex(actual) + ", in " : "";
            return new Sample(actual, narrowed + decoded.apply(value));
        };
        return new Gauge(
                Optional.of(Expected.of(wanted, Unit.COUNT)),
                part.isPresent() ? word.text() : decoded.apply(wanted),
                () -> {
                    BusResult result = access.read(remote);
                    return result instanceof BusResult.ByteValue read
                            ? sample.apply(read.value())
                            : new Sample(Double.NaN, EventText.status(result));
                },
                Optional.of(new Span("value", 0, mask)),
                subject.map(text -> new Watched(
                        text + " & " + mask,
                        found -> found.isNumber()
                                ? sample.apply((int) found.number()).text()
                                : found.text())));
    }

    private static void requireStatus(Word word, Optional<Word> mask) {
        List<String> statuses = Names.words(TransferStatus.class);
        if (statuses.stream().noneMatch(word::is)
                && Names.nearest(word.text(), statuses).isEmpty()) {
            throw word.error(Names.quote(word.text()) + " is neither a number nor a bus status ("
                    + String.join(", ", statuses) + "); to judge one field, write it like fault.BL_STAT == 1");
        }
        if (mask.isPresent()) {
            throw mask.get().error("a bus status has no bits to mask");
        }
    }
}
