package dev.blemu.cli.command;

import dev.blemu.core.value.Values;
import dev.blemu.protocol.Result;

/** {@code wait}: lets {@code nanos} of bench time pass. */
public record WaitCommand(Word time, long nanos) implements Command {
    static Command parse(Words words) {
        Word time = words.take("the time");
        return time.is("exit") ? new WaitExit(time) : new WaitCommand(time, time.read(Values::nanos));
    }

    @Override
    public Outcome run(Remote remote) {
        return Outcome.silent(new Result.BenchTime(remote.clock().advance(nanos, time)));
    }

    @Override
    public void check(Remote scratch) {
        // The time has been read, and no board can object to it.
    }
}
