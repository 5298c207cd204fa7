package dev.blemu.cli.command;

/** {@code wait exit}. It only marks a place, at which {@code exec} and {@code sweep} split the script. */
public record WaitExit(Word exit) implements Command {
    @Override
    public Outcome run(Remote remote) {
        throw exit.error(
                "'wait exit' waits for a program, so it works only in the --script of 'blemu exec' or 'blemu sweep'");
    }
}
