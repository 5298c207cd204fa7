package dev.blemu.cli.command;

import dev.blemu.core.value.Codes;
import dev.blemu.core.value.Format;
import dev.blemu.protocol.BusResult;
import dev.blemu.protocol.Description;
import java.util.List;
import java.util.Optional;

/** {@code write}: an SMBus write byte. To write one field, it reads the register first, as a driver would. */
final class WriteCommand implements Observable {
    private final RegisterAccess access;
    private final Word value;

    WriteCommand(Words words) {
        access = RegisterAccess.take(words);
        value = words.take("the value");
    }

    @Override
    public Outcome run(Remote remote) {
        BusResult result = write(remote);
        return result instanceof BusResult.Failed ? Outcome.failed(result) : Outcome.silent(result);
    }

    @Override
    public Gauge gauge(Remote remote, List<Word> expected, Optional<Word> mask) {
        return Observable.ofStatus(Observable.single(expected, mask), () -> write(remote), Optional.empty());
    }

    private BusResult write(Remote remote) {
        Optional<Description.Field> field = access.field(remote);
        if (field.isEmpty()) {
            return access.write(remote, value);
        }
        int max = field.get().of(0xFF);
        int bits = value.read(text -> Codes.value(text, max, true));
        BusResult before = access.read(remote);
        if (!(before instanceof BusResult.ByteValue read)) {
            return before;
        }
        int shift = field.get().bit();
        return access.write(
                remote, new Word(Format.hex((read.value() & ~(max << shift)) | bits << shift), value.column()));
    }
}
