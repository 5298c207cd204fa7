package dev.blemu.cli.command;

import dev.blemu.protocol.BusResult;
import java.util.List;
import java.util.Optional;

/** {@code write}: an SMBus write byte. */
final class WriteCommand implements Observable {
    private final RegisterAccess access;
    private final Word value;

    WriteCommand(Words words) {
        Optional<Word> address = words.option("--address");
        access = new RegisterAccess(words.take("the register"), address);
        value = words.take("the value");
    }

    @Override
    public Outcome run(Remote remote) {
        BusResult result = access.write(remote, value);
        return result instanceof BusResult.Failed ? Outcome.failed(result) : Outcome.silent(result);
    }

    @Override
    public Gauge gauge(Remote remote, List<Word> expected, Optional<Word> mask) {
        return Observable.ofStatus(Observable.single(expected, mask), () -> access.write(remote, value));
    }
}
